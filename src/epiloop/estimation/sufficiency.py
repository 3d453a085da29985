"""How much a region's own data can bear. Each test reads a BELIEF, from Python or compiled code."""

from epiloop.compiling import portable
from epiloop.estimation.records import Record

FEWEST_DAYS = 4.0

_FEWEST_POSITIVES = 6.0
_FEWEST_QUANTIFIED = 1.0


@portable
def fewest_signal(is_survey: bool) -> float:
    """The recent positives, or quantified samples, that are enough to act on."""
    return _FEWEST_POSITIVES if is_survey else _FEWEST_QUANTIFIED


@portable
def has_enough_data(belief: Record, is_survey: bool) -> bool:
    """Enough to act on, whatever the level.

    Only such a region borrows from others, so borrowed strength never makes data look good.
    """
    return _has_signal(belief, fewest_signal(is_survey), FEWEST_DAYS)


def shows_a_trend(belief: Record, is_survey: bool) -> bool:
    """False where what the filter believes of growth is little more than its prior."""
    return _has_signal(belief, 0.5 * fewest_signal(is_survey), 3.0)


@portable
def _has_signal(belief: Record, recent: float, total: float) -> bool:
    is_fresh = belief["days_overdue"] <= 0 and belief["days_sampled"] >= FEWEST_DAYS
    return bool(is_fresh and belief["recent_signal"] >= recent and belief["total_signal"] >= total)
