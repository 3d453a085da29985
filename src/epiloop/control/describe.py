"""A belief and a decision as the advice that users read."""

import math
from datetime import date, timedelta

import numpy as np

from epiloop.control.advice import RegionAdvice
from epiloop.control.data_quality import QUALITY_NAMES
from epiloop.control.reasons import LIKELY, reason_for, trend_of
from epiloop.control.rule import Decision
from epiloop.estimation.gaussian import level_ahead
from epiloop.estimation.records import HOLD, RELAX, TIGHTEN, Record
from epiloop.estimation.scales import (
    chance_of_growing,
    growth_band,
    interval_of,
    level_band,
    reproduction_number,
)
from epiloop.estimation.sufficiency import shows_a_trend
from epiloop.settings.model import GenerationSettings
from epiloop.words import pace_text

ACTION_NAMES = {TIGHTEN: "tighten", HOLD: "hold", RELAX: "relax"}

_DAYS_AHEAD = np.arange(91.0)


def describe(
    region: str,
    today: date | None,
    belief: Record,
    decision: Decision,
    rule: Record,
    settings: GenerationSettings,
) -> RegionAdvice:
    is_prevalence = bool(rule["is_prevalence"])
    # Non-detects alone put a ceiling on the level, and say nothing of where below it lies.
    is_measured = rule["is_survey"] or belief["total_signal"] > 0
    level = interval_of(level_band(belief, is_prevalence)) if is_measured else None
    growth = interval_of(growth_band(belief, is_prevalence)) if is_measured else None
    has_trend = growth is not None and shows_a_trend(belief, bool(rule["is_survey"]))
    p_growing = None if growth is None else float(chance_of_growing(belief))
    has_risk = level is not None and not math.isnan(decision.overflow_risk)
    # A date for passing capacity is named only where that is a real prospect.
    is_prospect = (p_growing or 0) > LIKELY or decision.overflow_risk > rule["risk"]
    days = _days_to_capacity(belief, rule) if has_risk and is_prospect else -1
    last_sample = today and today - timedelta(days=belief["days_since_sample"])
    return RegionAdvice(
        region=region,
        last_sample=last_sample if belief["days_sampled"] else None,
        data=QUALITY_NAMES[decision.data],
        level=level,
        growth=growth,
        r=reproduction_number(growth, settings.generation_mean, settings.generation_sd),
        p_growing=p_growing,
        trend=trend_of(p_growing if has_trend else None),
        pace=pace_text(growth) if growth and has_trend else None,
        overflow_risk=decision.overflow_risk if has_risk else None,
        days_to_capacity=days if days >= 0 and (has_trend or _is_above(decision, days)) else None,
        action=ACTION_NAMES[decision.action],
        growth_change=float(decision.growth_change),
        reason=reason_for(decision, belief, rule),
    )


def _is_above(decision: Decision, days: int) -> bool:
    """With no trend to go by, only a level that called for a measure counts as above capacity."""
    return days == 0 and decision.action == TIGHTEN


def _days_to_capacity(belief: Record, rule: Record) -> int:
    levels, _ = level_ahead(belief, _DAYS_AHEAD, rule["response"])
    days = np.flatnonzero(levels > rule["capacity"])
    return int(days[0]) if len(days) else -1
