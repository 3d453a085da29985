"""A day's advice for each region, brought into line with the strategy for all of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from epiloop.control.advice import RegionAdvice
from epiloop.control.describe import ACTION_NAMES
from epiloop.control.regional.strategy import (
    GLOBAL,
    LAGS,
    LOCAL,
    VERDICT,
    agree,
    choose_strategy,
    hot_spot_bar,
)
from epiloop.estimation.records import BELIEF, NEW_METHOD, Record, Records
from epiloop.estimation.track import Track
from epiloop.estimation.tracks import Tracks

_ACTION_CODES = {name: code for code, name in ACTION_NAMES.items()}


@dataclass(frozen=True)
class Judgement:
    strategy: int
    beliefs: Records
    verdicts: Records
    """These two in the order of the advice, with `All` first."""


def judge(advice: Sequence[RegionAdvice], day: int, tracks: Tracks, rule: Record) -> Judgement:
    beliefs = np.empty((len(advice), len(LAGS)), BELIEF)
    for index, each in enumerate(advice):
        beliefs[index] = _looking_back(tracks.regions[each.region], day)
    verdicts = np.zeros(len(advice), VERDICT)
    verdicts["action"] = [_ACTION_CODES[each.action] for each in advice]
    verdicts["growth_change"] = [each.growth_change for each in advice]
    strategy = choose_strategy(rule, beliefs, hot_spot_bar(len(advice) - 1), verdicts)
    return Judgement(strategy, beliefs[:, 0].copy(), verdicts)


def _looking_back(track: Track, day: int) -> Records:
    """The beliefs at LAGS. A level from before a change of method cannot be compared."""
    days, events = day - np.array(LAGS), track.events
    changes = events["day"][(events["action"] == NEW_METHOD) & (events["day"] <= day)]
    beliefs = track.realtime[np.maximum(days, 0)]
    # The new method's first sample may come some days after the change.
    is_unknown = (days < 0) | (days - beliefs["days_since_sample"] < changes.max(initial=-1))
    beliefs["level"][1:][is_unknown[1:]] = np.nan
    return beliefs


def agreed(
    advice: list[RegionAdvice], day: int, tracks: Tracks, rule: Record
) -> list[RegionAdvice]:
    """`advice` starts with `All`."""
    if len(advice) < 3:
        return advice
    judgement = judge(advice, day, tracks, rule)
    strategy = judgement.strategy
    if strategy not in (LOCAL, GLOBAL):
        return advice
    revised = []
    for each, belief, verdict in zip(advice, judgement.beliefs, judgement.verdicts, strict=True):
        agree(rule, belief, strategy, verdict)
        revised.append(_revised(each, belief, verdict, strategy, rule))
    if strategy == LOCAL and revised[0].action == "relax":
        revised[0] = held(revised[0], "There is a hot spot, so relax only region by region.")
    return revised


def held(advice: RegionAdvice, reason: str) -> RegionAdvice:
    return replace(advice, action="hold", growth_change=0.0, reason=reason)


def _revised(
    advice: RegionAdvice, belief: Record, verdict: Record, strategy: int, rule: Record
) -> RegionAdvice:
    action = ACTION_NAMES[int(verdict["action"])]
    finding = "Growth is widespread" if strategy == GLOBAL else "This is a hot spot"
    if verdict["is_overruled"] and action == "tighten":
        reason = f"{finding}, and a measure now can be milder than one taken later."
        change = float(verdict["growth_change"])
        return replace(advice, action=action, growth_change=change, reason=reason)
    if verdict["is_hot"] and action == "hold":
        is_recent = belief["days_in_force"] < rule["look_ahead"]
        excuse = "the last measure has yet to show" if is_recent else "no measure is due yet"
        return held(advice, f"{finding}, but {excuse}: watch it closely, and do not relax.")
    if verdict["is_overruled"]:
        return held(advice, f"{finding}, so this is no time to relax.")
    return advice
