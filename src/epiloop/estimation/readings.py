"""Samples of any kind as normal readings of the level, each made with nothing later than itself."""

import math

import numpy as np

from epiloop.compiling import kernel
from epiloop.estimation.count_likelihood import count_score
from epiloop.estimation.gaussian import level_before
from epiloop.estimation.load_likelihood import load_evidence
from epiloop.estimation.records import Record, Records, floats, record_type
from epiloop.estimation.track import Track
from epiloop.settings.model import ModelSettings

READING = record_type(
    [
        ("day", np.int64),
        ("method", np.int64),  # the changes of laboratory or protocol so far
        *floats(
            "age",  # days from the middle of what the sample covers to `day`
            "value",  # on the filter's scale
            "sampling",  # the variance of a count; zero for wastewater
            "scatter",  # the variance of the day's own noise, as learned by then
        ),
    ]
)

_USELESS_VARIANCE = 1e3
_DEGREES_OF_FREEDOM = 4.0  # of wastewater noise
_REWEIGHTED_VARIANCE = 1.4  # of a mean that weighs such noise by its size, over the scale squared


def readings_of(track: Track, settings: ModelSettings, is_survey: bool) -> Records:
    """A READING for each sample that says anything."""
    readings = np.zeros(len(track.samples), READING)
    readings["day"] = track.samples["day"]
    readings["age"] = 0.5 * (track.samples["span"] - 1)
    readings["method"] = track.methods
    if is_survey:
        tests = settings.sensitivity, settings.specificity
        _read_counts(track.samples, track.realtime, *tests, readings)
    else:
        _read_loads(track.samples, track.realtime, readings)
    useful: Records = readings[readings["sampling"] + readings["scatter"] < _USELESS_VARIANCE]
    return useful


@kernel
def _read_counts(
    samples: Records, beliefs: Records, sensitivity: float, specificity: float, readings: Records
) -> None:
    """The likelihood's tangent at the day's estimate, which unlike a log allows a count of zero."""
    for index in range(samples.size):
        sample, reading = samples[index], readings[index]
        belief: Record = beliefs[sample.day]
        level = level_before(belief, reading.age)[0]
        score, information = count_score(level + sample.shift, sample, sensitivity, specificity)
        reading.sampling = 1.0 / information
        reading.value = level + score / information
        reading.scatter = belief.noise**2 / math.sqrt(sample.span)


@kernel
def _read_loads(samples: Records, beliefs: Records, readings: Records) -> None:
    for index in range(samples.size):
        sample, reading = samples[index], readings[index]
        belief: Record = beliefs[sample.day]
        level, doubt = level_before(belief, reading.age)
        scale = belief.noise * math.exp(sample.log_noise)
        lower, upper = sample.lower - sample.shift, sample.upper - sample.shift
        if lower == upper:
            spike = (_DEGREES_OF_FREEDOM + (upper - level) ** 2 / (scale * scale + doubt)) / (
                _DEGREES_OF_FREEDOM + 1.0
            )
            reading.value, reading.scatter = upper, _REWEIGHTED_VARIANCE * scale * scale * spike
            continue
        _, pull, gain = load_evidence(level, 0.0, scale, lower, upper)
        # Far from its bounds a censored sample has no curvature to speak of, and is left out.
        reading.scatter = 1.0 / gain if gain > pull * pull / 9.0 else math.inf
        reading.value = level + pull * reading.scatter
