"""Finding a lasting step in a wastewater series, which an epidemic does not make but a lab does."""

import math

import numpy as np

from epiloop.estimation.records import NEW_METHOD, Floats
from epiloop.estimation.spikes import is_outlier
from epiloop.estimation.track import Track

RECENT_DAYS = 120
"""Older steps no longer bear on today's estimate."""

_MOST_SAMPLES, _FEWEST_SAMPLES, _MOST_DAYS = 14, 4, 42  # on either side of a step
_SMALLEST_STEP = math.log(2.0)
_SIGNIFICANT = 4.5
_LEAST_NOISE = 0.1


def lasting_jump(track: Track) -> tuple[int, float] | None:
    """The day and the factor of the clearest recent step that was not announced, if any."""
    samples = track.samples[~is_outlier(track.samples)]
    samples = samples[samples["lower"] == samples["upper"]]
    days, values = samples["day"], samples["upper"] - samples["shift"]
    changes = track.events["day"][track.events["action"] == NEW_METHOD]
    method = np.searchsorted(changes, days, side="right")
    found, clearest = None, _SIGNIFICANT
    for index in np.flatnonzero(days >= len(track.realtime) - RECENT_DAYS):
        near = np.arange(max(index - _MOST_SAMPLES, 0), min(index + _MOST_SAMPLES, len(days)))
        near = near[
            (np.abs(days[near] - days[index]) <= _MOST_DAYS) & (method[near] == method[index])
        ]
        offsets = (days[near] - days[index]).astype(float)
        if min(len(set(offsets[offsets < 0])), len(set(offsets[offsets >= 0]))) >= _FEWEST_SAMPLES:
            step, error = _step(offsets, values[near])
            if abs(step) > _SMALLEST_STEP and abs(step) / error > clearest:
                found, clearest = (int(days[index]), math.exp(step)), abs(step) / error
    return found


def _step(offsets: Floats, values: Floats) -> tuple[float, float]:
    """The step at offset 0 in a gently curving line, and its standard error."""
    design = np.column_stack([offsets >= 0, np.ones_like(offsets), offsets, offsets**2])
    inverse = np.linalg.inv(design.T @ design)
    fitted = inverse @ design.T @ values
    noise = math.sqrt(np.sum((values - design @ fitted) ** 2) / (len(values) - design.shape[1]))
    # With few samples the noise itself is unsure, and chance steps stand out more often.
    caution = 1.0 + 3.0 / (len(values) - design.shape[1])
    return float(fitted[0]), max(noise, _LEAST_NOISE) * caution * math.sqrt(inverse[0, 0])
