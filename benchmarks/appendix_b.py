"""The paper's Appendix B as a plain Python loop, sharing no code with epiloop.

It is the baseline of the speed benchmark, and the tests hold `paper-oracle` to it run by run.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

REFERENCE = 0.0007
K_MIN, K_LOW, K_HIGH = 0.005, -0.1, 0.23
I_LOW, I_HIGH, T_MIN = 0.2, 3.0, 3
LAST_DAY = 1000


class Outcome(NamedTuple):
    first_interval: int | None
    health_cost: float
    economic_cost: float
    interventions: int
    days: int


def estimate(counts: list[int]) -> tuple[float, float]:
    half = len(counts) // 2
    early, late = sum(counts[:half]), sum(counts[-half:])
    middle = counts[half] if len(counts) % 2 else 0
    n1, n2 = early + middle, late + middle
    if n1 * n2 == 0:
        return 0.0, 1000.0
    variance = late / n2**2 + early / n1**2 + middle * (1 / n2 - 1 / n1) ** 2
    return math.log(n2 / n1) / half, math.sqrt(variance) / half


def run(
    normal: Callable[[int], float],
    uniform: Callable[[int], float],
    *,
    alpha: float = 3.0,
    tests_per_day: int = 15_000,
    initial_growth: float = 0.1,
    effect_certainty: float = 0.5,
) -> Outcome:
    """`normal` gives the draw of a day, and `uniform` that of the n-th measure from 0."""

    def draw(level: float, day: int) -> int:
        mean = level * tests_per_day
        return max(round(mean + math.sqrt(mean) * normal(day)), 0)

    level, growth, growth_yesterday = REFERENCE, initial_growth, initial_growth
    counts, first_day = [draw(level, 1)], 1
    first_interval, health, economic, interventions, fitted = None, 1.0, 0.0, 1, math.inf
    for day in range(2, LAST_DAY + 1):
        level *= math.exp(growth_yesterday)
        health = max(health, level / REFERENCE)
        economic -= growth
        counts.append(draw(level, day))
        change = None
        if day == first_day:
            pass
        elif level / REFERENCE < I_LOW and day - first_day >= T_MIN:
            change = uniform(interventions - 1) * initial_growth
        elif level / REFERENCE > I_HIGH and day - first_day >= T_MIN:
            change = -(1 + uniform(interventions - 1)) / 2 * K_HIGH
        elif I_LOW < level / REFERENCE < I_HIGH:
            fitted, error = estimate(counts)
            if abs(fitted) > K_MIN and abs(fitted) > alpha * error:
                reach = 1 / effect_certainty - effect_certainty
                change = -(effect_certainty + uniform(interventions - 1) * reach) * fitted
        growth_yesterday = growth
        if change is not None:
            growth = min(max(growth + change, K_LOW), K_HIGH)
            first_interval = first_interval or day
            interventions, first_day, counts = interventions + 1, day + 1, []
        if abs(fitted) < K_MIN and growth < K_MIN and day + 1 - first_day > 10:
            break
    return Outcome(first_interval, health, economic, interventions, day)
