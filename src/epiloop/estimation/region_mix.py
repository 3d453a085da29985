"""How far a survey's `All` has moved only because other regions are being tested than before."""

from collections.abc import Mapping

import numpy as np

from epiloop.estimation.records import Floats
from epiloop.estimation.scales import to_level
from epiloop.estimation.track import Track

MISLEADING = 0.18
"""A shift, in logs, that is large enough to pass for a trend."""

_RECENT_DAYS, _EARLIER_DAYS = 7, 21


def mix_shifts(tracks: Mapping[str, Track], populations: Mapping[str, float] | None) -> Floats:
    """For each day: the log of `All` at the last week's mix of regions over that at the one before.

    Both take each region's level as of its last sample, so no real trend comes into it.
    """
    days = np.arange(len(next(iter(tracks.values())).realtime))
    sums = np.zeros((2, 2, len(days)))
    for name, track in tracks.items():
        samples = track.samples
        last = days - track.realtime["days_since_sample"].astype(int)
        sureness = (1.0 + track.realtime["var_level"][last]) ** -4.0
        level = np.nan_to_num(to_level(track.realtime["level"][last], True))
        people = np.bincount(samples["day"], samples["tests"] * samples["pool_size"], len(days))
        total = np.concatenate([np.zeros(_RECENT_DAYS + _EARLIER_DAYS), people.cumsum()])
        week_ago = total[_EARLIER_DAYS:-_RECENT_DAYS]
        weights = np.array([total[-len(days) :] - week_ago, week_ago - total[: len(days)]])
        weights = sureness * (populations[name] * (weights > 0) if populations else weights)
        sums += weights * level, weights
    with np.errstate(invalid="ignore"):
        recent, earlier = np.log(sums[0] / sums[1])
    shifts: Floats = np.nan_to_num(recent - earlier)
    return shifts
