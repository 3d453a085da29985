"""Files and data frames to validated, typed observations."""
