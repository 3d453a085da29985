"""A simulated country: regions of unequal size and growth, on a ring.

Each region is a `world` of its own, whose growth is that of the whole plus a lasting difference.
Neighbours swap infections every day, and less so the stricter the measures at either end.
"""

import math
from typing import NamedTuple

import numpy as np

from epiloop.compiling import portable
from epiloop.estimation.records import Floats, Records
from epiloop.settings.simulate import SimulateSettings
from epiloop.simulation.chance import normal, run_stream, uniform
from epiloop.simulation.world import new_world

REGION_STREAMS = 1000
"""A region's stream within a run is this plus its number, which keeps clear of other sources."""

_SIZES, _DIFFERENCES = 100, 101  # sources of chance


class Country(NamedTuple):
    worlds: Records
    people: Floats
    """Shares that add up to 1."""
    tests: Floats
    """For the whole country, by weekday."""
    coupling: float
    stream: int


def new_country(settings: SimulateSettings, policy: str, run: int) -> Country:
    """Every run has its own sizes and differences, which all strategies share."""
    count, stream = settings.regions, run_stream(settings.seed, run)
    sizes, differences = (
        np.array([normal(uniform(stream, source, region)) for region in range(count)])
        for source in (_SIZES, _DIFFERENCES)
    )
    people = np.exp(settings.size_spread * sizes)
    people /= people.sum()
    worlds = np.repeat(new_world(settings, policy), count)
    for name in ("initial_growth", "floor", "ceiling"):
        worlds[name] += settings.growth_spread * (differences - differences.mean())
    return Country(worlds, people, count * worlds["tests"][0], settings.coupling, stream)


@portable
def mix(country: Country, days: Records, now: int, arriving: Floats) -> None:
    """Swap infections between neighbours. Their number in the whole country stays the same."""
    count, people = len(days), country.people
    for region in range(count):
        arriving[region] = 0.0
    for one in range(count):
        other = (one + 1) % count
        rate = country.coupling * math.sqrt(
            _openness(country, days, one, now) * _openness(country, days, other, now)
        )
        gap = (days[other, now].level - days[one, now].level) / (people[one] + people[other])
        arriving[one] += rate * people[other] * gap
        arriving[other] -= rate * people[one] * gap
    for region in range(count):
        days[region, now].level += arriving[region]


@portable
def _openness(country: Country, days: Records, region: int, now: int) -> float:
    """1 at the reopening, and 0 under the strictest measures."""
    world = country.worlds[region]
    reach: float = world.initial_growth - world.floor
    return min(float(days[region, now].target - world.floor) / reach, 1.0) if reach > 0 else 1.0
