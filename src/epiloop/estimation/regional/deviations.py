"""Each region's deviation from the shared trend, followed from day to day."""

import math

from epiloop.compiling import portable
from epiloop.estimation.count_likelihood import count_posterior
from epiloop.estimation.gaussian import (
    blend,
    condition,
    covariances_before,
    level_before,
    predict,
    restart,
)
from epiloop.estimation.load_likelihood import load_evidence
from epiloop.estimation.records import Floats, Record, Records
from epiloop.estimation.regional.kinship import LOWEST_SCORES
from epiloop.estimation.regional.pool_state import DEVIATIONS, OWN
from epiloop.estimation.regional.shared_sample import weekday_offset

_SLOW = 2  # the members that cannot catch up by themselves
_CATCH_UP = 0.3
_LOST_VARIANCE = 1.5**2
_LARGEST_OWN_PART = 0.9


@portable
def advance_deviations(region: Record, members: Records, response: float) -> None:
    """Let a day pass for a linked region."""
    merged, total = region.deviation, 0.0
    for kind in range(OWN + 1):
        member = members[kind]
        predict(member, member.damping, member.drift, 0.0, response)
        if kind < OWN:
            member.kept_level, member.kept_growth = 1.0, member.damping
            total += member.weight + 1e-300
            blend(merged, member, (member.weight + 1e-300) / total)
    for kind in range(_SLOW):
        member = members[kind]
        if member.log_weight < LOWEST_SCORES[kind]:  # or it could never take over again
            member.var_level += _CATCH_UP * (member.level - merged.level) ** 2


@portable
def observe_deviations(
    region: Record,
    members: Records,
    sample: Record,
    noise: float,
    trend: Record,
    model: Record,
    moves: Floats,
) -> None:
    """Take in a sample. `moves` sums each member's change of level and growth over the regions."""
    middle = 0.5 * (sample.span - 1.0)
    shared, shared_variance = level_before(trend.belief, middle)
    # Take the region's own part out of the shared level, or it would be compared with itself.
    part = min(shared_variance * region.precision, _LARGEST_OWN_PART)
    shared -= part * region.score / (region.precision + 1e-300) / (1.0 - part)
    shared_variance /= 1.0 - part
    shift = sample.shift + weekday_offset(trend, sample)
    for kind in range(OWN + 1):
        member = members[kind]
        mean, variance = level_before(member, middle)
        mean += shift + (shared if kind < OWN else 0.0)
        variance += shared_variance if kind < OWN else 0.0
        if model.is_survey:
            variance += noise * noise / math.sqrt(sample.span)
            evidence, centre, spread = count_posterior(
                mean, variance, mean, sample, model.sensitivity, model.specificity
            )
            pull, gain = (centre - mean) / variance, (variance - spread) / variance**2
        else:
            scale = noise * math.exp(sample.log_noise)
            evidence, pull, gain = load_evidence(mean, variance, scale, sample.lower, sample.upper)
            gain = max(gain, 0.0)  # a run of outliers would widen the belief without end
        level, growth = member.level, member.growth
        condition(member, covariances_before(member, middle), pull, gain)
        member.evidence += evidence
        moves[kind, 0] += region.say * (member.level - level)
        moves[kind, 1] += region.say * (member.growth - growth)


@portable
def link(members: Records, own: Record, shared: Record, is_new: bool) -> None:
    """Start the deviations afresh from the region's own level: all, or those that have lost it."""
    for kind in range(OWN):
        member = members[kind]
        if is_new or member.var_level > _LOST_VARIANCE:
            level_sd = math.sqrt(own.var_level)
            restart(member, own.level - shared.level, level_sd, DEVIATIONS[kind, 0])
