"""Many regions at once: the trend that they share, and how they infect each other."""
