"""Simulated surveys in which measures of known effect are taken."""

import numpy as np
import polars as pl

from tests.estimation.truth import counts, dates


def growth_added(days, day, change, lag=5.0):
    """Growth closes a share 1 - exp(-1 / lag) of the gap each day, from the first in force."""
    in_force = np.maximum(np.arange(days) - day + 1, 0)
    return change * (1 - np.exp(-in_force / max(lag, 1e-9)))


def taken(
    chance,
    measures,
    *,
    regions=1,
    days=120,
    growth=0.02,
    level=0.004,
    tests=10_000,
    shared_drift=0.0,
    own_drift=0.0,
    day_noise=0.0,
    lag=5.0,
    background=0.0,
    sewage_noise=None,
):
    """The survey and its interventions. A measure is (day, name, change, region or None)."""
    shared = growth + background + np.cumsum(chance.normal(0, shared_drift, days))
    tables = []
    for region in range(regions):
        rates = shared + np.cumsum(chance.normal(0, own_drift, days))
        for day, _, change, where in measures:
            if where in (None, region):
                rates = rates + growth_added(days, day, change, lag)
        logits = np.cumsum(rates) - rates
        logits += np.log(level) - logits.mean() + chance.normal(0, day_noise, days)
        table = counts(
            tests, chance.binomial(tests, 1 / (1 + np.exp(-logits))), region=f"R{region}"
        )
        if sewage_noise is not None:
            values = 1e7 * np.exp(logits + chance.normal(0, sewage_noise, days))
            table = table.select("date", "region", value=values)[::2]
        tables.append(table)
    interventions = pl.DataFrame(
        {
            "date": dates(measure[0] for measure in measures),
            "name": [measure[1] for measure in measures],
            "region": ["" if measure[3] is None else f"R{measure[3]}" for measure in measures],
        }
    )
    return pl.concat(tables), interventions


def _repeated(chance):
    changes = -0.06 * chance.uniform(0.7, 1.3, 2)
    measures = [(35, "Closure", changes[0], None), (70, "Opening", 0.06, None)]
    measures += [(105, "Closure", changes[1], None), (140, "Posters", 0.0, None)]
    return measures, {"Closure": changes.mean(), "Opening": 0.06, "Posters": 0.0}


def _staggered(chance):
    closures = [(30 + 12 * r, "Closure", -0.05, r) for r in range(4)]
    posters = [(130 - 10 * r, "Posters", 0.0, r) for r in range(4)]
    return closures + posters, {"Closure": -0.05, "Posters": 0.0}


def _uneven(chance):
    changes = chance.normal(-0.05, 0.015, 4)
    closures = [(50, "Closure", change, r) for r, change in enumerate(changes)]
    return [*closures, (110, "Posters", 0.0, None)], {"Closure": -0.05, "Posters": 0.0}


SCENARIOS = {
    "one region, steady": (_repeated, {"growth": 0.03}),
    "one region, drifting": (_repeated, {"own_drift": 0.003, "day_noise": 0.15}),
    "one region, drifting fast": (_repeated, {"own_drift": 0.007, "tests": 30_000}),
    "few tests": (_repeated, {"tests": 1000, "own_drift": 0.002}),
    "wastewater": (_repeated, {"sewage_noise": 0.4, "own_drift": 0.002}),
    "four regions, staggered": (
        _staggered,
        {"regions": 4, "shared_drift": 0.004, "own_drift": 0.001},
    ),
    "four regions, at once": (_uneven, {"regions": 4, "shared_drift": 0.003, "own_drift": 0.002}),
}


def scenario_trials(name, runs, appraise, seed=0, **changes):
    """For each run and measure: the truth, and the median, lower and upper end of the estimate."""
    schedule, world = SCENARIOS[name]
    chance, rows = np.random.default_rng(seed), []
    for _ in range(runs):
        measures, truth = schedule(chance)
        survey, interventions = taken(chance, measures, days=170, **world | changes)
        found = appraise(survey, interventions=interventions)
        for measure, change in truth.items():
            if interval := found.measure(measure).growth_change:
                rows.append((change, interval.median, interval.lower, interval.upper))
    return np.array(rows).T
