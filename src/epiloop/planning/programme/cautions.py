"""What a planner should know before relying on a plan."""

import math
from collections.abc import Iterator

from epiloop.planning.programme.designs import Accuracy
from epiloop.settings.plan import PlanSettings
from epiloop.settings.world import WorldSettings
from epiloop.words import chance_text, counted, percent, significant

_FEW_INFECTED = 100
_MANY_POSITIVES = 100  # a day: their sampling noise is then under 10%
_OFTEN_DAYS = 14  # about as long as a case tests positive


def cautions(
    settings: PlanSettings, world: WorldSettings, test: Accuracy, answer: int | None, runs: int
) -> Iterator[str]:
    yield from _assumed(settings, world)
    if runs > settings.runs and "runs" in settings.model_fields_set:
        yield f"--runs was raised to {runs:,}, as fewer cannot show a risk this low."
    if test.false_positive_share > 0.5:
        yield (
            f"At the working level, {chance_text(test.false_positive_share)} of positives are "
            "false. The plan holds only if the specificity is known exactly and never drifts. "
            "Confirm positives with a second test."
        )
    infected = world.first_level * settings.population
    if infected < _FEW_INFECTED:
        yield (
            f"At the reopening only about {significant(infected)} people are infected. One "
            "outbreak can then outrun the smooth growth that is simulated, so the real risk "
            "may be higher."
        )
    if answer and answer * _OFTEN_DAYS > settings.population:
        every = settings.population / answer
        yield (
            f"This tests each person about every {counted(every, 'day')}, so give draw "
            f"--rest-days {int(every) - 1} or less. The same cases are then found again, and "
            "isolating them slows growth. Neither is simulated."
        )
    if (
        answer
        and answer * world.first_level > _MANY_POSITIVES * test.tests_factor
        and (not world.day_noise)
    ):
        yield (
            "So many tests help only if every day's sample is equally representative. "
            "Try --day-noise 0.1, and slower --initial-growth."
        )
    if world.first_level >= world.capacity:
        yield "--initial-level is not below capacity, so the runs pass it from the start."
    if world.initial_growth * world.days < math.log(world.capacity / world.first_level):
        yield (
            f"At this growth the level does not reach capacity within {counted(world.days, 'day')}"
            ", even with no measures. Plan for a faster --initial-growth or more --days."
        )


def _assumed(settings: PlanSettings, world: WorldSettings) -> Iterator[str]:
    given = settings.model_fields_set
    if settings.capacity is None and settings.icu_beds is None:
        yield (
            f"The capacity of {percent(world.capacity)} is that of Switzerland in 2020. "
            "Give your own --capacity or --icu-beds."
        )
    if "population" not in given:
        yield f"The population is taken to be {settings.population:,}. Give your own --population."
    if "response_lag" not in given:
        yield (
            "Measures are taken to act at once, as in the paper. Real ones take days and call for "
            "more tests: try --response-lag 5, which advise assumes."
        )
