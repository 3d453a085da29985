"""What the filter makes of a measure: it shifts and widens pending growth, and keeps the level."""

import math

from epiloop.compiling import kernel, portable
from epiloop.estimation.records import HOLD, NEW_METHOD, RELAX, Record
from epiloop.estimation.weights import merge

# A measure of unknown size moves growth a little, and part of the way to where such measures
# tend to leave it: a reopening after a deep lockdown is a larger step than one after none.
_UNSIZED_STEP = 0.02
_UNSIZED_SHARE = 0.7
_AFTER_RELAXING, _AFTER_TIGHTENING = 0.04, -0.02
_UNSIZED_SD = 0.03
_UNSIZED_SD_PER_STEP = 0.5
_UNDIRECTED_SD = 0.05


@portable
def aimed_effect(growth_change: float, effect_certainty: float) -> tuple[float, float]:
    """The mean and standard deviation of an effect that is uniform on b to 1/b times its aim."""
    low, high = effect_certainty, 1.0 / effect_certainty
    return growth_change * 0.5 * (low + high), abs(growth_change) * (high - low) / math.sqrt(12.0)


@kernel
def intervene(bank: Record, action: int, change: float, change_sd: float) -> None:
    """Record an EVENT that is in force from the next `advance`."""
    if action == NEW_METHOD:
        bank.has_new_method = True
        return
    bank.belief.days_in_force = 0.0
    if not bank.started:
        return
    change, change_sd = effect_of(action, change, change_sd, bank.belief, bank.effect_certainty)
    for member in bank.members[: bank.size]:
        member.pending += change
        member.var_pending += change_sd * change_sd
    merge(bank)


@portable
def effect_of(
    action: int, change: float, change_sd: float, belief: Record, effect_certainty: float
) -> tuple[float, float]:
    """The mean and standard deviation of an EVENT's effect, given the belief before it."""
    if math.isnan(change):
        return _unsized_effect(action, belief.growth + belief.pending)
    return aimed_effect(change, effect_certainty) if math.isnan(change_sd) else (change, change_sd)


@portable
def _unsized_effect(action: int, growth: float) -> tuple[float, float]:
    if action == HOLD:
        return 0.0, _UNDIRECTED_SD
    usual = _AFTER_RELAXING if action == RELAX else _AFTER_TIGHTENING
    step = _UNSIZED_STEP + _UNSIZED_SHARE * max(action * (usual - growth), 0.0)
    return action * step, _UNSIZED_SD + _UNSIZED_SD_PER_STEP * step
