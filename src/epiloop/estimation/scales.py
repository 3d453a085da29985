"""From the filter's scale (logit prevalence, or log load) to the numbers that users see."""

import math
from typing import Any

import numpy as np

from epiloop.estimation.records import Floats, Record, Records
from epiloop.results import Z95, Interval

Band = tuple[Floats, Floats, Floats]
"""Medians, with the lower and upper ends of their 95% intervals."""

_erfc = np.vectorize(math.erfc, otypes=[float])


def to_state(level: float, is_prevalence: bool) -> float:
    return math.log(level) - math.log1p(-level) if is_prevalence else math.log(level)


def to_level(state: Any, is_prevalence: bool) -> Floats:
    odds: Floats = np.exp(np.clip(state, -700, 700))
    return odds / (1 + odds) if is_prevalence else odds


def level_band(beliefs: Records, is_prevalence: bool) -> Band:
    """NaN where nothing is known: before the first sample, or the first quantified one."""
    state = np.where(_is_known(beliefs, is_prevalence), beliefs["level"], np.nan)
    reach = Z95 * np.sqrt(beliefs["var_level"])
    median, lower, upper = (to_level(state + side * reach, is_prevalence) for side in (0, -1, 1))
    return median, lower, upper


def growth_band(beliefs: Records, is_prevalence: bool) -> Band:
    """The growth of the log level, which for a prevalence is a little less than that of its logit."""
    slope = 1 - to_level(beliefs["level"], is_prevalence) if is_prevalence else 1.0
    slope = np.where(_is_known(beliefs, is_prevalence), slope, np.nan)
    median, reach = slope * beliefs["growth"], slope * Z95 * np.sqrt(beliefs["var_growth"])
    return median, median - reach, median + reach


def chance_of_growing(beliefs: Records, is_prevalence: bool) -> Floats:
    sd = np.where(_is_known(beliefs, is_prevalence), np.sqrt(beliefs["var_growth"]), np.nan)
    with np.errstate(invalid="ignore"):
        chance: Floats = 0.5 * _erfc(-beliefs["growth"] / sd / math.sqrt(2))
    return chance


def interval_of(band: Band) -> Interval | None:
    """One day's band as an interval, or None where nothing is known."""
    median, lower, upper = map(float, band)
    return None if math.isnan(median) else Interval(median, lower, upper)


def reproduction_number(
    growth: Interval | None, generation_mean: float | None, generation_sd: float | None
) -> Interval | None:
    """R for a gamma generation time (Wallinga and Lipsitch, 2007), where that is given."""
    if growth is None or generation_mean is None or generation_sd is None:
        return None
    scale = generation_sd**2 / generation_mean

    def convert(rate: float) -> float:
        if rate * scale <= -1:
            return 0.0
        exponent = math.log1p(rate * scale) / scale if scale else rate
        return math.exp(min(exponent * generation_mean, 700))

    return Interval(convert(growth.median), convert(growth.lower), convert(growth.upper))


def _is_known(beliefs: Record, is_prevalence: bool) -> Any:
    # Until a wastewater sample is quantified, an inferred limit rests on later data.
    return ~np.isnan(beliefs["level"]) & (is_prevalence | (beliefs["total_signal"] > 0))
