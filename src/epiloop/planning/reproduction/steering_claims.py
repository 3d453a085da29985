"""What the paper claims about steering, once growth has been seen."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from epiloop.planning import formulas
from epiloop.planning.reproduction.bench import Bench
from epiloop.planning.reproduction.detection_claims import NO_LEVEL_TRIGGERS
from epiloop.planning.reproduction.figures import ALPHAS, RATES, UNMITIGATED, blind_reopening
from epiloop.planning.reproduction.verdicts import Claim, is_clearly_worse, mean, nearness, promise
from epiloop.simulation.performance import Performance
from epiloop.words import listed, percent

_PAPERS_COSTS = ("first_interval", "health_cost", "economic_cost", "interventions")


def steering_claims(bench: Bench) -> Iterator[Claim]:
    yield from (_settling_constant(bench, certainty) for certainty in (0.5, 0.9))
    yield from _settling(bench)
    yield _best_alpha(bench)
    yield _better_fit(bench)
    yield _more_tests(bench)
    yield from _safety(bench)
    yield from _reopening_levels(bench)


def _settling_constant(bench: Bench, certainty: float) -> Claim:
    def measure(**changes: Any) -> float:
        before, after = bench.first_decisions(
            effect_certainty=certainty, days=40, growth_floor=-1.0, **NO_LEVEL_TRIGGERS, **changes
        )
        return float(-1 / np.log(np.abs(after["growth"] / before["growth"])).mean())

    exact, noisy = measure(alpha=100, tests_per_day=10**8), measure()
    formula = formulas.settling_constant(certainty)
    claim = f"C({certainty}): measures that shrink growth e-fold"
    measured = f"{exact:.2f} with growth known exactly; {noisy:.2f} at α = 3"
    name = f"settling_constant_{certainty}"
    return Claim(name, claim, f"{formula:.2f}", measured, exact, nearness(exact, formula))


def _settling(bench: Bench) -> Iterator[Claim]:
    world, result = bench.world, bench.settled()
    growth, final = world.initial_growth, world.growth_tolerance
    formula = formulas.interventions_to_settle(growth, final, world.effect_certainty)
    count = mean(result, "interventions") - 1
    claim, verdict = "Measures after the reopening until growth settles", nearness(count, formula)
    yield Claim("measures_to_settle", claim, f"{formula:.1f}", f"{count:.1f}", count, verdict)

    first = formulas.detection_days(growth, world.tests_per_day, world.first_level, world.alpha)
    formula, days = formulas.days_to_settle(first, growth, final), mean(result, "days")
    claim, verdict = "Days until growth settles", nearness(days, formula)
    yield Claim("days_to_settle", claim, f"{formula:.0f}", f"{days:.0f}", days, verdict)


def _best_alpha(bench: Bench) -> Claim:
    def best_for(cost: str) -> float:
        return min(ALPHAS, key=lambda alpha: mean(bench.settled(alpha=alpha), cost))

    soonest = best_for("days")
    measured = (
        f"{soonest:g} settles soonest; {best_for('health_cost'):g} has the lowest peak; "
        f"{best_for('interventions'):g} needs the fewest measures"
    )
    verdict = nearness(soonest, 2.5, 3.5)
    return Claim("best_alpha", "The best α", "2.5 to 3.5", measured, soonest, verdict)


def _better_fit(bench: Bench) -> Claim:
    runs = 25 * bench.world.runs  # the gain is small beside the spread between runs
    halves, likelihood = bench.settled(runs=runs), bench.settled(runs=runs, fit_method="ml")
    sooner = 1 - mean(likelihood, "first_interval") / mean(halves, "first_interval")
    worse = any(is_clearly_worse(likelihood, halves, cost) for cost in _PAPERS_COSTS)
    measured = (
        f"{percent(sooner)} sooner; {likelihood.overflow_probability:.1%} above capacity against "
        f"{halves.overflow_probability:.1%}; {mean(likelihood, 'interventions'):.1f} "
        f"interventions against {mean(halves, 'interventions'):.1f}"
    )
    claim = "A full fit does better than the split halves"
    holds = sooner > 0 and not worse
    return Claim(
        "better_fit", claim, "uniformly", measured, sooner, "holds" if holds else "does not hold"
    )


def _more_tests(bench: Bench) -> Claim:
    steps = list(pairwise(bench.settled(tests_per_day=rate) for rate in RATES))
    rising = [
        cost.replace("_", " ")
        for cost in _PAPERS_COSTS
        if any(is_clearly_worse(more, fewer, cost) for fewer, more in steps)
    ]
    measured = f"{len(rising)} of 4 costs rise on the way from 1,500 to 100,000"
    if rising:
        measured += f": {listed(rising)}"
    claim = "Every cost falls with more tests"
    return Claim(
        "more_tests", claim, "always", measured, len(rising), "does not hold" if rising else "holds"
    )


def _safety(bench: Bench) -> Iterator[Claim]:
    cases: dict[str, tuple[str, dict[str, float]]] = {
        "safe_rate": ("15,000 tests a day keep the level below capacity", {}),
        "safe_worst_case": ("Even if growth returns to 23% a day", {"initial_growth": UNMITIGATED}),
    }
    for name, (claim, changes) in cases.items():
        paper = bench.settled(**changes)
        measured = (
            f"{_overflow(paper)} of runs pass it; "
            f"{_overflow(bench.run('paper', **changes))} on measured levels; "
            f"{_overflow(bench.run('risk', **changes))} with risk"
        )
        share = paper.overflow_probability
        yield Claim(name, claim, "always", measured, share, promise(share))

    usual, roomy = bench.settled(), bench.settled(capacity=0.01, tests_per_day=4500)
    share, claim = roomy.overflow_probability, "With a capacity of 1%, 4,500 tests do as well"
    measured = f"{_overflow(roomy)} of runs pass it, against {_overflow(usual)}"
    verdict = nearness(1 - share, 1 - usual.overflow_probability)
    yield Claim("higher_capacity", claim, "the same", measured, share, verdict)


def _reopening_levels(bench: Bench) -> Iterator[Claim]:
    blind = blind_reopening(bench)
    late = bench.run("symptomatic", **blind)
    early = bench.run("symptomatic", **blind | {"initial_level": bench.world.first_level})
    worst = bench.run("symptomatic", initial_growth=UNMITIGATED, **blind)
    days = formulas.lockdown_days_saved(bench.world.lockdown_growth)
    claim = f"Without random tests, reopening is safe only at i**, {days:.0f} days after i*"
    measured = (
        f"{_overflow(late)} of runs pass capacity from i**, {_overflow(early)} from i*; "
        f"{_overflow(worst)} from i** at 23% a day"
    )
    share = late.overflow_probability
    yield Claim("blind_level", claim, "i** = capacity / 20", measured, share, promise(share))


def _overflow(result: Performance) -> str:
    return percent(result.overflow_probability)
