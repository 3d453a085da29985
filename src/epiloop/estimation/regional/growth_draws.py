"""Draws of all regions' growth together.

Independent draws would make the fastest of many noisy rates look high. These share the doubt
about the shared trend, and about how alike the regions are.
"""

import numpy as np
from numpy.typing import NDArray

from epiloop.estimation.records import Floats, Records
from epiloop.estimation.regional.borrowing import SHARED_CAUTION
from epiloop.estimation.regional.pool_state import KINSHIPS, OWN, Pool
from epiloop.estimation.scales import to_level


def growth_draws(
    beliefs: Records,
    is_prevalence: bool,
    pool: Pool | None,
    chosen: NDArray[np.int64],
    count: int,
    random: np.random.Generator,
) -> Floats:
    """By draw and region, for the `chosen` regions, with the mean and spread of their `beliefs`."""
    scores = random.standard_normal((count, len(chosen)))
    if pool is not None:
        is_linked = pool.regions["is_linked"][chosen]
        scores[:, is_linked] = _pooled_scores(pool, chosen[is_linked], count, random)
    slope = 1 - to_level(beliefs["level"], True) if is_prevalence else 1.0
    draws: Floats = slope * (beliefs["growth"] + np.sqrt(beliefs["var_growth"]) * scores)
    return draws


def _pooled_scores(
    pool: Pool, chosen: NDArray[np.int64], count: int, random: np.random.Generator
) -> Floats:
    members, shared = pool.members[chosen], pool.trend["belief"][0]
    follows = np.arange(OWN + 1) < OWN
    chances = KINSHIPS[:, None] * np.exp(members["log_weight"])
    chances /= chances.sum(axis=2, keepdims=True)
    kinship = random.choice(len(KINSHIPS), count, p=pool.kinship)
    luck = random.random((count, len(chosen), 1))
    kind = (luck > chances.cumsum(axis=2)[kinship, :, :OWN]).sum(axis=2)

    means = members["growth"] + follows * shared["growth"]
    shared_variance = follows * SHARED_CAUTION * shared["var_growth"]
    region = np.arange(len(chosen))
    draws = means[region, kind] + np.sqrt(shared_variance)[kind] * random.normal(size=(count, 1))
    draws += np.sqrt(members["var_growth"])[region, kind] * random.normal(size=kind.shape)

    mean = (members["weight"] * means).sum(axis=1)
    squares = members["var_growth"] + shared_variance + (means - mean[:, None]) ** 2
    scores: Floats = (draws - mean) / np.sqrt((members["weight"] * squares).sum(axis=1))
    return scores
