"""How many random tests a day steer as well as a wastewater sampling scheme."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from epiloop.settings.world import WorldSettings
from epiloop.simulation.performance import Performance
from epiloop.simulation.runs import Progress
from epiloop.simulation.workers import run_policy

_RUNGS = tuple(2.0**power for power in range(-4, 4))  # about the closed form
_MOST_RUNS = 1000
_FEWEST_OVERFLOWS = 10  # fewer cannot place a scheme on the ladder


@dataclass(frozen=True)
class SwabsWorth:
    """Random tests a day at which the same policy, in the same world, does equally well."""

    tests_per_day: float | None
    """The lesser of the two matches, so that the scheme is as good on both counts."""
    by_overflow: float | None
    """None where overflows are too rare to match, or the match is outside the range tried."""
    by_restriction: float | None
    by_formula: float
    """A sample with noise σ says as much as 1/σ² positives. This ignores the shedding lag."""
    fewest_tried: int
    most_tried: int


def swabs_worth(
    settings: WorldSettings, policy: str, progress: Progress | None = None
) -> SwabsWorth:
    """Run the policy on a ladder of test rates, and read the scheme's place off it."""
    formula = settings.samples_per_week / 7 / settings.wastewater_noise**2 / settings.first_level
    rates = [min(max(round(formula * rung), 1), 10**9) for rung in _RUNGS]
    sewage = settings.changed(runs=min(settings.runs, _MOST_RUNS))
    # The swabs' controller keeps the same error about the response lag, and has no other lag.
    swabs = sewage.changed(
        signal="survey", assumed_lag=max(settings.believed_lag - settings.shedding_lag, 0)
    )
    ladder: list[Performance] = []
    for rate in rates:
        ladder.append(run_policy(swabs.changed(tests_per_day=rate), policy))
        if progress:
            progress(len(ladder), len(rates))
    scheme = run_policy(sewage, policy)
    restriction = [rung.excess_restriction.mean or 0.0 for rung in ladder]
    by_restriction = matching_rate(rates, restriction, scheme.excess_restriction.mean or 0.0)
    by_overflow = None
    if scheme.overflow_probability * scheme.runs >= _FEWEST_OVERFLOWS:
        overflow = [rung.overflow_probability for rung in ladder]
        by_overflow = matching_rate(rates, overflow, scheme.overflow_probability)
    matches = [match for match in (by_overflow, by_restriction) if match is not None]
    lesser = min(matches, default=0.0)
    return SwabsWorth(
        tests_per_day=_if_tried(lesser),
        by_overflow=_if_tried(by_overflow),
        by_restriction=_if_tried(by_restriction),
        by_formula=formula,
        fewest_tried=rates[0],
        most_tried=rates[-1],
    )


def matching_rate(rates: Sequence[int], costs: Sequence[float], cost: float) -> float:
    """The rate from which on swabs cost no more than `cost`: 0 or infinite off the ladder."""
    worse = np.flatnonzero(np.array(costs) > cost)
    if len(worse) == 0:
        return 0.0
    last = int(worse[-1])
    if last == len(rates) - 1:
        return math.inf
    share = (costs[last] - cost) / (costs[last] - costs[last + 1])
    return rates[last] * math.pow(rates[last + 1] / rates[last], share)


def _if_tried(rate: float | None) -> float | None:
    return rate if rate and math.isfinite(rate) else None
