"""The best subset of options, exactly, by dynamic programming over their summed effects."""

import math
from collections.abc import Sequence

import numpy as np

_GRAIN = 1e-4  # of growth a day. Effects are rounded to it on the safe side.
_FUZZ = 1e-6


def cheapest_cover(
    effects: Sequence[float], costs: Sequence[float], need: float
) -> list[int] | None:
    """The options of least cost whose effects add up to at least `need`. None if all fall short."""
    sizes = [math.floor(effect / _GRAIN + _FUZZ) for effect in effects]
    goal = math.ceil(need / _GRAIN - _FUZZ)
    if sum(sizes) < goal:
        return None
    least = np.where(np.arange(goal + 1) == 0, 0.0, np.inf)  # the cost of reaching each sum
    taken = []
    for size, cost in zip(sizes, costs, strict=True):
        with_it = least[np.maximum(np.arange(goal + 1) - size, 0)] + cost
        taken.append(with_it < least)
        least = np.minimum(least, with_it)
    return _traced(taken, sizes, goal)


def richest_within(effects: Sequence[float], gains: Sequence[float], room: float) -> list[int]:
    """The options of most gain whose effects add up to at most `room`."""
    sizes = [math.ceil(effect / _GRAIN - _FUZZ) for effect in effects]
    limit = math.floor(room / _GRAIN + _FUZZ)
    most, taken = np.zeros(limit + 1), []
    for size, gain in zip(sizes, gains, strict=True):
        left = np.arange(limit + 1) - size
        with_it = np.where(left >= 0, most[np.maximum(left, 0)] + gain, -np.inf)
        taken.append(with_it > most)
        most = np.maximum(most, with_it)
    return _traced(taken, sizes, limit)


def _traced(taken: Sequence[np.ndarray], sizes: Sequence[int], left: int) -> list[int]:
    chosen = []
    for index in reversed(range(len(sizes))):
        if taken[index][left]:
            chosen.append(index)
            left = max(left - sizes[index], 0)
    return chosen[::-1]
