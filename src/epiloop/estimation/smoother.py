"""History as it is known today: a Rauch-Tung-Striebel pass back over each member of the bank.

Members are weighed on each day by their evidence both before and after it, so the last day is
the real-time estimate.
"""

import math

from epiloop.compiling import kernel, portable
from epiloop.estimation.gaussian import blend
from epiloop.estimation.records import Record, Records
from epiloop.estimation.weights import KEPT_A_SAMPLE, LOWEST_LOG_WEIGHT

Vector = tuple[float, float, float]

_JITTER = 1e-12  # pending growth is often known exactly


@kernel
def smooth(before: Records, after: Records, response: float, beliefs: Records) -> None:
    """Turn real-time `beliefs` into smoothed ones.

    `before` and `after` hold the members by day, before and after the day's samples. `after` is
    overwritten.
    """
    days, size = after.shape
    for day in range(days - 2, -1, -1):
        if math.isnan(beliefs[day].level):
            return
        sampled = beliefs[day + 1].days_since_sample == 0
        best_later = best = -math.inf
        for index in range(size):
            today, tomorrow = after[day, index], after[day + 1, index]
            _step_back(today, before[day + 1, index], tomorrow, response)
            # From here on, log_weight holds the evidence of the later days.
            today.log_weight = tomorrow.log_weight if day < days - 2 else 0.0
            if sampled:
                later = max(KEPT_A_SAMPLE * today.log_weight, LOWEST_LOG_WEIGHT)
                today.log_weight = later + tomorrow.evidence
            best_later = max(best_later, today.log_weight)
        for member in after[day]:
            member.log_weight -= best_later
            member.weight = (member.weight + 1e-100) * math.exp(member.log_weight)
            best = max(best, member.weight)
        total = 0.0
        for member in after[day]:
            total += member.weight / best + 1e-300
            blend(beliefs[day], member, (member.weight / best + 1e-300) / total)


@portable
def _step_back(today: Record, predicted: Record, smoothed: Record, response: float) -> None:
    """Correct today by what was learned of tomorrow."""
    of_level = (today.var_level, today.cov_level_growth, today.cov_level_pending)
    of_growth = (today.cov_level_growth, today.var_growth, today.cov_growth_pending)
    of_pending = (today.cov_level_pending, today.cov_growth_pending, today.var_pending)
    level = _gain(of_level, predicted, response)
    growth = _gain(of_growth, predicted, response)
    pending = _gain(of_pending, predicted, response)
    learned = (
        smoothed.level - predicted.level,
        smoothed.growth - predicted.growth,
        smoothed.pending - predicted.pending,
    )
    today.level += _dot(level, learned)
    today.growth += _dot(growth, learned)
    today.pending += _dot(pending, learned)
    by_level = _narrowing(level, predicted, smoothed)
    by_growth = _narrowing(growth, predicted, smoothed)
    today.var_level += _dot(level, by_level)
    today.var_growth += _dot(growth, by_growth)
    today.var_pending += _dot(pending, _narrowing(pending, predicted, smoothed))
    today.cov_level_growth += _dot(growth, by_level)
    today.cov_level_pending += _dot(pending, by_level)
    today.cov_growth_pending += _dot(pending, by_growth)


@portable
def _gain(covariances: Vector, predicted: Record, response: float) -> Vector:
    """The regression of one of today's quantities on tomorrow's three, by elimination."""
    first = predicted.kept_level * (covariances[0] + covariances[1])
    second = predicted.kept_growth * covariances[1] + response * covariances[2]
    third = (1.0 - response) * covariances[2]
    growth_on_level = predicted.cov_level_growth / predicted.var_level
    pending_on_level = predicted.cov_level_pending / predicted.var_level
    var_growth = predicted.var_growth - growth_on_level * predicted.cov_level_growth
    shared = predicted.cov_growth_pending - growth_on_level * predicted.cov_level_pending
    var_pending = predicted.var_pending - pending_on_level * predicted.cov_level_pending
    second -= growth_on_level * first
    third -= pending_on_level * first + shared / var_growth * second
    pending = third / (var_pending - shared * shared / var_growth + _JITTER)
    growth = (second - shared * pending) / var_growth
    level = first / predicted.var_level - growth_on_level * growth - pending_on_level * pending
    return level, growth, pending


@portable
def _narrowing(gain: Vector, predicted: Record, smoothed: Record) -> Vector:
    """(smoothed covariance - predicted covariance) times a vector."""
    level_growth = smoothed.cov_level_growth - predicted.cov_level_growth
    level_pending = smoothed.cov_level_pending - predicted.cov_level_pending
    growth_pending = smoothed.cov_growth_pending - predicted.cov_growth_pending
    return (
        _dot(gain, (smoothed.var_level - predicted.var_level, level_growth, level_pending)),
        _dot(gain, (level_growth, smoothed.var_growth - predicted.var_growth, growth_pending)),
        _dot(gain, (level_pending, growth_pending, smoothed.var_pending - predicted.var_pending)),
    )


@portable
def _dot(one: Vector, other: Vector) -> float:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
