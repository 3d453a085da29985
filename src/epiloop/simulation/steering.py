"""The controller inside the simulated world: the filter and the rule that `advise` runs.

It sees the samples that have come back and the measures that it asked for, and nothing else.
"""

import math
from typing import NamedTuple

import numpy as np

from epiloop.compiling import kernel
from epiloop.control.decision import decide
from epiloop.control.paper_rule import HIGH_LEVEL, LOW_LEVEL
from epiloop.control.rule import HIGH_LEVEL_TRIGGER, LOW_LEVEL_TRIGGER, new_rule
from epiloop.estimation.bank import filter_for
from epiloop.estimation.filter import advance, observe
from epiloop.estimation.interventions import intervene
from epiloop.estimation.records import BELIEF, HOLD, RELAX, SAMPLE, Record, Records
from epiloop.settings.world import WorldSettings

_FRESH, _INFORMED, _AHEAD = range(3)


class Steering(NamedTuple):
    """A controller's constants and working memory. Each thread needs its own."""

    rules: Records
    filters: Records
    """One that has seen nothing, one at the last result, and one carried on from it to today."""
    beliefs: Records
    samples: Records


def believed_filter(settings: WorldSettings) -> Records:
    """A fresh filter, with the lag that the controller believes in."""
    believed = settings.model_copy(update={"response_lag": settings.believed_lag})
    return filter_for(believed, settings.signal == "survey")


def new_steering(settings: WorldSettings, policy: str, days: int) -> Steering:
    is_survey, lag = settings.signal == "survey", settings.believed_lag
    samples = np.zeros(1, SAMPLE)
    samples["span"] = samples["pool_size"] = 1
    return Steering(
        new_rule(settings, policy, is_survey=is_survey, response_lag=lag),
        np.repeat(believed_filter(settings), 3),
        np.zeros(days, BELIEF),
        samples,
    )


@kernel
def steer(steering: Steering, days: Records, now: int, result_delay: int) -> None:
    """Take in the result that comes back today, and once open write today's decision."""
    rules, filters, beliefs, samples = steering
    if now == 0:
        filters[_INFORMED] = filters[_FRESH]
    seen = now - result_delay
    if seen >= 0:
        _begin_day(filters[_INFORMED], days, seen)
        read_sample(filters[_INFORMED], days[seen], samples[0])
        beliefs[seen] = filters[_INFORMED].belief
    today = days[now]
    if today.number < 1:
        return
    if result_delay > 0:
        filters[_AHEAD] = filters[_INFORMED]
        for unseen in range(max(seen + 1, 0), now + 1):
            _begin_day(filters[_AHEAD], days, unseen)
            beliefs[unseen] = filters[_AHEAD].belief
    decision = decide(rules[0], beliefs, now)
    today.action, today.aimed = decision.action, decision.growth_change
    if not math.isnan(beliefs[now].level):
        today.estimate, today.estimate_sd = beliefs[now].growth, math.sqrt(beliefs[now].var_growth)
    if decision.why == LOW_LEVEL_TRIGGER:
        today.trigger = LOW_LEVEL
    elif decision.why == HIGH_LEVEL_TRIGGER:
        today.trigger = HIGH_LEVEL


@kernel
def _begin_day(bank: Record, days: Records, index: int) -> None:
    action, aimed = HOLD, math.nan
    if days[index].number == 1:
        action = RELAX  # the reopening, of unknown size
    elif index > 0:
        action, aimed = days[index - 1].action, days[index - 1].aimed
    if action != HOLD:
        intervene(bank, action, aimed, math.nan)
    advance(bank)


@kernel
def read_sample(bank: Record, day: Record, sample: Record) -> bool:
    """Take in the day's sample, by way of `sample`. False if it had none."""
    if not (day.tests > 0 or day.value > 0):
        return False
    sample.tests, sample.positives = day.tests, day.positives
    sample.lower = sample.upper = 0.0 if bank.is_survey else math.log(day.value)
    observe(bank, sample)
    return True
