"""The regional controller: the filters, pool, rule, strategy and test shares that `advise` runs."""

import math
from typing import NamedTuple

import numpy as np

from epiloop.compiling import portable
from epiloop.control.decision import decide
from epiloop.control.regional.strategy import LAGS, VERDICT, hot_spot_bar, settle
from epiloop.control.rule import STEADY, new_rule
from epiloop.estimation.filter import advance
from epiloop.estimation.interventions import intervene
from epiloop.estimation.records import BELIEF, EVENT, HOLD, RELAX, SAMPLE, TIGHTEN, Records
from epiloop.estimation.regional.pool import Indices, begin_day, end_day
from epiloop.estimation.regional.pool_state import Pool, new_pool
from epiloop.settings.simulate import SimulateSettings
from epiloop.simulation.steering import believed_filter, read_sample

_LEADING = math.log(3.0)  # regions this near the highest level have a say in relaxing everywhere


class Steering(NamedTuple):
    """A run's controller. In `lagged` and `verdicts` the whole comes before the regions."""

    rules: Records
    bar: float
    filters: Records
    pool: Pool
    own: Records
    pooled: Records
    used: Records
    """One of those two: the beliefs by region and day that decisions rest on."""
    shared: Records
    """The shared trend by day, which stands for the whole."""
    lagged: Records
    verdicts: Records
    events: Records
    samples: Records
    where: Indices


def new_steering(settings: SimulateSettings, policy: str, days: int) -> Steering:
    count, is_survey = settings.regions, settings.signal == "survey"
    fresh = believed_filter(settings)
    own, pooled = np.zeros((2, count, days), BELIEF)
    samples = np.zeros(count, SAMPLE)
    samples["span"] = samples["pool_size"] = 1
    return Steering(
        rules=new_rule(settings, policy, is_survey=is_survey, response_lag=settings.believed_lag),
        bar=hot_spot_bar(count),
        filters=np.repeat(fresh, count),
        pool=new_pool(fresh, count),
        own=own,
        pooled=pooled,
        used=pooled if settings.pooling else own,
        shared=np.zeros(days, BELIEF),
        lagged=np.zeros((count + 1, len(LAGS)), BELIEF),
        verdicts=np.zeros(count + 1, VERDICT),
        events=np.zeros(count, EVENT),
        samples=samples,
        where=np.zeros(count, np.int64),
    )


@portable
def take_in_measures(steering: Steering, days: Records, now: int) -> None:
    """Begin a day, under the measures that were decided yesterday."""
    count = 0
    for region in range(len(days)):
        event = steering.events[count]
        event.action, event.change, event.change_sd = HOLD, math.nan, math.nan
        if days[region, now].number == 1:
            event.action = RELAX  # the reopening, of unknown size
        elif now > 0:
            event.action, event.change = days[region, now - 1].action, days[region, now - 1].aimed
        if event.action != HOLD:
            intervene(steering.filters[region], event.action, event.change, event.change_sd)
            steering.where[count] = region
            count += 1
        advance(steering.filters[region])
    begin_day(steering.pool, steering.own, now, steering.events[:count], steering.where)


@portable
def take_in_samples(steering: Steering, days: Records, now: int) -> None:
    count = 0
    for region in range(len(days)):
        bank, day, sample = steering.filters[region], days[region, now], steering.samples[count]
        if read_sample(bank, day, sample):
            steering.where[count] = region
            count += 1
        steering.own[region, now] = bank.belief
    samples = steering.samples[:count]
    end_day(steering.pool, steering.own, now, samples, steering.where, steering.pooled)
    steering.shared[now] = steering.pool.trend[0].belief


@portable
def advise_regions(steering: Steering, now: int) -> None:
    """Write each region's verdict."""
    rule, lagged, verdicts = steering.rules[0], steering.lagged, steering.verdicts
    for index in range(len(verdicts)):
        beliefs = steering.used[index - 1] if index else steering.shared
        for lag in range(len(LAGS)):
            lagged[index, lag] = beliefs[max(now - LAGS[lag], 0)]
            if now < LAGS[lag]:
                lagged[index, lag].level = math.nan
        if index:
            decision, verdict = decide(rule, beliefs, now), verdicts[index]
            verdict.action, verdict.why = decision.action, decision.why
            verdict.growth_change = decision.growth_change
    settle(rule, lagged, steering.bar, verdicts)


@portable
def make_global(steering: Steering) -> None:
    """One decision for all: the most cautious among the regions at risk and the highest ones."""
    verdicts, lagged = steering.verdicts, steering.lagged
    highest = -math.inf
    for index in range(1, len(verdicts)):
        if lagged[index, 0].level > highest:
            highest = lagged[index, 0].level
    action, change, why = HOLD, math.inf, STEADY
    for index in range(1, len(verdicts)):
        verdict = verdicts[index]
        has_say = verdict.action == TIGHTEN or lagged[index, 0].level > highest - _LEADING
        if has_say and verdict.growth_change < change:
            action, change = verdict.action, verdict.growth_change
            why = STEADY if verdict.is_overruled else verdict.why
    for verdict in verdicts:
        verdict.action, verdict.why, verdict.is_overruled = action, why, False
        verdict.growth_change = 0.0 if action == HOLD else change
