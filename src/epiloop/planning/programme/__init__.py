"""How many tests a day a programme needs, and what they cost."""
