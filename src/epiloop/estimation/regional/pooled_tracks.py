"""Pooling a file's regions, in real time and with hindsight."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from epiloop.compiling import kernel
from epiloop.estimation.bank import MEMBER, filter_for
from epiloop.estimation.records import BELIEF, Records
from epiloop.estimation.regional.borrowing import borrow
from epiloop.estimation.regional.kinship import hindsight_weights
from epiloop.estimation.regional.pool import Indices, begin_day, end_day
from epiloop.estimation.regional.pool_state import OWN, Pool, new_pool
from epiloop.estimation.regional.seams import close_seams
from epiloop.estimation.smoother import smooth
from epiloop.estimation.sufficiency import has_enough_data
from epiloop.estimation.track import Track
from epiloop.estimation.tracks import Tracks
from epiloop.results import ALL
from epiloop.settings.model import ModelSettings

_MOST_KEPT = 600_000
"""The days times regions whose members are held at once for smoothing: 0.8 GB."""


@dataclass(frozen=True, kw_only=True)
class PooledTracks(Tracks):
    pool: Pool
    """As it stood on the last day."""


@dataclass(frozen=True)
class _ByDay:
    """All regions' samples or events, in order of day."""

    records: Records
    where: Indices
    starts: Indices

    @classmethod
    def of(cls, parts: Sequence[Records], days: int) -> "_ByDay":
        records = np.concatenate(parts, dtype=parts[0].dtype)
        where = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        order = np.argsort(records["day"], kind="stable")
        starts = np.searchsorted(records["day"][order], np.arange(days + 1))
        return cls(records[order], where[order], starts)

    def on(self, day: int) -> tuple[Records, Indices]:
        today = slice(self.starts[day], self.starts[day + 1])
        return self.records[today], self.where[today]


class _Memory:
    """What the smoother needs of the shared trend, and of the regions in `part`."""

    def __init__(self, pool: Pool, part: slice, days: int) -> None:
        self.pool, self.part = pool, part
        count = len(pool.regions[part])
        self.trend = np.empty((2, days, int(pool.trend["size"][0])), MEMBER)
        self.members = np.empty((2, count, days, OWN + 1), MEMBER)
        self.shared = np.empty(days, BELIEF)
        self.is_pooled = np.empty((count, days), np.bool_)

    def keep(self, day: int, *, is_over: bool, has_lenders: bool = False) -> None:
        self.trend[int(is_over), day] = self.pool.trend["members"][0, : self.trend.shape[2]]
        self.members[int(is_over), :, day] = self.pool.members[self.part]
        self.shared[day] = self.pool.trend["belief"][0]
        self.is_pooled[:, day] = self.pool.regions["is_linked"][self.part] & has_lenders


def pooled(tracks: Tracks, settings: ModelSettings) -> Tracks:
    """Let the regions borrow strength from each other. `All` stays as it is."""
    names = [name for name in tracks.regions if name != ALL]
    if len(names) < 2:
        return tracks
    fresh = filter_for(settings, tracks.is_survey)
    parts, pool = _pool([tracks.regions[name] for name in names], fresh)
    regions = {**tracks.regions, **dict(zip(names, parts, strict=True))}
    return PooledTracks(**vars(replace(tracks, regions=regions)), pool=pool)


def _pool(tracks: Sequence[Track], fresh: Records) -> tuple[list[Track], Pool]:
    """The tracks with pooled beliefs in the place of their own, and the pool on the last day."""
    own = np.stack([track.realtime for track in tracks], dtype=BELIEF)
    count, days = own.shape
    events = _ByDay.of([track.events for track in tracks], days)
    samples = _ByDay.of([track.samples for track in tracks], days)
    realtime = np.empty_like(own)
    histories: list[Records | None] = []
    is_smoothed = tracks[0].smoothed is not None
    size = max(_MOST_KEPT // days, 1) if is_smoothed else count
    for first in range(0, count, size):
        pool = new_pool(fresh, count)
        memory = _Memory(pool, slice(first, first + size), days) if is_smoothed else None
        for day in range(days):
            begin_day(pool, own, day, *events.on(day))
            if memory:
                memory.keep(day, is_over=False)
            has_lenders = end_day(pool, own, day, *samples.on(day), realtime)
            if memory:
                memory.keep(day, is_over=True, has_lenders=has_lenders)
        histories += _histories(memory, tracks[memory.part]) if memory else [None] * count
    return [
        replace(track, realtime=beliefs, smoothed=history)
        for track, beliefs, history in zip(tracks, realtime, histories, strict=True)
    ], pool


def _histories(memory: _Memory, tracks: Sequence[Track]) -> list[Records]:
    response = float(memory.pool.trend["response"][0])
    is_survey = bool(memory.pool.trend["is_survey"][0])
    smooth(memory.trend[0], memory.trend[1], response, memory.shared)
    is_sampled = np.array([track.realtime["days_since_sample"] == 0 for track in tracks])
    weights = hindsight_weights(memory.members[1], is_sampled)
    histories = []
    for track, before, after, weight, is_pooled in zip(
        tracks, *memory.members, weights, memory.is_pooled, strict=True
    ):
        assert track.smoothed is not None
        smooth(before, after, response, track.realtime.copy())
        after["weight"] = weight
        histories.append(track.smoothed.copy())
        _borrow_daily(histories[-1], track.smoothed, after, memory.shared, is_pooled, is_survey)
        close_seams(histories[-1], track.smoothed)
    return histories


@kernel
def _borrow_daily(
    history: Records,
    own: Records,
    members: Records,
    shared: Records,
    is_pooled: NDArray[np.bool_],
    is_survey: bool,
) -> None:
    for day in range(own.size):
        if is_pooled[day] and has_enough_data(own[day], is_survey):
            borrow(history[day], own[day], members[day], shared[day])
