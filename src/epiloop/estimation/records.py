"""The records that compiled code passes around. They pickle and copy like any NumPy array."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Record: TypeAlias = Any
"""One element of a structured array. Compiled code reads its fields as attributes."""
Records: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]


def floats(*names: str) -> list[tuple[str, type]]:
    return [(name, np.float64) for name in names]


def record_type(fields: list[Any]) -> np.dtype[np.void]:
    return np.dtype(fields, align=True)


GAUSSIAN = floats(
    "level",  # logit prevalence, or log load
    "growth",  # the level's change from today to tomorrow
    "pending",  # the change in growth that measures already taken have yet to bring
    "var_level",
    "var_growth",
    "var_pending",
    "cov_level_growth",
    "cov_level_pending",
    "cov_growth_pending",
)

BELIEF = record_type(
    GAUSSIAN
    + floats(
        "drift",  # the daily standard deviation of growth, as learned
        "damping",  # the share of growth that lasts a day, as learned
        "noise",  # the size of a day's own noise, as learned
        "days_since_sample",
        "days_overdue",  # above zero once the last sample is too old to go by
        "days_sampled",  # since the last long gap
        "recent_signal",  # positives, or quantified samples, the older ones counting less
        "total_signal",  # the same, undiscounted
        "days_in_force",  # of the last measure, today included; infinite if there was none
        "tests",  # today's, as the perfect single tests that would say as much
        "positives",
    )
)
"""What is known at the end of a day. Before the first sample, `level` is NaN."""

SAMPLE = record_type(
    [
        ("day", np.int64),  # the last day covered, counted from the start of the series
        *floats(
            "span",  # days covered
            "tests",  # zero for wastewater
            "positives",
            "pool_size",
            "lower",  # wastewater, in logs: equal if quantified, else the censoring bounds
            "upper",
            "shift",  # how far above the level this sample is known to read
            "log_noise",  # wastewater: the log of its noise over that of a usual sample
            "surprise",  # wastewater, set by the filter: standard deviations from the expected
            "confirms",  # likewise: 1 if it bore out the surprise of the sample before
        ),
    ]
)

TIGHTEN, HOLD, RELAX = -1, 0, 1
"""Actions, as the sign of the change of growth."""
NEW_METHOD = 2

EVENT = record_type([("day", np.int64), ("action", np.int64), *floats("change", "change_sd")])
"""A measure or a change of method, on its first day in force. HOLD is a measure of unknown
direction. `change` is the aim, or NaN if unknown; with a `change_sd` it is the learned effect."""
