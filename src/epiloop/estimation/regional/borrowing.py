"""A region's pooled belief: the shared trend plus its deviation, mixed with its own belief."""

import math

from epiloop.compiling import portable
from epiloop.estimation.gaussian import blend
from epiloop.estimation.records import Record, Records
from epiloop.estimation.regional.pool_state import OWN

SHARED_CAUTION = 1.25
"""Widens the shared trend's variance: when it is late at a turn, it is late for every region."""

_LOST = 16.0  # times a region's own variance: the pool has lost sight of its level


@portable
def borrow(pooled: Record, own: Record, members: Records, shared: Record) -> None:
    """Turn `pooled`, a copy of `own`, into the pooled belief."""
    total = drift = 0.0
    for kind in range(OWN):
        member = members[kind]
        total += member.weight + 1e-300
        blend(pooled, member, (member.weight + 1e-300) / total)
        drift += member.weight * member.drift**2
    pooled.level += shared.level
    pooled.growth += shared.growth
    pooled.pending += shared.pending
    pooled.var_level += SHARED_CAUTION * shared.var_level
    pooled.var_growth += SHARED_CAUTION * shared.var_growth
    pooled.var_pending += SHARED_CAUTION * shared.var_pending
    pooled.cov_level_growth += SHARED_CAUTION * shared.cov_level_growth
    pooled.cov_level_pending += SHARED_CAUTION * shared.cov_level_pending
    pooled.cov_growth_pending += SHARED_CAUTION * shared.cov_growth_pending
    alone = members[OWN].weight / (total + members[OWN].weight)
    if pooled.var_level + (pooled.level - own.level) ** 2 > _LOST * own.var_level:
        alone = 1.0
    blend(pooled, own, alone)
    drift = shared.drift**2 + drift / total
    pooled.drift = math.sqrt(drift + alone * (own.drift**2 - drift))
    pooled.damping = shared.damping + alone * (own.damping - shared.damping)
