"""Naming hot spots, choosing a local or a global strategy, and making the actions agree with it.

`advise` and the regional closed loop both run this on the regions' own decisions.
"""

import math
from statistics import NormalDist

import numpy as np

from epiloop.compiling import kernel
from epiloop.control.risk_rule import SMALLEST_STEP, steer_by_risk
from epiloop.estimation.gaussian import eventual_growth
from epiloop.estimation.records import HOLD, RELAX, TIGHTEN, Record, Records, floats, record_type
from epiloop.estimation.regional.borrowing import may_borrow

NONE, LOCAL, GLOBAL = range(3)
STRATEGY_NAMES = ("none", "local", "global")

VERDICT = record_type(
    [
        *((name, np.int64) for name in ("action", "why")),
        *floats("growth_change"),
        ("is_hot", np.bool_),
        ("is_growing", np.bool_),
        ("is_overruled", np.bool_),
    ]
)
"""A region's Decision, and what the view of all regions makes of it."""

_FALSE_ALARMS = 0.05  # a day, over all regions together
_CLEAR = 2.33  # standard deviations: a chance of 99%
_GROWING = 1.28  # 90%


def hot_spot_bar(regions: int) -> float:
    """The standard deviations that a hot spot must show, which rise with the places looked at."""
    return max(-NormalDist().inv_cdf(_FALSE_ALARMS / max(regions, 1)), _CLEAR)


@kernel
def choose_strategy(
    rule: Record, beliefs: Records, whole: Record, bar: float, verdicts: Records
) -> int:
    """Mark the hot spots, given each region's belief of today and that of the whole."""
    judged = growing = hot = 0
    for index in range(beliefs.size):
        verdict = verdicts[index]
        is_judged = may_borrow(beliefs[index], rule.is_survey)
        clarity = _clarity(beliefs[index], rule) if is_judged else 0.0
        verdict.is_hot, verdict.is_growing = clarity > bar, clarity > _GROWING
        judged += is_judged
        growing += verdict.is_growing
        hot += verdict.is_hot
    is_whole_growing = may_borrow(whole, rule.is_survey) and _clarity(whole, rule) > _CLEAR
    if growing > max(judged / 2, 1) and (hot > 0 or is_whole_growing):
        return GLOBAL
    if hot > 0:
        return LOCAL
    # Regions too small to be told apart leave only the whole to act on.
    return GLOBAL if is_whole_growing and judged <= beliefs.size / 2 else NONE


@kernel
def _clarity(belief: Record, rule: Record) -> float:
    """Standard deviations above the threshold, if by enough to be worth a measure."""
    excess: float = belief.growth - rule.paper.kappa_plus
    return excess / math.sqrt(belief.var_growth) if excess > SMALLEST_STEP else 0.0


@kernel
def agree(rule: Record, belief: Record, strategy: int, verdict: Record) -> None:
    """Tighten a region that the strategy names, and relax none that it concerns."""
    action = verdict.action
    if verdict.is_hot or (strategy == GLOBAL and verdict.is_growing):
        change = _needed_change(belief, rule)
        if action != TIGHTEN and change < 0 and belief.days_in_force >= rule.wait_days:
            verdict.action, verdict.growth_change = TIGHTEN, change
    if verdict.action == RELAX and (verdict.is_hot or strategy == GLOBAL):
        verdict.action, verdict.growth_change = HOLD, 0.0
    verdict.is_overruled = verdict.action != action


@kernel
def _needed_change(belief: Record, rule: Record) -> float:
    """Zero if measures already taken may be enough, or the level has room to grow that fast."""
    growth, growth_sd = eventual_growth(belief)
    excess: float = growth - rule.paper.kappa_plus
    if excess < max(growth_sd, SMALLEST_STEP):
        return 0.0
    if rule.is_paper or math.isnan(rule.capacity):
        return -excess
    return steer_by_risk(belief, rule, 1.0)[1]
