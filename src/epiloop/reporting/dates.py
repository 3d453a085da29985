"""Dates where room is short."""

from datetime import date


def short_date(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
