"""What a count of positive tests says about logit prevalence x.

    positives ~ Binomial(tests, q)
    q = sensitivity * infected + (1 - specificity) * (1 - infected)
    infected = 1 - (1 - prevalence)^pool_size

A likelihood meets a Gaussian belief and returns the log evidence, and the mean and variance of
the posterior.
"""

import math

from epiloop.compiling import kernel, portable
from epiloop.estimation.records import Record

_NEARLY_GAUSSIAN = 0.4  # below this posterior variance, a corrected Laplace fit is within 1%
_REACH = 6.0  # standard deviations that quadrature covers


@kernel
def positivity(
    x: float, pool_size: float, sensitivity: float, specificity: float
) -> tuple[float, float, float]:
    """The chance of a positive result, that of a negative one, and the former's slope in x."""
    odds = math.exp(min(max(x, -60.0), 60.0))
    prevalence = odds / (1.0 + odds)
    if pool_size == 1.0:
        infected, clear = prevalence, 1.0 / (1.0 + odds)
    else:
        log_clear = max(-pool_size * math.log1p(odds), -200.0)
        infected, clear = -math.expm1(log_clear), math.exp(log_clear)
    return (
        sensitivity * infected + (1.0 - specificity) * clear,
        (1.0 - sensitivity) * infected + specificity * clear,
        (sensitivity + specificity - 1.0) * pool_size * clear * prevalence,
    )


@kernel
def count_log_likelihood(x: float, sample: Record, sensitivity: float, specificity: float) -> float:
    positive, negative, _ = positivity(x, sample.pool_size, sensitivity, specificity)
    negatives: float = sample.tests - sample.positives
    return negatives * math.log(negative) + float(sample.positives) * math.log(positive)


@kernel
def count_score(
    x: float, sample: Record, sensitivity: float, specificity: float
) -> tuple[float, float]:
    """The slope of the log likelihood at x, and the Fisher information there."""
    positive, negative, slope = positivity(x, sample.pool_size, sensitivity, specificity)
    weight = slope / (positive * negative)
    excess = sample.positives * negative - (sample.tests - sample.positives) * positive
    return excess * weight, sample.tests * slope * weight


@kernel
def count_reading(sample: Record, sensitivity: float, specificity: float) -> tuple[float, float]:
    """The x that the sample alone points to, kept finite, and the information there."""
    margin = 0.5 / (sample.tests + 1.0)
    share = (sample.positives + 0.5) / (sample.tests + 1.0)
    infected = (share + specificity - 1.0) / (sensitivity + specificity - 1.0)
    infected = min(max(infected, margin), 1.0 - margin)
    x = math.log(math.expm1(-math.log1p(-infected) / sample.pool_size))
    return x, count_score(x, sample, sensitivity, specificity)[1]


@kernel
def count_posterior(
    mean: float,
    variance: float,
    guess: float,
    sample: Record,
    sensitivity: float,
    specificity: float,
) -> tuple[float, float, float]:
    """Meet Normal(mean, variance). `guess` is somewhere near the posterior's mode."""
    if sensitivity == 1.0 and specificity == 1.0 and sample.pool_size == 1.0:
        fitted = _laplace(mean, variance, guess, sample.tests, sample.positives)
        if fitted[2] < _NEARLY_GAUSSIAN:
            return fitted
    return _quadrature(mean, variance, guess, sample, sensitivity, specificity)


@portable
def _laplace(
    mean: float, variance: float, x: float, tests: float, positives: float
) -> tuple[float, float, float]:
    """Expand around the mode to fourth order: the mode alone reads high at low counts."""
    precision = 1.0 / variance
    odds = prevalence = information = spread = step = 0.0
    for _ in range(100):
        x += min(max(step, -1.0), 1.0)
        odds = math.exp(x)
        prevalence = odds / (1.0 + odds)
        information = tests * prevalence * (1.0 - prevalence)
        spread = 1.0 / (precision + information)
        step = spread * (positives - tests * prevalence - (x - mean) * precision)
        if abs(step) < 0.01:
            break
    third = -information * (1.0 - 2.0 * prevalence) * spread
    fourth = -information * (1.0 - 6.0 * prevalence * (1.0 - prevalence)) * spread * spread
    skew = third * third * spread
    log_evidence = (
        positives * x
        - tests * math.log1p(odds)
        + 0.5 * (step * step / spread - (x - mean) ** 2 * precision + math.log(spread * precision))
        + 0.5 * third * step
        + fourth / 8.0
        + 5.0 * skew / 24.0
    )
    return (
        log_evidence,
        x + step + 0.5 * third * (spread + step * step),
        spread * (1.0 + third * step + 0.5 * fourth + skew),
    )


@portable
def _quadrature(
    mean: float,
    variance: float,
    mode: float,
    sample: Record,
    sensitivity: float,
    specificity: float,
) -> tuple[float, float, float]:
    """Sum over points that are dense at the mode and thin out toward the prior's tails.

    False positives and full pools flatten one side of the likelihood, so both scales matter.
    """
    spread = variance
    for _ in range(30):
        score, information = count_score(mode, sample, sensitivity, specificity)
        spread = 1.0 / (1.0 / variance + information)
        step = spread * (score - (mode - mean) / variance)
        mode += min(max(step, -0.5), 0.5)
        if step * step < 0.1 * spread:
            break
    spacing = min(math.sqrt(spread), 0.6)
    reach = _REACH * math.sqrt(variance)
    first = math.floor(3.0 * math.asinh((min(mean, mode) - reach - mode) / (3.0 * spacing)))
    last = math.ceil(3.0 * math.asinh((max(mean, mode) + reach - mode) / (3.0 * spacing)))
    peak = -math.inf
    mass = moment = square = 0.0
    stretch = math.exp(first / 3.0)
    for _ in range(first, last + 1):
        offset = 1.5 * spacing * (stretch - 1.0 / stretch)
        height = count_log_likelihood(mode + offset, sample, sensitivity, specificity)
        height -= 0.5 * (mode + offset - mean) ** 2 / variance
        weight = 0.5 * spacing * (stretch + 1.0 / stretch)
        if height > peak:
            shrink = math.exp(peak - height)
            mass, moment, square, peak = mass * shrink, moment * shrink, square * shrink, height
        else:
            weight *= math.exp(height - peak)
        mass += weight
        moment += weight * offset
        square += weight * offset * offset
        stretch *= math.exp(1.0 / 3.0)
    centre = moment / mass
    log_evidence = peak + math.log(mass / math.sqrt(2.0 * math.pi * variance))
    return log_evidence, mode + centre, max(square / mass - centre * centre, 0.01 * spread)
