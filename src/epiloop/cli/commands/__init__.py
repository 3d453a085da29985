"""One thin module a command. Heavy imports stay inside the function, for a quick --help."""
