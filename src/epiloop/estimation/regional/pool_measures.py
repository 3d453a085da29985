"""Measures in a pool: those that most regions take move the shared trend, the rest a deviation."""

from epiloop.compiling import portable
from epiloop.estimation.interventions import effect_of
from epiloop.estimation.records import NEW_METHOD, Record, Records
from epiloop.estimation.regional.kinship import LOWEST_SCORES
from epiloop.estimation.regional.pool_state import DEVIATIONS, OWN


@portable
def note_event(region: Record, event: Record, own: Record, effect_certainty: float) -> None:
    """Record an EVENT that is in force from today. `own` is the region's belief of yesterday."""
    if event.action == NEW_METHOD:
        region.is_linked = False
    elif region.is_linked:
        change, change_sd = effect_of(
            event.action, event.change, event.change_sd, own, effect_certainty
        )
        region.has_measure = True
        region.step += change
        region.step_variance += change_sd * change_sd


@portable
def take_measures(regions: Records, members: Records) -> tuple[float, float]:
    """Move the deviations, and return the mean and variance of the shared trend's step."""
    everyone = takers = step = variance = 0.0
    for region in regions:
        everyone += region.say * region.is_linked
        takers += region.say * region.has_measure
        step += region.say * region.step
        variance += region.say * region.step_variance
    is_common = takers > 0.5 * everyone
    step, variance = (step / takers, variance / takers) if is_common else (0.0, 0.0)
    for index in range(regions.size):
        region = regions[index]
        if region.is_linked and (is_common or region.has_measure):
            for kind in range(OWN):
                member = members[index, kind]
                member.pending += region.step - step
                if is_common and region.has_measure:
                    member.var_pending += DEVIATIONS[kind, 2] * region.step_variance
                    member.var_pending += (region.step - step) ** 2 * 0.25
                else:
                    member.var_pending += region.step_variance + variance
                if not region.has_measure:
                    member.log_weight = LOWEST_SCORES[kind]
            if not region.has_measure:  # the others have left it behind, so it goes by its own data
                members[index, OWN].log_weight = 0.0
        region.has_measure = False
        region.step = region.step_variance = 0.0
    return step, variance
