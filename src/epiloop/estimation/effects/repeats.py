"""One measure's effect from the occasions on which it was taken."""

import math
from typing import NamedTuple

import numpy as np

from epiloop.estimation.effects.regression import Estimate, Mixture
from epiloop.estimation.records import Floats

# How much an effect differs from one time to the next, as a share of its size, and how likely.
_VARIATIONS = {0.05: 0.35, 0.25: 0.45, 0.5: 0.17, 1.0: 0.03}


class Normal(NamedTuple):
    mean: float
    sd: float


def pool_repeats(occasions: Estimate, weights: Floats) -> tuple[Normal, Normal]:
    """The weighted average of the effects that it had, and the effect to expect next time."""
    found, doubt = occasions
    size, shares = math.sqrt(np.mean(found**2)), weights / weights.sum()
    mixture = Mixture()
    for variation, chance in _VARIATIONS.items():
        between = (variation * size) ** 2
        spread = doubt + between * np.eye(len(found))
        precision = np.linalg.inv(spread)
        var_usual = 1 / precision.sum()
        usual = var_usual * (precision @ found).sum()
        pull = precision @ (found - usual)
        log_evidence = math.log(chance) + 0.5 * (
            math.log(var_usual) - np.linalg.slogdet(spread)[1] - (found - usual) @ pull
        )
        leaning = shares @ doubt @ precision  # how far the average leans on the usual effect
        average = shares @ (found - doubt @ pull)
        var_average = (shares - leaning) @ doubt @ shares + leaning.sum() ** 2 * var_usual
        variances = np.diag([var_average, var_usual + between])
        mixture.add(log_evidence, Estimate(np.array([average, usual]), variances))
    means, covariance = mixture.estimate()
    past, coming = map(Normal, means.tolist(), np.sqrt(np.diag(covariance)).tolist())
    return past, coming
