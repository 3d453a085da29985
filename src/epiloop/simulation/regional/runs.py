"""Runs of a country, in blocks that give the same numbers wherever they are computed."""

from dataclasses import dataclass

import numpy as np

from epiloop.errors import SettingError
from epiloop.estimation.records import Floats, Records
from epiloop.settings.simulate import SimulateSettings
from epiloop.simulation.performance import SCORES
from epiloop.simulation.regional.closed_loop import Choices, run_country
from epiloop.simulation.regional.country import new_country
from epiloop.simulation.regional.performance import RegionalTally, country_scores
from epiloop.simulation.regional.steering import new_steering
from epiloop.simulation.world import DAY

_USUAL_RUNS = 500


@dataclass(frozen=True)
class CountryRun:
    days: Records
    """DAY records by region and day, from the lockdown on."""
    people: Floats
    scores: Floats


def by_strategy(settings: SimulateSettings) -> list[SimulateSettings]:
    """The settings for each strategy alone, checked."""
    for policy in settings.policy:
        if policy not in ("risk", "paper"):
            raise SettingError(f"--policy {policy} steers one region. Use risk or paper.")
    if settings.until_settled:
        raise SettingError(
            "--until-settled needs one region, as many never all settle. Use --days."
        )
    if settings.result_delay:
        raise SettingError("--result-delay needs one region. Leave it out, or --regions.")
    runs = settings.runs if "runs" in settings.model_fields_set else _USUAL_RUNS
    return [settings.changed(strategy=strategy, runs=runs) for strategy in settings.strategy]


def run_regional_block(
    settings: SimulateSettings, policy: str, first_run: int, count: int
) -> RegionalTally:
    """A pure function of its arguments, for the settings' first strategy."""
    runs = range(first_run, first_run + count)
    scores = np.array([run_one(settings, policy, run).scores for run in runs])
    return RegionalTally.of(policy, settings.strategy[0], settings.regions, scores)


def run_one(settings: SimulateSettings, policy: str, run: int) -> CountryRun:
    count, is_global = settings.regions, settings.strategy[0] == "global"
    country = new_country(settings, policy, run)
    is_by_people = settings.test_shares == "population"
    choices = Choices(
        is_global=is_global,
        advises_shares=settings.test_shares == "advised",
        test_floor=settings.test_floor,
        shares=country.people.copy() if is_by_people else np.full(count, 1 / count),
    )
    days = np.zeros((count, settings.lockdown_days + settings.days), DAY)
    scores = np.empty((count, len(SCORES)))
    run_country(country, new_steering(settings, policy, days.shape[1]), choices, days, scores)
    open_days = days[:, settings.lockdown_days :]
    whole = country_scores(open_days, scores, country.people, settings.capacity, is_global)
    return CountryRun(days, country.people, whole)
