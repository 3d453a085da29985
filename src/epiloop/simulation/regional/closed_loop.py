"""The order of a simulated day in a country: spread, mix, sample, decide, take effect."""

import math
from typing import NamedTuple

import numpy as np

from epiloop.compiling import kernel, portable
from epiloop.control.paper_rule import HIGH_LEVEL, LOW_LEVEL, NO_TRIGGER
from epiloop.control.regional.sampling_shares import share_tests
from epiloop.control.rule import HIGH_LEVEL_TRIGGER, LOW_LEVEL_TRIGGER
from epiloop.estimation.records import HOLD, Floats, Record, Records
from epiloop.simulation.chance import EFFECTS, stream, uniform
from epiloop.simulation.effects import real_effect
from epiloop.simulation.performance import score
from epiloop.simulation.regional.country import REGION_STREAMS, Country, mix
from epiloop.simulation.regional.steering import (
    Steering,
    advise_regions,
    make_global,
    take_in_measures,
    take_in_samples,
)
from epiloop.simulation.world import lockdown_day, spread, take_samples


class Choices(NamedTuple):
    is_global: bool
    advises_shares: bool
    test_floor: float
    shares: Floats
    """Of today's tests."""


@kernel
def run_country(
    country: Country, steering: Steering, choices: Choices, days: Records, scores: Floats
) -> None:
    """Fill in `days` by region and day, and a row of `scores` a region."""
    count, opening = len(days), country.worlds[0].lockdown_days
    targets, arriving, measures = np.empty(count), np.empty(count), np.zeros(count)
    for now in range(days.shape[1]):
        for region in range(count):
            world, today = country.worlds[region], days[region, now]
            if now <= opening:
                lockdown_day(world, today, now - opening + 1)
            else:
                spread(world, _luck(country, region), days[region, now - 1], today, targets[region])
        if now > opening:
            mix(country, days, now, arriving)
        _sample(country, choices.shares, days, now)
        take_in_measures(steering, days, now)
        take_in_samples(steering, days, now)
        if now >= opening:
            advise_regions(steering, now)
            if choices.is_global:
                make_global(steering)
        for region in range(count):
            today = days[region, now]
            _record(steering.verdicts[region + 1], steering.used[region, now], today)
            targets[region] = today.target
            if today.action != HOLD:
                key = country.stream if choices.is_global else _luck(country, region)
                luck = uniform(key, EFFECTS, int(measures[region]))
                certainty = country.worlds[region].effect_certainty
                targets[region] += real_effect(luck, today.aimed, today.trigger, certainty)
                measures[region] += 1
        if choices.advises_shares:
            beliefs = steering.used[:, now]
            share_tests(
                steering.rules[0], beliefs, country.people, choices.test_floor, choices.shares
            )
    for region in range(count):
        score(days[region, opening:], country.worlds[region].capacity, False, scores[region])


@portable
def _luck(country: Country, region: int) -> int:
    return stream(country.stream, REGION_STREAMS + region)


@portable
def _sample(country: Country, shares: Floats, days: Records, now: int) -> None:
    for region in range(len(days)):
        world, today = country.worlds[region], days[region, now]
        weekday = (today.number - 1) % 7
        world.tests[weekday] = np.rint(country.tests[weekday] * shares[region])
        take_samples(world, _luck(country, region), today)


@portable
def _record(verdict: Record, belief: Record, today: Record) -> None:
    today.action, today.aimed, today.trigger = verdict.action, verdict.growth_change, NO_TRIGGER
    if verdict.why == LOW_LEVEL_TRIGGER and not verdict.is_overruled:
        today.trigger = LOW_LEVEL
    elif verdict.why == HIGH_LEVEL_TRIGGER and not verdict.is_overruled:
        today.trigger = HIGH_LEVEL
    today.estimate = math.nan if math.isnan(belief.level) else belief.growth
    today.estimate_sd = math.sqrt(belief.var_growth)
