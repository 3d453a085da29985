"""Simulated files whose advice is beyond doubt."""

from datetime import date, timedelta

import numpy as np
import polars as pl

FIRST, DAYS = date(2025, 1, 1), 150
LAST = FIRST + timedelta(DAYS - 1)
PAUSE = range(80, 100)
CAPACITY = 0.02
# The level on the last day, and the growth of the 40 days before it.
COURSES = {"Calm": (0.001, -0.06), "Level": (0.006, 0.0), "Surging": (0.016, 0.06)}


def day(number):
    return FIRST + timedelta(number)


def survey(courses=COURSES, tests=40_000):
    random = np.random.default_rng(1)
    rows = [
        (day(n), name, tests, int(random.binomial(tests, level * np.exp(growth * ago))))
        for name, (level, growth) in courses.items()
        for n in range(DAYS)
        if n not in PAUSE
        for ago in [max(n + 1 - DAYS, -40)]
    ]
    return pl.DataFrame(rows, ["date", "region", "tests", "positives"], orient="row")


def wastewater():
    """Flat at 3 million: censored up to day 40, a spike on day 70, and a new lab from day 110."""
    noise = np.exp(np.random.default_rng(1).normal(0, 0.15, DAYS))
    values = 3e6 * noise * np.where(np.arange(DAYS) >= 110, 2.5, 1)
    values[70] *= 40
    rows = [
        (day(n), "<4000000" if n < 40 else f"{values[n]:.0f}", "Lab B" if n >= 110 else "Lab A")
        for n in range(0, DAYS, 2)
    ]
    return pl.DataFrame(rows, ["date", "value", "method"], orient="row")
