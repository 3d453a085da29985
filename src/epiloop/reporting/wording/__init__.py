"""Results in words and rows, the same in the terminal and on pages."""
