"""Backtests and forecast scores."""
