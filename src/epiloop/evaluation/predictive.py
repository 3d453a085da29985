"""What a sample may show, given a forecast of the level.

Each forecast becomes a sorted row of possible results. They come from a Fibonacci lattice over
the level and the sample's own luck, so they are evenly spread and need no random numbers.
"""

import numpy as np

from epiloop.compiling import kernel
from epiloop.estimation.count_likelihood import positivity
from epiloop.estimation.forecast import QUANTILES, standard_quantiles
from epiloop.estimation.records import Floats, Records
from epiloop.settings.model import ModelSettings
from epiloop.simulation.chance import binomial

_POINTS, _STRIDE = 610, 377
_EVEN = (np.arange(_POINTS) + 0.5) / _POINTS
_LUCK = _EVEN[np.arange(_POINTS) * _STRIDE % _POINTS]
_DEVIATIONS = standard_quantiles(_EVEN)


def _student_4(shares: Floats) -> Floats:
    root = 2 * np.sqrt(shares * (1 - shares))
    quantiles: Floats = np.sign(shares - 0.5) * 2 * np.sqrt(np.cos(np.arccos(root) / 3) / root - 1)
    return quantiles


def expected_samples(
    mean: Floats, samples: Records, model: ModelSettings, is_survey: bool
) -> Floats:
    """The positives, or the log load, that SAMPLE records should show at these levels."""
    states: Floats = mean + samples["shift"]
    if not is_survey:
        return states
    chances = [
        positivity(state, pool_size, model.sensitivity, model.specificity)[0]
        for state, pool_size in zip(states.tolist(), samples["pool_size"].tolist(), strict=True)
    ]
    positives: Floats = samples["tests"] * chances
    return positives


def possible_samples(
    mean: Floats,
    variance: Floats,
    noise: Floats,
    samples: Records,
    model: ModelSettings,
    is_survey: bool,
) -> Floats:
    """Positives, or log loads, of SAMPLE records, at the day noise that the filter has learned."""
    mean = mean + samples["shift"]
    if not is_survey:
        return possible_loads(mean, variance, noise * np.exp(samples["log_noise"]))
    variance = variance + noise**2 / np.sqrt(samples["span"])
    tests, pool_size = samples["tests"], samples["pool_size"]
    return possible_counts(mean, variance, tests, pool_size, model.sensitivity, model.specificity)


def possible_loads(mean: Floats, variance: Floats, noise: Floats) -> Floats:
    spread = np.outer(np.sqrt(variance), _DEVIATIONS) + np.outer(noise, _student_4(_LUCK))
    return np.sort(mean[:, None] + spread)


def possible_counts(
    mean: Floats,
    variance: Floats,
    tests: Floats,
    pool_size: Floats,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
) -> Floats:
    states = mean[:, None] + np.outer(np.sqrt(variance), _DEVIATIONS)
    whole = np.maximum(np.rint(tests), 1.0)  # weighted counts are fractional
    _count(states, whole, np.array(pool_size), sensitivity, specificity, _LUCK)
    counts: Floats = np.sort(states) * (tests / whole)[:, None]
    return counts


def quantiles_of(possible: Floats) -> Floats:
    return possible[:, (QUANTILES * _POINTS).astype(int)]


@kernel
def _count(
    states: Floats,
    tests: Floats,
    pool_size: Floats,
    sensitivity: float,
    specificity: float,
    luck: Floats,
) -> None:
    """Turn each logit prevalence into a count of positives."""
    for row in range(states.shape[0]):
        for point in range(states.shape[1]):
            chance = positivity(states[row, point], pool_size[row], sensitivity, specificity)[0]
            states[row, point] = binomial(luck[point], tests[row], chance)
