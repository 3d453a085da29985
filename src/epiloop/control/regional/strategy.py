"""Naming hot spots, choosing a local or a global strategy, and making the actions agree with it.

`advise` and the regional closed loop both run this on the regions' own decisions.
"""

import math
from statistics import NormalDist

import numpy as np

from epiloop.compiling import portable
from epiloop.control.risk_rule import SMALLEST_STEP, steer_by_risk
from epiloop.estimation.gaussian import eventual_growth
from epiloop.estimation.records import HOLD, RELAX, TIGHTEN, Record, Records, floats, record_type
from epiloop.estimation.sufficiency import has_enough_data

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

LAGS = (0, 7, 11, 15, 22)
"""The days back from today whose beliefs the strategy looks at."""

_FALSE_ALARMS = 0.05  # a day, over all regions together
_CLEAR = 2.33  # standard deviations: a chance of 99%
_GROWING = 1.28  # 90%
_LIKELY = 0.67  # 75%
_NEAR = 0.3  # of a hot spot's growth above the threshold


def hot_spot_bar(regions: int) -> float:
    """The standard deviations that a hot spot must show, which rise with the places looked at."""
    return max(-NormalDist().inv_cdf(_FALSE_ALARMS / max(regions, 1)), _CLEAR)


@portable
def settle(rule: Record, beliefs: Records, bar: float, verdicts: Records) -> int:
    """Choose the strategy, and make the verdicts agree with it.

    Both arrays have the whole first and then the regions, and `beliefs` a column for each of LAGS.
    """
    strategy = _choose_strategy(rule, beliefs, bar, verdicts)
    for index in range(len(beliefs)):
        verdict, action = verdicts[index], verdicts[index]["action"]
        should_act = verdict["is_hot"] or (strategy == GLOBAL and verdict["is_growing"])
        if action != TIGHTEN and should_act:
            change = _needed_change(beliefs[index, 0], rule)
            if change < 0:
                verdict["action"], verdict["growth_change"] = TIGHTEN, change
        is_concerned = verdict["is_hot"] or strategy == GLOBAL or (strategy == LOCAL and index == 0)
        if verdict["action"] == RELAX and is_concerned:
            verdict["action"], verdict["growth_change"] = HOLD, 0.0
        verdict["is_overruled"] = verdict["action"] != action
    return strategy


@portable
def _choose_strategy(rule: Record, beliefs: Records, bar: float, verdicts: Records) -> int:
    judged = growing = alike = 0
    fastest = -math.inf  # of the hot spots
    for index in range(1, len(beliefs)):
        verdict, clarity = verdicts[index], _clarity(beliefs[index], rule)
        verdict["is_hot"], verdict["is_growing"] = clarity > bar, clarity > _GROWING
        judged += has_enough_data(beliefs[index, 0], rule["is_survey"])
        growing += verdict["is_growing"]
        if verdict["is_hot"]:
            fastest = max(fastest, beliefs[index, 0]["growth"])
    clarity, most = _clarity(beliefs[0], rule), max(judged / 2, 1.0)
    verdicts[0]["is_hot"], verdicts[0]["is_growing"] = False, clarity > _GROWING
    if fastest > -math.inf:
        # It is no local matter if most regions grow too, or seem to grow nearly as fast.
        near = fastest - _NEAR * (fastest - rule["paper"]["kappa_plus"])
        for index in range(1, len(beliefs)):
            today = beliefs[index, 0]
            alike += today["growth"] > near and has_enough_data(today, rule["is_survey"])
        return GLOBAL if growing > most or alike > most else LOCAL
    # Regions too small to be told apart leave only the whole to act on.
    is_widespread = growing > most or 2 * judged < len(beliefs)
    return GLOBAL if is_widespread and clarity > _CLEAR else NONE


@portable
def _clarity(beliefs: Records, rule: Record) -> float:
    """Zero unless a region is likely growing today, and else how clearly, in standard deviations.

    Today's growth is never very sure, since it may just have changed. What the level has already
    risen is, so that counts too.
    """
    today, threshold = beliefs[0], rule["paper"]["kappa_plus"]
    if not has_enough_data(today, rule["is_survey"]) or today["growth"] - threshold < SMALLEST_STEP:
        return 0.0
    clarity: float = (today["growth"] - threshold) / math.sqrt(today["var_growth"])
    if clarity < _LIKELY:
        return 0.0
    for index in range(1, len(LAGS)):
        then = beliefs[index]
        rise = today["level"] - then["level"] - threshold * LAGS[index]
        doubt = math.sqrt(today["var_level"] + then["var_level"])
        if rise > clarity * doubt:  # never with no level
            clarity = rise / doubt
    return clarity


@portable
def _needed_change(belief: Record, rule: Record) -> float:
    """Zero if measures already taken may be enough, or the level has room to grow that fast."""
    growth, growth_sd = eventual_growth(belief)
    excess: float = growth - rule["paper"]["kappa_plus"]
    if belief["days_in_force"] < rule["wait_days"] or excess < max(growth_sd, SMALLEST_STEP):
        return 0.0
    if rule["is_paper"] or math.isnan(rule["capacity"]):
        return -excess
    return steer_by_risk(belief, rule, 1.0)[1]
