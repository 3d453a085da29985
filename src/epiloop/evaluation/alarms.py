"""Each day's advice, judged with hindsight: warnings in time, false alarms and reversals."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from epiloop.control.describe import ACTION_NAMES
from epiloop.estimation.records import HOLD, NEW_METHOD, RELAX, TIGHTEN, Record, Records
from epiloop.estimation.series import day_of
from epiloop.estimation.track import Track

BORNE_OUT, FALSE_ALARM, ACTED_ON, OPEN = "borne out", "false alarm", "acted on", "cannot tell"

JOINED_DAYS = 7
"""Stretches of one advice, or above capacity, that are at most this far apart count as one."""
REVERSAL_DAYS = 14


@dataclass(frozen=True)
class Spell:
    """A stretch of days with the advice to tighten, or to relax."""

    action: str
    first: date
    last: date
    outcome: str | None
    """For tightening: 'borne out', 'false alarm', 'acted on' or 'cannot tell'."""
    is_reversal: bool
    """It followed the opposite advice within two weeks, with no measure in between."""


@dataclass(frozen=True)
class Crossing:
    """A time that the level, as it is known now, rose above capacity."""

    passed: date
    warned: date | None
    """The first day of the advice to tighten. None if it never came."""
    lead_days: int | None
    """Negative if that came late."""
    in_gap: bool
    """There was no recent sample on the day, so the date is a guess."""


def spells_of(actions: Records, track: Track, rule: Record, start: date) -> list[Spell]:
    measures = track.events["day"][track.events["action"] != NEW_METHOD]
    episodes = _episodes(track, rule)
    spells, earlier, earlier_last = [], HOLD, 0
    for action, first, last in _advised(actions):
        is_reversal = (
            action == -earlier
            and first - earlier_last <= REVERSAL_DAYS
            and not np.any((measures >= earlier_last) & (measures <= first))
        )
        outcome = _outcome(first, last, episodes, track, rule) if action == TIGHTEN else None
        dates = day_of(start, first), day_of(start, last)
        spells.append(Spell(ACTION_NAMES[action], *dates, outcome, is_reversal))
        earlier, earlier_last = action, last
    return spells


def crossings_of(actions: Records, track: Track, rule: Record, start: date) -> list[Crossing]:
    """A level that was above capacity from the first sample on did not cross it."""
    alarms = [(first, last) for action, first, last in _advised(actions) if action == TIGHTEN]
    crossings, since = [], 0
    for day, last_above in _episodes(track, rule):
        if day > 0 and not np.isnan(track.realtime["level"][day - 1]):
            in_time = max(day - int(rule["look_ahead"]), since)
            begun = [max(first, since) for first, last in alarms if last >= in_time]
            days = np.flatnonzero(actions[: last_above + 1] == TIGHTEN)
            days = days[days >= begun[0]] if begun else days[:0]
            warned = day_of(start, days[0]) if len(days) else None
            lead = day - int(days[0]) if len(days) else None
            in_gap = bool(track.realtime["days_overdue"][day - 1] > 0)
            crossings.append(Crossing(day_of(start, day), warned, lead, in_gap))
        since = last_above + 1
    return crossings


def is_above_on(day: int, track: Track, rule: Record) -> bool:
    """With hindsight, on that day or on the first with a sample."""
    day = max(day, int(np.isnan(track.realtime["level"]).sum()))
    return any(rose <= day <= fell for rose, fell in _episodes(track, rule))


def _advised(actions: Records) -> list[tuple[int, int, int]]:
    """The action, first day and last day of each spell."""
    days = np.flatnonzero(actions != HOLD)
    ends = np.flatnonzero((np.diff(days) > JOINED_DAYS) | (np.diff(actions[days]) != 0)) + 1
    bounds = pairwise([0, *ends, len(days)] if len(days) else [])
    return [(int(actions[days[a]]), int(days[a]), int(days[b - 1])) for a, b in bounds]


def _is_above(track: Track, rule: Record) -> NDArray[np.bool_]:
    assert track.smoothed is not None
    above: NDArray[np.bool_] = track.smoothed["level"] > rule["capacity"]
    return above


def _episodes(track: Track, rule: Record) -> list[tuple[int, int]]:
    """The stretches above capacity. One without a sample is only a line drawn through a gap."""
    sampled = track.realtime["days_since_sample"] == 0
    stretches = _advised(_is_above(track, rule).astype(int))
    return [(first, last) for _, first, last in stretches if sampled[first : last + 1].any()]


def _outcome(
    first: int, last: int, episodes: list[tuple[int, int]], track: Track, rule: Record
) -> str:
    assert track.smoothed is not None
    has_capacity = not np.isnan(rule["capacity"])
    end = last + int(rule["look_ahead"]) * has_capacity
    grew = np.any(track.smoothed["growth"][first : last + 1] > rule["paper"]["kappa_plus"])
    passed = any(rose <= end and fell >= first for rose, fell in episodes)
    if passed or (grew and (rule["is_paper"] or not has_capacity)):
        return BORNE_OUT
    measures = track.events["day"][~np.isin(track.events["action"], (RELAX, NEW_METHOD))]
    if np.any((measures >= first) & (measures <= end)):
        return ACTED_ON
    is_unseen = end >= len(track.realtime) or track.realtime["days_overdue"][end] > 0
    return OPEN if is_unseen else FALSE_ALARM
