"""What the paper claims about how soon growth is seen."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from epiloop.estimation.records import TIGHTEN
from epiloop.planning import formulas
from epiloop.planning.reproduction.bench import Bench
from epiloop.planning.reproduction.figures import UNMITIGATED, blind_reopening
from epiloop.planning.reproduction.verdicts import Claim, mean, nearness, promise
from epiloop.words import percent

NO_LEVEL_TRIGGERS = {"low_level": 0.0, "high_level": 1e9}
"""The laws are about the growth test. The level triggers would cut long intervals short."""


def detection_claims(bench: Bench) -> Iterator[Claim]:
    yield from _laws(bench)
    yield from _worst_case(bench)
    yield _fewest_tests(bench)
    yield _false_alarms(bench)


def _laws(bench: Bench) -> Iterator[Claim]:
    world = bench.world
    days = mean(bench.settled(), "first_interval")
    formula = formulas.detection_days(
        world.initial_growth, world.tests_per_day, world.first_level, world.alpha
    )
    claim = "Days to detect growth of 10% a day with 15,000 tests"
    verdict = nearness(days, formula)
    yield Claim("first_interval", claim, f"{formula:.1f}", f"{days:.1f}", days, verdict)

    constant = days * math.cbrt(world.initial_growth**2 * world.tests_per_day)
    claim, verdict = "The constant C in Δt₁ = C / (k² r)^(1/3)", nearness(constant, 30, 40)
    yield Claim("constant", claim, "30 to 40", f"{constant:.0f} at α = 3", constant, verdict)

    power = _power(bench, "tests_per_day", (3000, 7700, 15_000, 30_000, 100_000))
    claim = "That time goes as a power of the tests a day, r"
    measured = f"{power:.2f}, from 3,000 to 100,000 tests"
    yield Claim("tests_law", claim, "-1/3", measured, power, nearness(power, -1 / 3))

    power = _power(bench, "initial_growth", (0.02, 0.04, 0.07, 0.1, 0.15, UNMITIGATED))
    claim, measured = "And as a power of growth, k", f"{power:.2f}, from 2% to 23% a day"
    yield Claim("growth_law", claim, "-2/3", measured, power, nearness(power, -2 / 3))


def _power(bench: Bench, setting: str, values: Sequence[float]) -> float:
    results = [bench.run(**{setting: value}, **NO_LEVEL_TRIGGERS) for value in values]
    days = [mean(result, "first_interval") for result in results]
    return float(np.polyfit(np.log(values), np.log(days), 1)[0])


def _worst_case(bench: Bench) -> Iterator[Claim]:
    worst = {"initial_growth": UNMITIGATED, "days": 30}
    hasty = mean(bench.run(alpha=1, **worst), "first_interval")
    careful = mean(bench.run(**worst), "first_interval")
    claim = "Days to detect growth of 23% a day"
    measured = f"{hasty:.1f} at α = 1; {careful:.1f} at α = 3"
    yield Claim("worst_case_days", claim, "3 to 4", measured, hasty, nearness(hasty, 3, 4))

    rises = bench.first_decisions(alpha=1, **worst)[1]["level"] / bench.world.first_level
    rise, claim = float(rises.mean()), "The level's rise by then, at α = 1"
    measured = f"{rise:.1f}-fold; over 3-fold in {percent(np.mean(rises > 3))} of runs"
    yield Claim("worst_case_rise", claim, "2- to 3-fold", measured, rise, nearness(rise, 2, 3))

    blind = blind_reopening(bench)
    decided, next_days = bench.first_decisions("symptomatic", **worst, **blind)
    rise = float(next_days["level"].mean() / blind["initial_level"])
    claim, verdict = "The same rise without random tests", nearness(rise, 10, 30)
    yield Claim("blind_rise", claim, "10- to 30-fold", f"{rise:.0f}-fold", rise, verdict)

    gain = float(decided["number"].mean()) / hasty
    claim, verdict = "Random tests react this many times faster", nearness(gain, 4, 5)
    yield Claim("reaction_gain", claim, "4 to 5", f"{gain:.1f}", gain, verdict)


def _fewest_tests(bench: Bench) -> Claim:
    world = bench.world
    fewest = round(formulas.fewest_tests(world.initial_growth, world.first_level, world.alpha))
    _, next_days = bench.first_decisions(tests_per_day=fewest, days=60, **NO_LEVEL_TRIGGERS)
    rises = next_days["level"] / world.first_level
    rise = float(rises.mean())
    claim = f"The level's rise until detection with the fewest tests, {fewest:,}"
    measured = f"{rise:.1f}-fold; over 4-fold in {percent(np.mean(rises > 4))} of runs"
    return Claim("fewest_tests", claim, "4-fold", measured, rise, nearness(rise, 4))


def _false_alarms(bench: Bench) -> Claim:
    decided, _ = bench.first_decisions(initial_growth=0.0, days=91)
    share = int(np.sum(decided["action"] == TIGHTEN)) / bench.traced_runs
    one_look = 1 - formulas.confidence(bench.world.alpha)
    claim = "At α = 3 a flat epidemic is hardly ever taken to grow"
    measured = f"{percent(share)} of runs, in 90 daily looks"
    paper = f"{percent(one_look)} for one look"
    return Claim("false_alarms", claim, paper, measured, share, promise(share))
