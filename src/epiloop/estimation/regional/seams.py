"""Joining the pooled days of a region's history to those on which it had too little data."""

import numpy as np

from epiloop.estimation.records import Records

_FADE_DAYS = 21.0


def close_seams(history: Records, own: Records) -> None:
    """Let what pooling changed fade out over the days between, where it would else leave steps.

    The last day stays as it is, since it is today's estimate.
    """
    pooled = np.flatnonzero(np.abs(history["level"] - own["level"]) > 0)
    if not pooled.size:
        return
    days = np.arange(len(history))
    later = np.minimum(np.searchsorted(pooled, days), len(pooled) - 1)
    earlier = np.maximum(later - 1, 0)
    distance = np.minimum(np.abs(pooled[later] - days), np.abs(days - pooled[earlier]))
    remaining = np.clip(days[-1] - pooled[-1], 1, _FADE_DAYS)
    kept = np.maximum(1 - distance / np.where(days > pooled[-1], remaining, _FADE_DAYS), 0)
    for name in ("level", "growth"):
        change = np.interp(days, pooled, (history[name] - own[name])[pooled])
        history[name] = np.where(distance > 0, own[name] + kept * change, history[name])
