"""Speed, memory and accuracy, each beside a baseline. Run a module with python -m."""
