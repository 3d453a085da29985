"""A weekday pattern in positivity, learned as far as the data supports one.

Three explanations of the filter's errors are averaged by their evidence: no pattern, two
neighbouring days that differ (a weekend, on whichever days), and seven days of their own. The
offsets sum to zero, so the level is that of the week's average day.
"""

import math

from epiloop.compiling import portable
from epiloop.estimation.records import Records, floats, record_type

WEEKDAY = record_type(floats("precision", "weighted_error", "offset", "variance"))

_WEEKEND_ODDS = 0.3 / 7  # for each pair of days, against no pattern
_WEEKEND_VARIANCE = 0.3**2
_FREE_ODDS = 0.1
_FREE_VARIANCE = 0.15**2
_KEPT_A_WEEK = 0.98
_MOST_LOG_ODDS = 600.0


@portable
def learn_weekday(week: Records, today: int, error: float, precision: float) -> None:
    """Take in how far today's sample lay from the level and the offset that were expected."""
    day = week[today]
    day.precision = _KEPT_A_WEEK * day.precision + precision
    day.weighted_error = _KEPT_A_WEEK * day.weighted_error + precision * (error + day.offset)
    total_precision = total_error = 1e-12
    for day in week:
        total_precision += day.precision
        total_error += day.weighted_error
        day.offset = day.variance = 0.0

    # Each explanation adds its odds times its first and second moments.
    odds = 1.0 + _add_free_days(week, total_error / total_precision, total_precision)
    for first in range(7):
        odds += _add_weekend(week, first, total_error / total_precision, total_precision)
    centre = 0.0
    for day in week:
        day.offset /= odds
        day.variance = max(day.variance / odds - day.offset**2, 0.0)
        centre += day.offset / 7.0
    for day in week:
        day.offset -= centre


@portable
def _add_weekend(week: Records, first: int, centre: float, total_precision: float) -> float:
    one, other = week[first], week[(first + 1) % 7]
    own = one.precision + other.precision
    score = one.weighted_error + other.weighted_error - centre * own
    variance = 1.0 / (1.0 / _WEEKEND_VARIANCE + own * (1.0 - own / total_precision))
    effect = variance * score
    odds = _WEEKEND_ODDS * math.sqrt(variance / _WEEKEND_VARIANCE)
    odds *= math.exp(min(0.5 * effect * score, _MOST_LOG_ODDS))
    for index in range(7):
        share = 5.0 / 7.0 if (index - first + 7) % 7 < 2 else -2.0 / 7.0
        week[index].offset += odds * share * effect
        week[index].variance += odds * share * share * (effect * effect + variance)
    return odds


@portable
def _add_free_days(week: Records, centre: float, total_precision: float) -> float:
    fit, narrowing = 0.0, 1.0
    for day in week:
        shrink = 1.0 / (1.0 + _FREE_VARIANCE * day.precision)
        fit += 0.5 * _FREE_VARIANCE * shrink * (day.weighted_error - centre * day.precision) ** 2
        narrowing *= shrink
    # The errors' common mean is fitted, which gives back one day's worth of narrowing.
    narrowing *= 1.0 + _FREE_VARIANCE * total_precision / 7.0
    odds = _FREE_ODDS * math.sqrt(narrowing) * math.exp(min(fit, _MOST_LOG_ODDS))
    for day in week:
        variance = _FREE_VARIANCE / (1.0 + _FREE_VARIANCE * day.precision)
        effect = variance * (day.weighted_error - centre * day.precision)
        day.offset += odds * effect
        day.variance += odds * (effect * effect + variance)
    return odds
