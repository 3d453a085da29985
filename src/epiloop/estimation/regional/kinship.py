"""How alike the regions are, and so how much each one may borrow."""

import math

import numpy as np
from numpy.typing import NDArray

from epiloop.compiling import kernel, portable
from epiloop.estimation.records import Floats, Records
from epiloop.estimation.regional.pool_state import FAST, KINSHIPS, OWN

LOWEST_SCORES = np.array([-14.0, -12.0, -8.0, -3.5, -3.5])
"""How far each member can fall behind: little for the heavy tail, so that a region can break away
soon, and far enough for the others that the prior cannot pull it back."""

_KEPT_A_SAMPLE = 0.985
_KINSHIP_PRIOR = np.log(np.array([0.3, 0.25, 0.2, 0.25]))
_TEMPER = 0.7  # the regions' evidence is not independent, as all are held against one trend
_LOWEST_KINSHIP = 1e-4
_NEW_A_DAY = 0.15


@portable
def add_evidence(members: Records) -> None:
    """Add a region's evidence of today to its members' running scores."""
    best = best_evidence = -math.inf
    for kind in range(OWN + 1):
        member = members[kind]
        earlier = max(_KEPT_A_SAMPLE * member.log_weight, LOWEST_SCORES[kind])
        member.log_weight = earlier + member.evidence
        best, best_evidence = max(best, member.log_weight), max(best_evidence, member.evidence)
    for member in members:
        member.log_weight -= best
        member.evidence -= best_evidence


def hindsight_weights(members: Records, is_sampled: NDArray[np.bool_]) -> Floats:
    """The weights by region, day and member, with the evidence of the later days as well."""
    weights = np.empty(members.shape)
    later = np.zeros_like(weights[:, 0])
    for day in range(members.shape[1] - 1, -1, -1):
        today = (members["weight"][:, day] + 1e-100) * np.exp(later)
        today /= today.sum(axis=1, keepdims=True)
        # The floors make weights jump from day to day, which would show as steps in the history.
        tomorrow = weights[:, day + 1] if day + 1 < members.shape[1] else today
        weights[:, day] = tomorrow + _NEW_A_DAY * (today - tomorrow)
        added = np.maximum(_KEPT_A_SAMPLE * later, LOWEST_SCORES) + members["evidence"][:, day]
        later = np.where(is_sampled[:, day, None], added - added.max(axis=1, keepdims=True), later)
    return weights


@kernel
def weigh_kinship(regions: Records, members: Records, fits: Floats, kinship: Floats) -> None:
    """Set the chance of each kinship from all regions, and from that each member's weight."""
    for row in range(kinship.size):
        kinship[row] = _KINSHIP_PRIOR[row]
    for index in range(regions.size):
        for kind in range(OWN + 1):
            members[index, kind].weight = math.exp(members[index, kind].log_weight)
        for row in range(kinship.size):
            fits[index, row] = 0.0
            for kind in range(OWN + 1):
                fits[index, row] += KINSHIPS[row, kind] * members[index, kind].weight
            kinship[row] += regions[index].is_linked * _TEMPER * math.log(fits[index, row])
    best, total = -math.inf, 0.0
    for row in range(kinship.size):
        best = max(best, kinship[row])
    for row in range(kinship.size):
        kinship[row] = math.exp(kinship[row] - best) + _LOWEST_KINSHIP
        total += kinship[row]
    for row in range(kinship.size):
        kinship[row] /= total
    _weigh_members(regions, members, fits, kinship)


@portable
def _weigh_members(regions: Records, members: Records, fits: Floats, kinship: Floats) -> None:
    linked = following = 1e-300
    for index in range(regions.size):
        region = regions[index]
        for kind in range(OWN + 1):
            prior = 0.0
            for row in range(kinship.size):
                prior += kinship[row] * KINSHIPS[row, kind] / fits[index, row]
            members[index, kind].weight *= prior
        region.follows = 1.001 - members[index, FAST].weight - members[index, OWN].weight
        linked += region.is_linked
        following += region.is_linked * region.follows
    # Only a region that follows less than the others loses its say, so that some always have one.
    for index in range(regions.size):
        regions[index].follows = min(regions[index].follows * linked / following, 1.0)
