"""What a wastewater sample says about the log load x.

    log value = x + scale * Student-t(4)

A censored sample says only that this lies between two bounds. The t distribution is written as a
mixture of normal ones, so each part has a closed form, however far out the sample lies.
"""

import math

import numpy as np

from epiloop.compiling import kernel, portable
from epiloop.estimation.gaussian import normal_cdf

# The trapezoid rule over the log of a Gamma(2, 2) precision.
_PRECISIONS = np.exp(np.arange(1.0, -6.5, -1.2))
_SHARES = _PRECISIONS**2 * np.exp(-2.0 * _PRECISIONS)
_SHARES /= _SHARES.sum()
_TINY = 1e-300
_USUAL_NOISE = 0.4  # the middle of the bank's noises
_SHARED_NOISE = 0.08  # rain and lab batches touch all sites of a day

SD_PER_SCALE = 1.2
"""Of the bulk of a t distribution with four degrees of freedom."""


@kernel
def load_evidence(
    mean: float, variance: float, scale: float, lower: float, upper: float
) -> tuple[float, float, float]:
    """The log evidence under x ~ Normal(mean, variance), its slope in the mean, and its gain."""
    mass, slope, curvature = _TINY, 0.0, 0.0
    for part in range(_SHARES.size):
        inverse_sd = 1.0 / math.sqrt(variance + scale * scale / _PRECISIONS[part])
        high = (upper - mean) * inverse_sd
        at_high = _SHARES[part] * _density(high) * inverse_sd
        if lower == upper:
            mass += at_high
            slope += at_high * high * inverse_sd
            curvature += at_high * (high * high - 1.0) * inverse_sd * inverse_sd
            continue
        low = max((lower - mean) * inverse_sd, -1e3)
        at_low = _SHARES[part] * _density(low) * inverse_sd
        side = -1.0 if low > 0 else 1.0  # take differences in the tail that keeps its digits
        mass += _SHARES[part] * side * (normal_cdf(side * high) - normal_cdf(side * low))
        slope += at_low - at_high
        curvature += (at_low * low - at_high * high) * inverse_sd
    pull = slope / mass
    return math.log(mass), pull, pull * pull - curvature / mass


@portable
def log_noise_of_mean(variance: float) -> float:
    """A SAMPLE's `log_noise`, where it is a mean over sites that has this variance."""
    return 0.5 * math.log((variance + _SHARED_NOISE**2) / _USUAL_NOISE**2)


@portable
def _density(z: float) -> float:
    return math.exp(-0.5 * z * z) / math.sqrt(2.0 * math.pi)
