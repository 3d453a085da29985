"""Whether the data is enough to act on."""

import math

from epiloop.compiling import portable
from epiloop.estimation.records import Record
from epiloop.estimation.sufficiency import FEWEST_DAYS, fewest_signal

OK, THIN, STALE = range(3)
QUALITY_NAMES = ("ok", "thin", "stale")


@portable
def data_quality(belief: Record, is_survey: bool, safe_level: float) -> int:
    """Few recent positives are thin data, unless they show a level surely below `safe_level`."""
    if math.isnan(belief["level"]) or belief["days_overdue"] > 0:
        return STALE
    fewest = fewest_signal(is_survey)
    if belief["days_sampled"] < FEWEST_DAYS or belief["total_signal"] < max(fewest, FEWEST_DAYS):
        return THIN
    is_surely_low = belief["level"] + 2.0 * math.sqrt(belief["var_level"]) < safe_level
    return OK if belief["recent_signal"] >= fewest or is_surely_low else THIN
