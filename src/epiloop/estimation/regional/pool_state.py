"""What pooling knows about a set of regions.

    a region's level and growth = the shared trend's + the region's deviation

The shared trend is one more filter bank. Each region has a small bank of its own: four members
for the deviation, from almost none to fast-changing, and the region's own filter, which shares
nothing. The last two are the heavy tail.
"""

import math
from typing import NamedTuple

import numpy as np

from epiloop.estimation.bank import MEMBER
from epiloop.estimation.records import BELIEF, SAMPLE, Floats, Records, floats, record_type

# (usual size of the deviation in growth, its damping, the share of a common measure's doubt that
# is the region's own)
DEVIATIONS = np.array(
    [(0.001, 0.97, 0.0), (0.008, 0.97, 0.05), (0.02, 0.965, 0.3), (0.07, 0.975, 1.0)]
)
FAST, OWN = 3, 4
"""The members that do not follow the shared trend."""

KINSHIPS = np.array(
    [
        (0.975, 0.01, 0.005, 0.007, 0.003),
        (0.1, 0.86, 0.025, 0.01, 0.005),
        (0.04, 0.14, 0.75, 0.04, 0.03),
        (0.01, 0.02, 0.04, 0.08, 0.85),
    ]
)
"""How alike the regions may be, from identical to unrelated: each row is a prior on the members."""

REGION = record_type(
    [
        ("deviation", BELIEF),  # the four deviations merged, as expected for today
        ("is_linked", np.bool_),  # its offset from the shared level is known
        ("is_sampled", np.bool_),  # today
        ("has_measure", np.bool_),  # from today
        *floats("step", "step_variance"),  # what today's measures do to growth
        *floats("follows"),  # the chance that it follows the shared trend
        *floats("precision", "score"),  # what today's samples say of the shared level
        *floats("say"),  # that precision on a usual day
    ]
)


class Pool(NamedTuple):
    trend: Records
    """One FILTER, for the shared trend."""
    model: Records
    """One FILTER that has seen nothing, for what is known of the tests and measures."""
    regions: Records
    members: Records
    """MEMBER records by region and member."""
    kinship: Floats
    """The chance of each row of KINSHIPS."""
    sample: Records
    """One SAMPLE: today's, of the shared trend."""
    moves: Floats
    """By member: today's change of level and of growth, summed over the regions."""
    fits: Floats
    """By region: the likelihood of each row of KINSHIPS."""


def new_pool(fresh: Records, count: int) -> Pool:
    """A pool of regions that have seen nothing, each with a filter like `fresh`."""
    trend = fresh.copy()
    trend["sensitivity"] = trend["specificity"] = 1.0
    members = np.zeros((count, OWN + 1), MEMBER)
    size, damping, _ = DEVIATIONS.T
    members["damping"] = [*damping, 1.0]
    members["drift"] = [*(size * np.sqrt(1 - damping**2)), 0.0]
    members["var_level"] = members["var_growth"] = 1.0
    members["weight"] = KINSHIPS.mean(axis=0)
    sample = np.zeros(1, SAMPLE)
    sample["pool_size"] = 1.0
    kinship = np.full(len(KINSHIPS), math.nan)
    fits = np.zeros((count, len(KINSHIPS)))
    regions, moves = np.zeros(count, REGION), np.zeros((OWN + 1, 2))
    return Pool(trend, fresh.copy(), regions, members, kinship, sample, moves, fits)
