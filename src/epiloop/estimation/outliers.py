"""Telling a wastewater spike from a turn.

The Student-t likelihood all but ignores a lone far-out sample. Left to itself it would ignore the
next one too, so a second surprise in the same direction widens the belief before it is taken in.
"""

import math

from epiloop.compiling import kernel, portable
from epiloop.estimation.gaussian import level_before
from epiloop.estimation.load_likelihood import SD_PER_SCALE
from epiloop.estimation.records import Record

SURPRISING = 2.7
"""Standard deviations from what was expected."""

_TURN_DAYS = 12.0  # how long a turn is taken to have needed to move the level that far
_TURN_CORRELATION = 0.9
_NEW_METHOD_SD = 3.0


@portable
def _miss(belief: Record, sample: Record) -> tuple[float, float]:
    """How far the sample's nearer bound lies from what was expected, and the usual distance."""
    mean, variance = level_before(belief, 0.5 * (sample.span - 1.0))
    mean += sample.shift
    miss = min(max(mean, sample.lower), sample.upper) - mean
    noise = SD_PER_SCALE * belief.noise * math.exp(sample.log_noise)
    return miss, math.sqrt(variance + noise * noise)


@portable
def surprise_of(belief: Record, sample: Record) -> float:
    miss, usual = _miss(belief, sample)
    return miss / usual


@kernel
def brace_for(bank: Record, sample: Record) -> None:
    """Widen the belief if the sample is a new method's first, or confirms the last surprise."""
    if bank.has_new_method:
        level_sd, growth_sd = _NEW_METHOD_SD, 0.0
    elif abs(bank.last_surprise) >= SURPRISING and bank.belief.days_since_sample > 0:
        miss, usual = _miss(bank.belief, sample)
        # The first surprise has raised the noise that is expected, so ask less of the second.
        if miss * math.copysign(1.0, bank.last_surprise) < 0.75 * SURPRISING * usual:
            return
        level_sd, growth_sd = abs(miss), min(max(abs(miss) / _TURN_DAYS, 0.08), 0.2)
        sample.confirms = 1.0
    else:
        return
    for member in bank.members[: bank.size]:
        _widen(member, level_sd, growth_sd)
    _widen(bank.belief, level_sd, growth_sd)
    bank.has_new_method = False
    bank.last_surprise = 0.0


@portable
def _widen(state: Record, level_sd: float, growth_sd: float) -> None:
    state.var_level += level_sd * level_sd
    state.var_growth += growth_sd * growth_sd
    state.cov_level_growth += _TURN_CORRELATION * level_sd * growth_sd
