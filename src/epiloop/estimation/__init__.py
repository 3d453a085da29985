"""Level and growth with their uncertainty."""
