"""Steps on one Gaussian belief about (level, growth, pending). A day passes like this:

    level   += growth
    pending += Normal(0, slow_drift^2)
    growth   = damping * growth + response * pending + Normal(0, drift^2)
    pending *= 1 - response

with response = 1 - exp(-1 / response lag). A measure adds to `pending`, so growth + pending is
the growth that present behaviour leads to.
"""

import math
from typing import TypeVar

from epiloop.compiling import kernel, portable
from epiloop.estimation.records import Floats, Record

Days = TypeVar("Days", float, Floats)
Covariances = tuple[float, float, float]
"""With level, growth and pending."""


@portable
def response_rate(lag: float) -> float:
    return 1.0 - math.exp(-1.0 / lag) if lag > 0 else 1.0


@portable
def normal_cdf(z: float) -> float:
    return 0.5 * math.erfc(-z * math.sqrt(0.5))


@kernel
def predict(
    state: Record, damping: float, drift: float, slow_drift: float, response: float
) -> None:
    """Let one day pass."""
    state.var_pending += slow_drift * slow_drift
    remain = 1.0 - response
    next_level_growth = state.cov_level_growth + state.var_growth
    next_level_pending = state.cov_level_pending + state.cov_growth_pending
    next_growth_pending = damping * state.cov_growth_pending + response * state.var_pending
    state.level += state.growth
    state.growth = damping * state.growth + response * state.pending
    state.pending *= remain
    state.var_level += state.cov_level_growth + next_level_growth
    state.var_growth = (
        damping * (damping * state.var_growth + response * state.cov_growth_pending)
        + response * next_growth_pending
        + drift * drift
    )
    state.var_pending *= remain * remain
    state.cov_level_growth = damping * next_level_growth + response * next_level_pending
    state.cov_level_pending = remain * next_level_pending
    state.cov_growth_pending = remain * next_growth_pending


@portable
def level_before(state: Record, days: float) -> tuple[float, float]:
    """The mean and variance of the level some days ago, at today's growth."""
    variance = state.var_level + days * (days * state.var_growth - 2.0 * state.cov_level_growth)
    return state.level - days * state.growth, variance


@portable
def covariances_before(state: Record, days: float) -> Covariances:
    """Of the level some days ago, at today's growth."""
    return (
        state.var_level - days * state.cov_level_growth,
        state.cov_level_growth - days * state.var_growth,
        state.cov_level_pending - days * state.cov_growth_pending,
    )


@portable
def condition(state: Record, covariances: Covariances, pull: float, gain: float) -> None:
    """Take in evidence on a quantity that has these covariances.

    `pull` and `-gain` are the slope and curvature of the log evidence in that quantity's mean.
    """
    level, growth, pending = covariances
    state.level += pull * level
    state.growth += pull * growth
    state.pending += pull * pending
    state.var_level -= gain * level * level
    state.var_growth -= gain * growth * growth
    state.var_pending -= gain * pending * pending
    state.cov_level_growth -= gain * level * growth
    state.cov_level_pending -= gain * level * pending
    state.cov_growth_pending -= gain * growth * pending


@kernel
def blend(state: Record, other: Record, share: float) -> None:
    """Become the mean and covariance of a mixture that has `share` of the other belief."""
    level = other.level - state.level
    growth = other.growth - state.growth
    pending = other.pending - state.pending
    keep = 1.0 - share
    both = keep * share
    state.level += share * level
    state.growth += share * growth
    state.pending += share * pending
    state.var_level = keep * state.var_level + share * other.var_level + both * level * level
    state.var_growth = keep * state.var_growth + share * other.var_growth + both * growth * growth
    state.var_pending = (
        keep * state.var_pending + share * other.var_pending + both * pending * pending
    )
    state.cov_level_growth = (
        keep * state.cov_level_growth + share * other.cov_level_growth + both * level * growth
    )
    state.cov_level_pending = (
        keep * state.cov_level_pending + share * other.cov_level_pending + both * level * pending
    )
    state.cov_growth_pending = (
        keep * state.cov_growth_pending + share * other.cov_growth_pending + both * growth * pending
    )


@portable
def level_ahead(state: Record, days: Days, response: float) -> tuple[Days, Days]:
    """The mean and variance of the level in some days, if growth neither fades nor drifts."""
    lagged = days - (1.0 - (1.0 - response) ** days) / response
    variance = (
        state["var_level"]
        + days * (days * state["var_growth"] + 2.0 * state["cov_level_growth"])
        + lagged * (lagged * state["var_pending"] + 2.0 * state["cov_level_pending"])
        + 2.0 * days * lagged * state["cov_growth_pending"]
    )
    return state["level"] + days * state["growth"] + lagged * state["pending"], variance


@portable
def eventual_growth(state: Record) -> tuple[float, float]:
    """The mean and standard deviation of the growth that present behaviour leads to."""
    variance = state["var_growth"] + 2.0 * state["cov_growth_pending"] + state["var_pending"]
    return state["growth"] + state["pending"], math.sqrt(variance)


@portable
def restart(state: Record, level: float, level_sd: float, growth_sd: float) -> None:
    state.level = level
    state.growth = state.pending = 0.0
    state.var_level = level_sd * level_sd
    state.var_growth = growth_sd * growth_sd
    state.var_pending = 0.0
    state.cov_level_growth = state.cov_level_pending = state.cov_growth_pending = 0.0
