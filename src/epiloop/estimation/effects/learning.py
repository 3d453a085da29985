"""What a measure did before, as the prior for the next time that it is taken.

Each prior uses only samples and measures from before its day, so real-time estimates stay so.
"""

import math
from collections.abc import Sequence
from itertools import groupby

from epiloop.estimation.effects.findings import (
    MOST_STEPS,
    Findings,
    findings_before,
    regional_readings,
)
from epiloop.estimation.effects.steps import Step, kinds_of, steps_of
from epiloop.estimation.series import LearnedEffects
from epiloop.estimation.tracks import follow_regions
from epiloop.settings.model import ModelSettings
from epiloop.surveillance.observations import Measure, Observations

_FRESH_DAYS = 14
"""A measure needs this long to show, and what has been learned is brought up to date this often."""


def learned_effects(observations: Observations, settings: ModelSettings) -> LearnedEffects:
    steps = steps_of(observations)[:MOST_STEPS]
    repeats = [step for step in steps if _is_repeat(step, steps)]
    cuts: list[int] = []
    for step in repeats:
        if not cuts or step.day - cuts[-1] >= _FRESH_DAYS:
            cuts.append(step.day)
    if not cuts:
        return {}
    tracks = follow_regions(observations, settings)
    readings = regional_readings(tracks, observations.regions, settings)
    earlier = [step for step in steps if step.day <= cuts[-1]]
    known = findings_before(cuts, readings, earlier, settings.response_lag)
    learned: dict[Measure, tuple[float, float]] = {}
    for day, taken in groupby(repeats, key=lambda step: step.day):
        learned |= _priors(list(taken), known[sum(cut <= day for cut in cuts) - 1])
    return learned


def _is_repeat(step: Step, steps: Sequence[Step]) -> bool:
    """A name that was given another size before does not stand for the same measure."""
    before = [other for other in steps if other.kind == step.kind and other.day < step.day]
    sizes = {row.growth_change for other in (*before, step) for row in other.rows} - {None}
    return len(sizes) < 2 and any(0 < other.day <= step.day - _FRESH_DAYS for other in before)


def _priors(steps: Sequence[Step], known: Findings) -> dict[Measure, tuple[float, float]]:
    """For one day's steps. Those known only as a package share its effect evenly."""
    priors = {}
    for step in steps:
        together = [other for other in steps if other.regions == step.regions]
        for package in (together, [step]):
            finding = known.get(kinds_of(package))
            if finding and finding.next_time:
                mean, sd = finding.next_time
                priors |= dict.fromkeys(
                    step.rows, (mean / len(package), sd / math.sqrt(len(package)))
                )
                break
    return priors
