"""Simulated epidemics, closed-loop runs and sweeps."""
