"""The advice in plain words."""

from collections.abc import Sequence

from epiloop.control import rule as why
from epiloop.control.advice import RegionAdvice
from epiloop.control.data_quality import STALE
from epiloop.control.rule import Decision
from epiloop.estimation.records import Record
from epiloop.estimation.sufficiency import FEWEST_DAYS
from epiloop.results import Z95
from epiloop.words import chance_text, counted, growth_text, listed

NOT_ESTIMATED = "not estimated"
LIKELY = 0.75

_MOST_NAMED = 3
_SLIGHT_RISK = 0.1
_CLEAR_SDS = 1.3
_TRENDS = (
    (0.9, "growing"),
    (LIKELY, "likely growing"),
    (0.25, "not changing"),
    (0.1, "likely declining"),
)


def trend_of(p_growing: float | None) -> str:
    """The US CDC's classes."""
    if p_growing is None:
        return NOT_ESTIMATED
    return next((name for least, name in _TRENDS if p_growing > least), "declining")


def reason_for(decision: Decision, belief: Record, rule: Record) -> str:
    """One sentence."""
    upper, lower = (_threshold(rule["paper"][name]) for name in ("kappa_plus", "kappa_minus"))
    accepted = chance_text(rule["risk"])
    risk = (
        f"the chance of passing capacity within {counted(rule['look_ahead'], 'day')} "
        f"is {chance_text(decision.overflow_risk)}"
    )
    is_above = belief["level"] > rule["capacity"]
    is_sure = belief["level"] - Z95 * belief["var_level"] ** 0.5 > rule["capacity"]
    above = f"The level is {'' if is_sure else 'estimated to be '}above capacity"
    falling = "is not falling fast enough" if belief["growth"] < 0 else "shows no sign of falling"
    sentences = {
        why.AT_RISK: f"If nothing changes, {risk}, above the accepted {accepted}.",
        why.OVER_CAPACITY: f"{above}, and {falling}.",
        why.GROWING: f"Growth is clearly above {upper}.",
        why.HIGH_LEVEL_TRIGGER: "The level is above the highest that the paper's rule allows.",
        why.ROOM: f"Growth is clearly below what this level allows, and {risk}.",
        why.DECLINING: f"Growth is clearly below {lower}.",
        why.LOW_LEVEL_TRIGGER: "The level is below the lowest that the paper's rule asks for.",
        why.ENOUGH_DONE: f"{above}, but on course to fall as fast as is needed."
        if is_above
        else f"The level is on course, so a further measure would add little, though {risk}.",
    }
    if decision.why == why.AT_RISK and _rests_on_a_new_measure(belief, rule):
        return f"As a precaution: the last measure's effect has not shown yet, and {risk}."
    if decision.why in sentences:
        return sentences[decision.why]
    if decision.why == why.WAITING:
        days = counted(belief["days_in_force"], "day")
        return f"The last measure has been in force for only {days}, too short to judge it."
    if decision.why == why.TOO_LITTLE_DATA:
        return _too_little_data(decision, belief, rule)
    if rule["is_paper"] or not rule["capacity"] > -float("inf"):
        if upper == lower == _threshold(0):
            return "Neither growth nor decline is clear and large enough to act on."
        return f"Growth is not clearly above {upper} or below {lower}."
    return f"{risk.capitalize()} (accepted: {accepted}), with no clear room to relax."


def _threshold(growth: float) -> str:
    return f"the threshold of {growth_text(growth)} a day" if growth else "zero"


def _rests_on_a_new_measure(belief: Record, rule: Record) -> bool:
    """Whether the risk comes from what a measure might do, more than from growth already seen."""
    is_new = belief["days_in_force"] <= rule["look_ahead"] / 2
    return bool(is_new and belief["growth"] < _CLEAR_SDS * belief["var_growth"] ** 0.5)


def _too_little_data(decision: Decision, belief: Record, rule: Record) -> str:
    if not belief["days_sampled"]:
        return "There is no usable sample yet, so there is nothing to advise on."
    if decision.data == STALE:
        days = counted(belief["days_since_sample"], "day")
        return f"The last sample is {days} old, too old to advise on: get new data first."
    if belief["days_sampled"] < FEWEST_DAYS:
        days = counted(belief["days_sampled"], "recent date")
        return f"Samples from {days} are too few to advise a change: keep sampling."
    found = "positives" if rule["is_survey"] else "quantified samples"
    return f"There are too few recent {found} to advise a change either way."


def _state(whole: RegionAdvice, capacity: float | None) -> str:
    """The trend, with whatever keeps it from seeming to contradict the action."""
    trend = "not clearly changing" if whole.trend == "not changing" else whole.trend
    if whole.days_to_capacity == 0:
        is_sure = whole.level is not None and whole.level.lower > (capacity or 0)
        return f"{'above' if is_sure else 'near or above'} capacity and {trend}"
    if whole.overflow_risk is None:
        return trend
    if whole.action == "tighten" and "growing" not in trend:
        return f"{trend}, but too close to capacity"
    if whole.action != "tighten" and "growing" in trend and whole.overflow_risk < _SLIGHT_RISK:
        return f"{trend}, but not yet near capacity"
    return trend


def headline_for(regions: Sequence[RegionAdvice], capacity: float | None) -> str:
    """What to do, and where. `regions` starts with `All`."""
    whole, parts = regions[0], regions[1:]
    overall = " overall" if len(parts) > 1 else ""
    if whole.action == "hold" and whole.data != "ok":
        fault = "old" if whole.data == "stale" and whole.last_sample else "thin"
        lead = f"Hold{overall}: the data is too {fault} to say more."
    elif whole.trend == NOT_ESTIMATED:
        lead = f"{whole.action.capitalize()}{overall}: the trend cannot be told from this data."
    else:
        lead = f"{whole.action.capitalize()}{overall}: the epidemic is {_state(whole, capacity)}."
    urgent = [part for part in parts if part.action == "tighten"]
    if len(parts) < 2 or not urgent:
        return lead
    if len(urgent) == len(parts):
        return f"{lead} Every region should tighten."
    urgent.sort(key=lambda part: (-(part.overflow_risk or 0), part.growth_change))
    names = [part.region for part in urgent]
    if len(names) <= _MOST_NAMED:
        return f"{lead} Tighten in {listed(names)}."
    worst = listed(names[:_MOST_NAMED])
    return f"{lead} Tighten in {len(names)} of {len(parts)} regions, above all {worst}."
