"""A day of pooling, which `advise` and the regional closed loop both run.

After each region's own filter has had its day: `begin_day`, then `end_day`. Beliefs are held by
region and day, and `where` gives the region of each of today's events or samples.
"""

import math

import numpy as np
from numpy.typing import NDArray

from epiloop.compiling import kernel, portable
from epiloop.estimation.filter import advance, observe
from epiloop.estimation.gaussian import blend
from epiloop.estimation.interventions import intervene
from epiloop.estimation.records import HOLD, Record, Records
from epiloop.estimation.regional.borrowing import borrow
from epiloop.estimation.regional.deviations import advance_deviations, link, observe_deviations
from epiloop.estimation.regional.kinship import add_evidence, weigh_kinship
from epiloop.estimation.regional.pool_measures import note_event, take_measures
from epiloop.estimation.regional.pool_state import OWN, Pool
from epiloop.estimation.regional.shared_sample import read_sample, write_sample
from epiloop.estimation.sufficiency import has_enough_data

Indices = NDArray[np.int64]

_LEAST_SIGNAL = 0.5  # recent positives or quantified samples, for an offset to be known
_SAY_KEPT_A_DAY = 0.9


@portable
def begin_day(pool: Pool, own: Records, day: int, events: Records, where: Indices) -> None:
    """Take in the events that are in force from today, and let a day pass."""
    if events.size:
        step, variance = _take_events(pool, own, day, events, where)
        if variance > 0 or step != 0:
            intervene(pool.trend[0], HOLD, step, math.sqrt(variance))
    _advance_regions(pool.regions, pool.members, pool.model[0]["response"])
    advance(pool.trend[0])


@portable
def end_day(
    pool: Pool, own: Records, day: int, samples: Records, where: Indices, pooled: Records
) -> bool:
    """Take in today's samples and write the pooled beliefs. False if none could borrow."""
    expected = pool.trend[0]["belief"]["level"]
    if _read_samples(pool, own, day, samples, where):
        observe(pool.trend[0], pool.sample[0])
    _observe_regions(pool, own, day, samples, where, expected)
    _link_regions(pool.regions, pool.members, own, day, pool.trend[0]["belief"])
    weigh_kinship(pool.regions, pool.members, pool.fits, pool.kinship)
    return _write_beliefs(pool, own, day, pooled)


@kernel
def _take_events(
    pool: Pool, own: Records, day: int, events: Records, where: Indices
) -> tuple[float, float]:
    regions, members, model = pool.regions, pool.members, pool.model[0]
    for event in range(events.size):
        index = where[event]
        note_event(regions[index], events[event], own[index, day - 1], model.effect_certainty)
    return take_measures(regions, members)


@kernel
def _advance_regions(regions: Records, members: Records, response: float) -> None:
    for index in range(regions.size):
        region = regions[index]
        region.precision = region.score = 0.0
        region.is_sampled = False
        for kind in range(OWN + 1):
            member = members[index, kind]
            member.evidence = member.kept_level = member.kept_growth = 0.0
        if region.is_linked:
            advance_deviations(region, members[index], response)


@portable
def _can_link(own: Record) -> bool:
    return bool(own.recent_signal >= _LEAST_SIGNAL)


@kernel
def _read_samples(pool: Pool, own: Records, day: int, samples: Records, where: Indices) -> bool:
    trend, shared = pool.trend[0], pool.sample[0]
    spans = count = 0.0
    for number in range(samples.size):
        region, belief = pool.regions[where[number]], own[where[number], day]
        if region.is_linked:
            read_sample(region, samples[number], belief, trend, pool.model[0])
        elif not trend.started and _can_link(belief):
            region.precision = 1.0 / belief.var_level  # the founders fix the shared level
        else:
            continue
        spans += region.precision * samples[number].span
        count += region.precision
    shared.span = max(np.rint(spans / (count + 1e-300)), 1.0)
    return write_sample(pool.regions, trend, shared)


@kernel
def _observe_regions(
    pool: Pool, own: Records, day: int, samples: Records, where: Indices, expected: float
) -> None:
    regions, members, trend = pool.regions, pool.members, pool.trend[0]
    precision = everyone = 0.0
    for region in regions:
        precision += region.precision
    for region in regions:
        region.say = _SAY_KEPT_A_DAY * region.say + region.precision + 1e-9
        everyone += region.say * region.is_linked
        # From here on, what the region still says after the shared trend has moved.
        kept = 1.0 / (1.0 + precision * trend.belief.noise**2) if trend.is_survey else 1.0
        region.score = kept * (region.score - region.precision * (trend.belief.level - expected))
        region.precision *= kept
    moves = pool.moves
    for kind in range(OWN + 1):
        moves[kind, 0] = moves[kind, 1] = 0.0
    for number in range(samples.size):
        index = where[number]
        region, noise = regions[index], own[index, day].noise
        region.is_sampled = True
        if region.is_linked:
            observe_deviations(
                region, members[index], samples[number], noise, trend, pool.model[0], moves
            )
    # What all deviations did together belongs to the shared trend.
    for index in range(regions.size):
        if regions[index].is_linked:
            for kind in range(OWN):
                members[index, kind].level -= moves[kind, 0] / everyone
                members[index, kind].growth -= moves[kind, 1] / everyone


@kernel
def _link_regions(regions: Records, banks: Records, own: Records, day: int, shared: Record) -> None:
    for index in range(regions.size):
        region, members, belief = regions[index], banks[index], own[index, day]
        if not _can_link(belief):
            region.is_linked = False
        elif region.is_sampled:
            add_evidence(members)
            link(members, belief, shared, not region.is_linked)
            region.is_linked = True
        if region.is_linked:
            blend(members[OWN], belief, 1.0)


@kernel
def _write_beliefs(pool: Pool, own: Records, day: int, pooled: Records) -> bool:
    trend, lenders = pool.trend[0], 0
    for index in range(pool.regions.size):
        lenders += pool.regions[index].is_linked and own[index, day].days_overdue <= 0
    for index in range(pool.regions.size):
        belief = own[index, day]
        pooled[index, day] = belief
        is_linked = pool.regions[index].is_linked
        if lenders > 1 and is_linked and has_enough_data(belief, trend.is_survey):
            borrow(pooled[index, day], belief, pool.members[index], trend.belief)
    return lenders > 1
