"""How many tests are needed, and whom to invite."""
