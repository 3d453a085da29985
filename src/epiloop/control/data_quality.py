"""Whether the data is enough to act on."""

import math

from epiloop.compiling import kernel
from epiloop.estimation.records import Record

OK, THIN, STALE = range(3)
QUALITY_NAMES = ("ok", "thin", "stale")

_FEWEST_DAYS = 4.0
_FEWEST_POSITIVES = 6.0
_FEWEST_QUANTIFIED = 1.0


@kernel
def data_quality(belief: Record, is_survey: bool, safe_level: float) -> int:
    """Few recent positives are thin data, unless they show a level surely below `safe_level`."""
    if math.isnan(belief.level) or belief.days_overdue > 0:
        return STALE
    fewest = _FEWEST_POSITIVES if is_survey else _FEWEST_QUANTIFIED
    if belief.days_sampled < _FEWEST_DAYS or belief.total_signal < max(fewest, _FEWEST_DAYS):
        return THIN
    is_surely_low = belief.level + 2.0 * math.sqrt(belief.var_level) < safe_level
    return OK if belief.recent_signal >= fewest or is_surely_low else THIN


@kernel
def shows_a_trend(belief: Record, is_survey: bool) -> bool:
    """False where what the filter believes of growth is little more than its prior."""
    fewest = 0.5 * (_FEWEST_POSITIVES if is_survey else _FEWEST_QUANTIFIED)
    is_fresh = belief.days_overdue <= 0 and belief.days_sampled >= _FEWEST_DAYS
    return bool(is_fresh and belief.recent_signal >= fewest and belief.total_signal >= 3.0)
