"""The courses that a level may take from each day on, on the filter's scale."""

import math
from typing import NamedTuple

import numpy as np

from epiloop.compiling import kernel
from epiloop.estimation.gaussian import level_before, predict
from epiloop.estimation.records import Floats, Record, Records

_FADING = 0.85
"""The share of growth that lasts a day when a trend fades, on top of the filter's damping."""

_USUAL_DAYS = 30.0  # over which the usual level is taken
_RETURN_A_DAY = 0.06
_FURTHEST_RETURN = 2.0  # a level further off than this has left the usual behind
_RECENT_DAYS = 5.0
_ESTIMATE_WORTH = 0.3  # as a precision: the filter's level takes over when samples are old
_OFFSET_DRIFT = 0.025  # a day, of a region's distance from the whole
_UNKNOWN_OFFSET = 9.0  # a variance
_FURTHEST_MISS = 3.0  # standard deviations that one reading can count for


class Path(NamedTuple):
    """A row for each day that it starts from, and a column for each day ahead, from 0."""

    mean: Floats
    variance: Floats

    def during(self, origins: Records, ahead: int, span: Floats) -> tuple[Floats, Floats]:
        """The mean and variance in the middle of samples that end some days ahead."""
        middle = np.maximum(ahead - (span.astype(int) - 1) // 2, 0)
        return self.mean[origins, middle], self.variance[origins, middle]


def own_paths(beliefs: Records, response: float, days: int) -> list[Path]:
    """The trend lasts; it fades; a wave passes, and the level returns to what has been usual."""
    learned = beliefs["damping"]
    lasting, expected, fading = (
        _projected(beliefs, damping, response, days)
        for damping in (1.0, learned, _FADING * learned)
    )
    returned = 1 - (1 - _RETURN_A_DAY) ** np.arange(days + 1)
    excess = np.clip(beliefs["level"] - _usual_levels(beliefs), -_FURTHEST_RETURN, _FURTHEST_RETURN)
    # However the trend fades, the doubt about it is the filter's.
    means = lasting.mean, fading.mean, expected.mean - np.outer(excess, returned)
    return [Path(mean, expected.variance) for mean in means]


def averaged_path(readings: Records, beliefs: Records, fading: Path) -> Path:
    """The trend fades, from the average of recent samples.

    Wastewater of neighbouring days shares rain and lab batches, which the filter takes for change.
    """
    gap = _recent_averages(readings, beliefs) - beliefs["level"]
    return Path(fading.mean + gap[:, None], fading.variance)


def following_path(readings: Records, whole_beliefs: Records, whole: Path) -> Path:
    """The region keeps its distance from `All`. NaN until that distance has been seen."""
    offset, variance = np.full((2, len(whole_beliefs), 1), np.nan)
    _follow_offset(readings, whole_beliefs, offset[:, 0], variance[:, 0])
    wander = _OFFSET_DRIFT**2 * np.arange(whole.mean.shape[1])
    return Path(whole.mean + offset, whole.variance + variance + wander)


def _projected(beliefs: Records, damping: Floats | float, response: float, days: int) -> Path:
    states = beliefs.copy()
    states["damping"] = damping
    path = Path(*np.empty((2, len(beliefs), days + 1)))
    _project(states, response, path.mean, path.variance)
    return path


@kernel
def _project(beliefs: Records, response: float, mean: Floats, variance: Floats) -> None:
    for day in range(beliefs.size):
        belief: Record = beliefs[day]
        for ahead in range(mean.shape[1]):
            mean[day, ahead], variance[day, ahead] = belief.level, belief.var_level
            predict(belief, belief.damping, belief.drift, 0.0, response)


@kernel
def _usual_levels(beliefs: Records) -> Floats:
    usual = np.empty(beliefs.size)
    kept = math.exp(-1.0 / _USUAL_DAYS)
    total = moment = 0.0
    for day in range(beliefs.size):
        belief: Record = beliefs[day]
        weight = 0.0 if math.isnan(belief.level) else 1.0 / (1.0 + belief.var_level) ** 4
        total = kept * total + weight
        moment = kept * moment + (weight * belief.level if weight > 0 else 0.0)
        usual[day] = moment / total
    return usual


@kernel
def _recent_averages(readings: Records, beliefs: Records) -> Floats:
    averages = np.empty(beliefs.size)
    kept = math.exp(-1.0 / _RECENT_DAYS)
    total, moment, method, index = 0.0, 0.0, 0, 0
    for day in range(beliefs.size):
        total, moment = kept * total, kept * moment
        while index < readings.size and readings[index].day == day:
            reading = readings[index]
            if reading.method != method:
                total, moment, method = 0.0, 0.0, reading.method
            total += 1.0 / reading.scatter
            moment += reading.value / reading.scatter
            index += 1
        averages[day] = (moment + _ESTIMATE_WORTH * beliefs[day].level) / (total + _ESTIMATE_WORTH)
    return averages


@kernel
def _follow_offset(readings: Records, whole: Records, offsets: Floats, variances: Floats) -> None:
    offset, variance, method, index = math.nan, _UNKNOWN_OFFSET, -1, 0
    for day in range(whole.size):
        variance += _OFFSET_DRIFT**2
        while index < readings.size and readings[index].day == day:
            reading = readings[index]
            level, doubt = level_before(whole[day], reading.age)
            if reading.method != method or math.isnan(offset):
                offset, variance, method = reading.value - level, _UNKNOWN_OFFSET, reading.method
            spread = variance + doubt + reading.sampling + reading.scatter
            reach = _FURTHEST_MISS * math.sqrt(spread) + reading.sampling
            offset += variance / spread * min(max(reading.value - level - offset, -reach), reach)
            variance *= 1.0 - variance / spread
            index += 1
        offsets[day], variances[day] = offset, variance
