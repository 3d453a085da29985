"""By how much each measure changed the growth rate."""
