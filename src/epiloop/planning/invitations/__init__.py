"""Whom to invite: the roster, the random draw and the daily lists."""
