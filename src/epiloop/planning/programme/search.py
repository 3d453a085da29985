"""The fewest tests a day that keep the chance of passing capacity under the accepted risk.

A coarse ladder of rates shows where to look. Near the answer, the log odds of passing capacity
fall about linearly with the log of the rate, perhaps to a floor, so each further trial is placed
where that line, fitted to the trials so far, meets the aim. The fit only proposes: a rate is
recommended once the whole 95% interval of fresh runs lies under the accepted risk.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from epiloop.planning.programme.trials import Trial
from epiloop.results import Z95, Interval

RUNGS = 9
PROBES = 3
PROBE_SHARE = 1 / 3
"""The runs of a probe, as a share of those of a check."""

_FEWEST_POSITIVES = 0.1  # a day, at the foot of the ladder
_SLOPES = np.geomspace(0.4, 8, 24)
_FLOORS = np.array([0.0, 0.1, 0.4, 0.75])  # the risk that no test removes, as a share of the aim
_STRAIGHT_BELOW = 0.15  # the line does not hold for higher risks
_FIRST_RAISE = 1.1


def fewest_runs(risk: float) -> int:
    """Enough that a check can pass although a few runs overflow."""
    return math.ceil(12 / risk)


def ladder(signal_per_test: float, most: int) -> list[int]:
    """Rates from far too few up to `most`, given the useful positives that one test yields."""
    least = max(1.0, min(_FEWEST_POSITIVES / signal_per_test, most / 30))
    return sorted({_rounded_up(rate, most) for rate in np.geomspace(least, most, RUNGS)})


def search(
    rungs: Sequence[Trial], risk: float, runs: int, try_rate: Callable[[int, int], Trial]
) -> list[Trial]:
    """Further trials, of which the last is the check. It fails only if no rate is enough."""
    hopeful = [rung.tests_per_day for rung in rungs if verdict(rung, risk) is not False]
    if not hopeful:
        return [try_rate(rungs[-1].tests_per_day, runs)]
    most, aim = max(hopeful), _aim(risk, runs)
    rungs = _near(rungs, aim)
    made: list[Trial] = []
    for _ in range(PROBES):
        rate = _crossing([*rungs, *made], aim, most, quantile=0.5)
        made.append(try_rate(_rounded_up(rate, most), math.ceil(PROBE_SHARE * runs)))
    least, raise_by = 1.0, _FIRST_RAISE
    while True:
        rate = max(least, _crossing([*rungs, *made], aim, most, quantile=0.6))
        check = try_rate(_rounded_up(rate, most), runs)
        made.append(check)
        if holds(check, risk) or check.tests_per_day == most:
            return made
        least, raise_by = raise_by * check.tests_per_day, raise_by**3


def break_even(rungs: Sequence[Trial], made: Sequence[Trial], risk: float) -> Interval:
    """The rate at which the risk equals the accepted one, given a search that ended well."""
    trials, most = [*_near(rungs, _aim(risk, made[-1].runs)), *made], made[-1].tests_per_day
    return Interval(*(round(_crossing(trials, risk, most, q)) for q in (0.5, 0.025, 0.975)))


def holds(trial: Trial, risk: float) -> bool:
    return trial.overflow_interval.upper <= risk


def verdict(trial: Trial, risk: float) -> bool | None:
    """Whether a trial holds, or None where its runs cannot tell its risk from the accepted one."""
    if holds(trial, risk):
        return True
    return False if trial.overflow_interval.lower > risk else None


def _aim(risk: float, runs: int) -> float:
    """The true risk at which a check passes about five times in six."""
    passing = risk - Z95 * math.sqrt(risk * (1 - risk) / runs)
    return passing - math.sqrt(passing * (1 - passing) / runs)


def _near(rungs: Sequence[Trial], aim: float) -> Sequence[Trial]:
    """The rungs up to the first that meets the aim. Higher up, the risk may level off."""
    meeting = (index for index, rung in enumerate(rungs) if rung.overflow_probability <= aim)
    return rungs[: next(meeting, len(rungs)) + 1]


def _crossing(trials: Sequence[Trial], aim: float, most: int, quantile: float) -> float:
    """A quantile of the rate at which the risk equals `aim`, by likelihood on a grid."""
    far_above = max(_STRAIGHT_BELOW, math.sqrt(aim))
    too_few = [t.tests_per_day for t in trials if t.overflow_probability > far_above]
    start = max((rate for rate in too_few if rate <= most), default=0)
    crossings = np.linspace(math.log(max(start, 1)), math.log(most), 500)
    floors = aim * _FLOORS[:, None, None]
    fit = np.zeros((len(_FLOORS), len(_SLOPES), len(crossings)))
    for trial in (trial for trial in trials if trial.tests_per_day > start):
        fall = np.exp(np.outer(_SLOPES, crossings - math.log(trial.tests_per_day)))
        odds, share = (aim - floors) / (1 - aim) * fall, trial.overflow_probability
        fit += trial.runs * (
            share * np.log(floors + odds) + (1 - share) * np.log1p(-floors) - np.log1p(odds)
        )
    below = np.exp(fit - fit.max()).sum(axis=(0, 1)).cumsum()
    return math.exp(crossings[np.searchsorted(below, quantile * below[-1])])


def _rounded_up(rate: float, most: int) -> int:
    """To two digits, as the search knows no more."""
    step: int = 10 ** max(0, math.floor(math.log10(rate)) - 1)
    return min(math.ceil(round(rate / step, 6)) * step, most)
