"""Steering many regions: hot spots, the strategy, and where to send the tests."""
