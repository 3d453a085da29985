"""Simulated epidemics whose true level and growth are known, and scores against them."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import polars as pl
from numpy.lib.stride_tricks import sliding_window_view

START = date(2024, 1, 1)  # a Monday
BURN_IN = 30


@dataclass(frozen=True)
class Epidemic:
    level: np.ndarray
    growth: np.ndarray


def wandering(chance, *, glides, days=360, lowest=0.0004, highest=0.012):
    """Growth jumps or glides about monthly, between -0.08 and 0.08, with the level in range."""
    middle = np.log(lowest * highest) / 2
    growth = np.zeros(1)
    while len(growth) < days:
        length = chance.integers(20, 41)
        for target in chance.uniform(-0.08, 0.08, 200):
            stretch = np.linspace(growth[-1] if glides else target, target, length)
            # A glide needs room to turn round in.
            path = middle + growth.sum() + np.cumsum([*stretch, 8 * target * glides])
            if np.log(lowest) < path.min() and path.max() < np.log(highest):
                growth = np.append(growth, stretch)
                break
        else:
            growth = np.zeros(1)
    return following(growth[:days], np.exp(middle))


def following(growth, first_level):
    growth = np.asarray(growth, float)
    return Epidemic(first_level * np.exp(np.cumsum(growth) - growth), growth)


def dates(days):
    return [START + timedelta(days=int(day)) for day in days]


def survey(chance, epidemic, *, tests=15_000, noisy=False):
    """Daily counts. `noisy` adds uneven testing and 15% noise of each day's own."""
    days = len(epidemic.level)
    tested = np.round(tests * np.exp(noisy * chance.normal(-0.125, 0.5, days))).astype(int)
    seen = epidemic.level * np.exp(noisy * chance.normal(0, 0.15, days))
    return counts(tested, chance.binomial(tested, seen))


def counts(tests, positives, days=None, **more):
    days = range(len(positives)) if days is None else days
    return pl.DataFrame({"date": dates(days), "tests": tests, "positives": positives, **more})


def sewage(chance, epidemic, *, noise, per_week=7, scale=1e7):
    """Samples with log-normal noise, on evenly spread weekdays."""
    weekdays = np.round(np.arange(per_week) * 7 / per_week)
    days = np.flatnonzero(np.isin(np.arange(len(epidemic.level)) % 7, weekdays))
    values = scale * epidemic.level[days] * np.exp(chance.normal(0, noise, len(days)))
    return pl.DataFrame({"date": dates(days), "value": values})


def band(table, name):
    """The median, lower and upper columns of an `estimate` table."""
    return tuple(table[name + end].to_numpy() for end in ("", "_lower", "_upper"))


def scores(truth, median, lower, upper):
    """Mean squared error, coverage and the 95% interval score, once there is some history."""
    truth = truth[: len(median)]
    miss = np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)
    each = [(median - truth) ** 2, miss == 0, upper - lower + 40 * miss]
    return np.array([values[BURN_IN:].mean() for values in each])


def rolling_poisson(table, window):
    """The band of growth from a Poisson regression over each day's last `window` days."""
    tests, positives = (sliding_window_view(table[name], window) for name in ("tests", "positives"))
    days, growth = np.arange(window) - (window - 1) / 2, np.zeros(len(tests))
    for _ in range(10):
        expected = tests * np.exp(growth[:, None] * days)
        expected *= (positives.sum(axis=1) / expected.sum(axis=1))[:, None]
        middle = expected @ days / expected.sum(axis=1)
        information = (expected * (days - middle[:, None]) ** 2).sum(axis=1)
        growth += (positives - expected) @ days / information
    reach = 1.96 / np.sqrt(information)
    return tuple(
        np.pad(values, (window - 1, 0)) for values in (growth, growth - reach, growth + reach)
    )
