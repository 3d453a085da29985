"""Policies, advice and the step-by-step controller."""
