"""Coupled regions in closed loop, under the global and the local strategy."""
