"""The day's sample of the shared trend: how far the regions read from what was expected of them."""

import math

from epiloop.compiling import portable
from epiloop.estimation.count_likelihood import count_score
from epiloop.estimation.filter import PRIOR_LOGIT
from epiloop.estimation.gaussian import level_before
from epiloop.estimation.load_likelihood import SD_PER_SCALE, load_evidence, log_noise_of_mean
from epiloop.estimation.records import Record, Records

_RARE = -14.0  # a logit at which counts are Poisson


@portable
def weekday_offset(trend: Record, sample: Record) -> float:
    return trend.week[trend.day % 7].offset if sample.span == 1.0 else 0.0


@portable
def read_sample(region: Record, sample: Record, own: Record, trend: Record, model: Record) -> None:
    """Add what a sample says of the shared level. `own` is the region's belief after it."""
    middle = 0.5 * (sample.span - 1.0)
    offset, doubt = level_before(region.deviation, middle)
    expected = level_before(trend.belief, middle)[0] + offset + sample.shift
    if model.is_survey:
        expected += weekday_offset(trend, sample) + 0.5 * min(doubt, 1.0)
        score, precision = count_score(expected, sample, model.sensitivity, model.specificity)
        # After a gap the expectation may be far off, and the region's own filter knows better.
        found = level_before(own, middle)[0] + sample.shift
        information = count_score(found, sample, model.sensitivity, model.specificity)[1]
        weight = 1.0 / (1.0 + information * (doubt + own.noise**2 / math.sqrt(sample.span)))
    else:
        scale = own.noise * math.exp(sample.log_noise)
        precision = 1.0 / (doubt + (SD_PER_SCALE * scale) ** 2)
        score = precision * (sample.upper - expected)
        if sample.lower != sample.upper:
            _, score, gain = load_evidence(expected, doubt, scale, sample.lower, sample.upper)
            precision = max(gain, score * score, 1e-3)
        weight = min(1.0, 5.0 / (3.0 + sample.surprise**2))
    region.score += weight * region.follows * score
    region.precision += weight * region.follows * precision


@portable
def write_sample(regions: Records, trend: Record, sample: Record) -> bool:
    """Fill in the shared trend's sample, whose span is set. False if no region speaks for it."""
    score = precision = 0.0
    for region in regions:
        score += region.score
        precision += region.precision
    if precision < 1e-6:
        return False
    expected = PRIOR_LOGIT
    if trend.started:
        expected = level_before(trend.belief, 0.5 * (sample.span - 1.0))[0]
    if trend.is_survey:
        # Poisson counts with this score and precision, which stay right at few positives.
        sample.shift = _RARE - expected - weekday_offset(trend, sample)
        sample.tests = precision * math.exp(-_RARE)
        sample.positives = min(max(precision + score, 0.0), 0.01 * sample.tests)
    else:
        sample.lower = sample.upper = expected + score / precision
        sample.log_noise = log_noise_of_mean(1.0 / precision)
    return True
