"""The one decision rule, behind `advise`, `backtest`, `simulate`, `plan` and `Controller`."""

import math

import numpy as np

from epiloop.compiling import kernel, portable
from epiloop.control.data_quality import OK, STALE, data_quality
from epiloop.control.paper_rule import HIGH_LEVEL, LOW_LEVEL, decision_from_fit, paper_decision
from epiloop.control.risk_rule import overflow_risk, steer_by_growth, steer_by_risk
from epiloop.control.rule import (
    DECLINING,
    GROWING,
    HIGH_LEVEL_TRIGGER,
    LOW_LEVEL_TRIGGER,
    STEADY,
    TOO_LITTLE_DATA,
    WAITING,
    Decision,
)
from epiloop.estimation.records import HOLD, TIGHTEN, Record, Records

LONGEST_WINDOW = 365
"""The most days of beliefs that a decision looks back on."""

_WINDOW_WITH_NO_MEASURE = 28


@portable
def decide(rule: Record, beliefs: Records, today: int) -> Decision:
    """Decide at the end of a day, given the BELIEF of each day up to it.

    `advise` runs this from Python, which spares it compiling the rules.
    """
    belief = beliefs[today]
    data = data_quality(belief, rule["is_survey"], rule["working_level"])
    risk = overflow_risk(belief, rule)
    if data != OK and not _is_surely_high(belief, rule, data):
        return Decision(HOLD, 0.0, TOO_LITTLE_DATA, data, risk)
    if rule["is_paper"]:
        action, change, why = _follow_paper(rule, beliefs, today)
    else:
        if math.isnan(rule["capacity"]):
            action, change, why = steer_by_growth(belief, rule)
        else:
            action, change, why = steer_by_risk(belief, rule, risk)
        if action != HOLD and belief["days_in_force"] < rule["wait_days"]:
            action, change, why = HOLD, 0.0, WAITING
    if data != OK and action != TIGHTEN:
        return Decision(HOLD, 0.0, TOO_LITTLE_DATA, data, risk)
    return Decision(action, change, why, data, risk)


@portable
def _is_surely_high(belief: Record, rule: Record, data: int) -> bool:
    """Whether even poor data shows a level that calls for action, as no prior can."""
    fewest, capacity = 3.0 if rule["is_survey"] else 1.0, rule["capacity"]
    if belief["total_signal"] < 3.0 or belief["recent_signal"] < fewest:
        return False
    threshold = capacity if data == STALE else 0.5 * (capacity + rule["working_level"])
    return bool(belief["level"] - rule["risk_z"] * math.sqrt(belief["var_level"]) > threshold)


@kernel
def _follow_paper(rule: Record, beliefs: Records, today: int) -> tuple[int, float, int]:
    """The paper's rule on the estimated level, and on the counts since the last measure."""
    belief = beliefs[today]
    odds = math.exp(belief.level)
    level = odds / (1.0 + odds) if rule.is_prevalence else odds
    has_measure = math.isfinite(belief.days_in_force)
    longest = min(belief.days_in_force, LONGEST_WINDOW) if has_measure else _WINDOW_WITH_NO_MEASURE
    days = min(int(longest), today + 1)
    if rule.is_survey:
        positives, tests = np.empty(days), np.empty(days)
        for day in range(days):
            earlier = beliefs[today - days + 1 + day]
            positives[day], tests[day] = earlier.positives, earlier.tests
        found = paper_decision(level, positives, tests, rule.paper)
    else:
        growth_sd = math.sqrt(belief.var_growth)
        found = decision_from_fit(level, days, belief.growth, growth_sd, rule.paper)
    if found.trigger == LOW_LEVEL:
        why = LOW_LEVEL_TRIGGER
    elif found.trigger == HIGH_LEVEL:
        why = HIGH_LEVEL_TRIGGER
    elif found.action != HOLD:
        why = GROWING if found.action == TIGHTEN else DECLINING
    else:
        why = WAITING if belief.days_in_force <= rule.paper.level_wait else STEADY
    return found.action, found.growth_change, why
