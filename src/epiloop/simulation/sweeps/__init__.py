"""Sweeps: the grid of worlds, the journal that lets one resume, and the table of results."""
