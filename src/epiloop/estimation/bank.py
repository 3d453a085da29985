"""The bank of filters: one member for each pace of change and each size of day noise."""

import math

import numpy as np

from epiloop.estimation.gaussian import response_rate
from epiloop.estimation.records import BELIEF, GAUSSIAN, Records, floats, record_type
from epiloop.estimation.weekdays import WEEKDAY
from epiloop.settings.model import ModelSettings

# (drift, slow drift, damping). Drift moves growth at once, as a jump does; slow drift reaches it
# through the response lag, as a glide does. Fast-changing growth also fades fast.
PACES = (
    (0.001, 0.0, 1.0),
    (0.002, 0.003, 0.99),
    (0.003, 0.007, 0.97),
    (0.013, 0.0, 0.95),
    (0.024, 0.0, 0.90),
)
SURVEY_NOISES = (0.0, 0.13, 0.3)
WASTEWATER_NOISES = (0.12, 0.24, 0.4, 0.62, 0.95)

MEMBER = record_type(
    GAUSSIAN
    + floats(
        "drift",
        "slow_drift",
        "damping",
        "noise",
        "log_weight",
        "weight",
        "evidence",  # the log likelihood of the last sample, less the best member's
        "kept_level",  # what the last day's step multiplied the level's deviation by
        "kept_growth",  # and growth by
    )
)

FILTER = record_type(
    [
        ("members", MEMBER, (len(PACES) * len(WASTEWATER_NOISES),)),
        ("size", np.int64),
        ("week", WEEKDAY, (7,)),
        ("belief", BELIEF),
        ("day", np.int64),
        ("is_survey", np.bool_),
        ("started", np.bool_),
        ("has_new_method", np.bool_),  # and no sample by it yet
        *floats("sensitivity", "specificity", "response", "effect_certainty"),
        *floats("last_surprise"),  # of the last wastewater sample
    ]
)
"""A filter's whole state. Copy the record to copy the filter."""


def new_filter(
    *,
    is_survey: bool = True,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    response_lag: float = 5.0,
    effect_certainty: float = 0.5,
) -> Records:
    """An array of one filter that has seen nothing. Kernels take its element."""
    bank = np.zeros(1, FILTER)
    noises = SURVEY_NOISES if is_survey else WASTEWATER_NOISES
    members = np.array([(*pace, noise) for noise in noises for pace in PACES])
    for name, column in zip(("drift", "slow_drift", "damping", "noise"), members.T, strict=True):
        bank["members"][name][0, : len(members)] = column
    bank["size"] = len(members)
    bank["is_survey"] = is_survey
    bank["sensitivity"] = sensitivity
    bank["specificity"] = specificity
    bank["response"] = response_rate(float(response_lag))
    bank["effect_certainty"] = effect_certainty
    bank["belief"]["level"] = math.nan
    bank["belief"]["days_in_force"] = math.inf
    return bank


def filter_for(settings: ModelSettings, is_survey: bool) -> Records:
    return new_filter(
        is_survey=is_survey,
        sensitivity=settings.sensitivity,
        specificity=settings.specificity,
        response_lag=settings.response_lag,
        effect_certainty=settings.effect_certainty,
    )
