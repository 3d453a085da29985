"""The figures and the numeric claims of the paper, measured again."""
