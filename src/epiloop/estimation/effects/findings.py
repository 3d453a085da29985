"""What the data had shown of each measure by a given day."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from epiloop.estimation.effects.regression import Estimate, step_effects
from epiloop.estimation.effects.repeats import Normal, pool_repeats
from epiloop.estimation.effects.steps import (
    Kind,
    Package,
    Step,
    closest_days,
    kinds_of,
    packages_of,
)
from epiloop.estimation.gaussian import response_rate
from epiloop.estimation.readings import readings_of
from epiloop.estimation.records import Records
from epiloop.estimation.tracks import Tracks
from epiloop.settings.model import ModelSettings

MOST_STEPS = 400
NEAR_DAYS = 42

_FEWEST_DATES = 3  # with samples, near a measure on either side
_VAGUEST_SD = 0.1
_LEARNED_SD = 0.03  # a vaguer effect says less than the filter's own guess


@dataclass(frozen=True)
class Trial:
    """One occasion."""

    package: Package
    effect: Normal | None
    lacks: str | None
    """Why there is no effect: samples 'before' or 'after' it, or 'precision'."""


@dataclass(frozen=True)
class Finding:
    trials: tuple[Trial, ...]
    effect: Normal | None
    next_time: Normal | None
    """None until the effect is known well enough to steer by."""


Findings = Mapping[tuple[Kind, ...], Finding]
"""For each measure, or each set of measures taken together."""


def regional_readings(
    tracks: Tracks, regions: Sequence[str], settings: ModelSettings
) -> dict[str, Records]:
    """`tracks` must be each region's on its own, since the regression does the pooling."""
    return {name: readings_of(tracks.regions[name], settings, tracks.is_survey) for name in regions}


def findings_before(
    cuts: Sequence[int], readings: Mapping[str, Records], steps: Sequence[Step], response_lag: float
) -> list[Findings]:
    estimates = step_effects(readings, steps, response_rate(response_lag), cuts)
    dates = {region: np.unique(found["day"]) for region, found in readings.items()}
    return [
        _findings(
            estimate,
            steps[: len(estimate.mean)],
            {region: days[days < cut] for region, days in dates.items()},
            closest_days(response_lag),
        )
        for cut, estimate in zip(cuts, estimates, strict=True)
    ]


def lacking(dates: Records, first: int, last: int) -> str | None:
    """On which side of the days from `first` to `last` a region has too few samples."""
    ends = np.searchsorted(dates, [first - NEAR_DAYS, first + 1, last + 1, last + NEAR_DAYS])
    if ends[1] - ends[0] < _FEWEST_DATES:
        return "before"
    return "after" if ends[3] - ends[2] < _FEWEST_DATES else None


def _findings(
    estimate: Estimate, steps: Sequence[Step], dates: Mapping[str, Records], closest: int
) -> Findings:
    alike: dict[tuple[Kind, ...], list[Package]] = {}
    for package in packages_of(steps, list(dates), closest):
        alike.setdefault(kinds_of(steps[index] for index in package.steps), []).append(package)
    return {kinds: _finding(packages, estimate, steps, dates) for kinds, packages in alike.items()}


def _finding(
    packages: Sequence[Package],
    estimate: Estimate,
    steps: Sequence[Step],
    dates: Mapping[str, Records],
) -> Finding:
    parts = np.array([np.isin(np.arange(len(steps)), package.steps) for package in packages])
    means, covariance = parts @ estimate.mean, parts @ estimate.covariance @ parts.T
    trials = tuple(
        _trial(package, Normal(mean, variance**0.5), steps, dates)
        for package, mean, variance in zip(
            packages, means.tolist(), np.diag(covariance).tolist(), strict=True
        )
    )
    usable = np.array([trial.effect is not None for trial in trials])
    if not usable.any():
        return Finding(trials, None, None)
    weights = np.array([len(package.regions) for package in packages], float)
    occasions = Estimate(means[usable], covariance[np.ix_(usable, usable)])
    effect, next_time = pool_repeats(occasions, weights[usable])
    return Finding(trials, effect, next_time if effect.sd <= _LEARNED_SD else None)


def _trial(
    package: Package, effect: Normal, steps: Sequence[Step], dates: Mapping[str, Records]
) -> Trial:
    first, last = steps[package.steps[0]].day, steps[package.steps[-1]].day
    gaps = [lacking(dates[region], first, last) for region in package.regions]
    lacks = gaps[0] if all(gaps) else "precision" if effect.sd > _VAGUEST_SD else None
    return Trial(package, None if lacks else effect, lacks)
