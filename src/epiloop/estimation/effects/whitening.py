"""Taking a region's own wandering trend out of a regression, by a Kalman filter on every column.

What is left of each row is independent with variance 1, and depends on no later row.
"""

import math

import numpy as np

from epiloop.compiling import kernel
from epiloop.estimation.gaussian import (
    condition,
    covariances_before,
    level_before,
    predict,
    restart,
)
from epiloop.estimation.records import Floats, Records

_UNKNOWN_LEVEL_SD, _UNKNOWN_GROWTH_SD = 100.0, 0.3


@kernel
def whiten(
    states: Records,
    readings: Records,
    noises: Floats,
    unevenness: Floats,
    drift: float,
    response: float,
    columns: Floats,
    white: Floats,
    log_variances: Floats,
) -> None:
    """Fill `white` from `columns`, which has a row for each READING.

    `unevenness` is, by day, the variance of this region's effect about that of all regions.
    `states` is one BELIEF record to work in.
    """
    state, width = states[0], columns.shape[1]
    restart(state, 0.0, _UNKNOWN_LEVEL_SD, _UNKNOWN_GROWTH_SD)
    level, growth, pending = np.zeros(width), np.zeros(width), np.zeros(width)
    for row in range(readings.size):
        reading, earlier = readings[row], readings[max(row - 1, 0)]
        for day in range(earlier.day + 1, reading.day + 1):
            state.var_pending += unevenness[day]
            predict(state, 1.0, drift, 0.0, response)
            for column in range(width):
                level[column] += growth[column]
                growth[column] += response * pending[column]
                pending[column] *= 1.0 - response
        if reading.method != earlier.method:
            state.var_level += _UNKNOWN_LEVEL_SD**2
        age = reading.age
        variance = level_before(state, age)[1] + noises[row]
        shared = covariances_before(state, age)
        to_level, to_growth = shared[0] / variance, shared[1] / variance
        to_pending = shared[2] / variance
        scale = 1.0 / math.sqrt(variance)
        for column in range(width):
            miss = columns[row, column] - level[column] + age * growth[column]
            level[column] += to_level * miss
            growth[column] += to_growth * miss
            pending[column] += to_pending * miss
            white[row, column] = scale * miss
        condition(state, shared, 0.0, 1.0 / variance)
        log_variances[row] = math.log(variance)
