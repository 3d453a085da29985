"""Random numbers with a stream for each run and each source of chance.

A draw is a hash of (seed, run, source, index), the index being a day or the number of a measure.
No generator keeps state, so a run is the same wherever it is computed, and policies meet the same
luck however many draws each uses. The hash is Steele, Lea and Flood's SplitMix64.
"""

import math

import numpy as np

from epiloop.compiling import kernel

COUNTS, EFFECTS, DRIFT, DAY_NOISE, SEWAGE, SYMPTOMS = range(6)
"""Sources of chance. Any other whole number is a further independent source."""

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_LARGEST_EXACT_MEAN = 200.0

# Peter Acklam's rational approximation of the normal quantile, good to nine digits.
_TAIL_SHARE = 0.02425
_CENTRE_TOP = (
    -3.969683028665376e01,
    2.209460984245205e02,
    -2.759285104469687e02,
    1.383577518672690e02,
    -3.066479806614716e01,
    2.506628277459239e00,
)
_CENTRE_BOTTOM = (
    -5.447609879822406e01,
    1.615858368580409e02,
    -1.556989798598866e02,
    6.680131188771972e01,
    -1.328068155288572e01,
    1.0,
)
_TAIL_TOP = (
    -7.784894002430293e-03,
    -3.223964580411365e-01,
    -2.400758277161838e00,
    -2.549732539343734e00,
    4.374664141464968e00,
    2.938163982698783e00,
)
_TAIL_BOTTOM = (
    0.0,
    7.784695709041462e-03,
    3.224671290700398e-01,
    2.445134137142996e00,
    3.754408661907416e00,
    1.0,
)


@kernel
def stream(parent: int, number: int) -> int:
    """The key of a stream within another: stream(stream(stream(0, seed), run), source)."""
    bits = np.uint64(parent) + (np.uint64(number) + np.uint64(1)) * _STRIDE
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ (bits >> np.uint64(31)))  # type: ignore[return-value]


@kernel
def run_stream(seed: int, run: int) -> int:
    return stream(stream(0, seed), run)


@kernel
def uniform(run: int, source: int, index: int) -> float:
    """The draw of a run's stream for this source and index, strictly between 0 and 1."""
    return ((stream(stream(run, source), index) & (2**52 - 1)) + 0.5) / 2.0**52


@kernel
def normal(luck: float) -> float:
    """The standard normal value at the quantile `luck`."""
    tail = min(luck, 1.0 - luck)
    if tail >= _TAIL_SHARE:
        offset = luck - 0.5
        square = offset * offset
        return offset * _polynomial(_CENTRE_TOP, square) / _polynomial(_CENTRE_BOTTOM, square)
    root = math.sqrt(-2.0 * math.log(tail))
    return math.copysign(_polynomial(_TAIL_TOP, root) / _polynomial(_TAIL_BOTTOM, root), luck - 0.5)


@kernel
def _polynomial(terms: tuple[float, ...], x: float) -> float:
    low = (terms[3] * x + terms[4]) * x + terms[5]
    return ((terms[0] * x + terms[1]) * x + terms[2]) * (x * x * x) + low


@kernel
def binomial(luck: float, tests: float, chance: float) -> float:
    """The count of positives at the quantile `luck`."""
    if chance > 0.5:
        return tests - _rare_count(1.0 - luck, tests, 1.0 - chance)
    return _rare_count(luck, tests, chance)


@kernel
def _rare_count(luck: float, tests: float, chance: float) -> float:
    mean = tests * chance
    if mean > _LARGEST_EXACT_MEAN:
        z = normal(luck)  # with the Cornish-Fisher term for skew
        count = mean + math.sqrt(mean * (1.0 - chance)) * z + (1.0 - 2.0 * chance) * (z * z - 1) / 6
        return float(np.rint(count))
    odds = chance / (1.0 - chance)
    count, mass = 0.0, math.exp(tests * math.log1p(-chance))
    luck -= mass
    while luck > 0 and count < tests and (count < mean or mass > 1e-17):
        count += 1.0
        mass *= odds * (tests - count + 1.0) / count
        luck -= mass
    return count


@kernel
def rounded_gaussian(luck: float, tests: float, chance: float) -> float:
    """The paper's count: Gaussian with a variance equal to its mean, rounded."""
    mean = tests * chance
    return min(max(float(np.rint(mean + math.sqrt(mean) * normal(luck))), 0.0), tests)
