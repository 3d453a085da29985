"""Terminal, JSON, charts and HTML. Computes nothing."""
