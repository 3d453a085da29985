"""The order of a simulated day, for every policy: spread, sample, decide, take effect.

A policy is passed in one of three arguments, the others being None. Numba then compiles only the
branch in use.
"""

import math

from epiloop.compiling import kernel
from epiloop.control.paper_rule import NO_TRIGGER
from epiloop.estimation.records import HOLD, RELAX, Floats, Record, Records
from epiloop.simulation.chance import EFFECTS, run_stream, uniform
from epiloop.simulation.effects import effect_factor, real_effect
from epiloop.simulation.oracle import Oracle, consult
from epiloop.simulation.performance import score
from epiloop.simulation.steering import Steering, steer
from epiloop.simulation.symptomatic import SymptomRule, symptom_action
from epiloop.simulation.world import lockdown_day, spread, take_samples


@kernel
def run_many(
    worlds: Records,
    first_run: int,
    days: Records,
    scores: Floats,
    oracle: Oracle | None,
    symptoms: SymptomRule | None,
    steering: Steering | None,
) -> int:
    """Fill a row of `scores` a run. The last run's days stay in `days`; return how many."""
    world, opening, now = worlds[0], worlds[0].lockdown_days, 0
    for row in range(len(scores)):
        run = run_stream(world.seed, first_run + row)
        measures, since, target = 0, opening, world.initial_growth
        estimate, settled = math.nan, False
        for now in range(len(days)):
            today = days[now]
            if now <= opening:
                lockdown_day(world, today, now - opening + 1)
            else:
                spread(world, run, days[now - 1], today, target)
            take_samples(world, run, today)

            today.action, today.trigger = HOLD, NO_TRIGGER
            today.aimed, today.estimate, today.estimate_sd = 0.0, math.nan, math.nan
            if oracle is not None:
                consult(oracle, today, now, since, world.result_delay)
            if symptoms is not None and now >= opening:
                today.action = symptom_action(symptoms, run, days, now, measures % 2 == 0)
            if steering is not None:
                steer(steering, days, now, world.result_delay)

            target = today.target
            if today.action != HOLD:
                luck = uniform(run, EFFECTS, measures)
                if symptoms is None:
                    target += real_effect(luck, today.aimed, today.trigger, world.effect_certainty)
                else:
                    regime = (
                        world.initial_growth if today.action == RELAX else world.lockdown_growth
                    )
                    today.aimed = regime - target
                    target = regime * effect_factor(luck, world.effect_certainty)
                measures, since = measures + 1, now + 1
            estimate = estimate if math.isnan(today.estimate) else today.estimate
            if world.until_settled and now + 1 - since > world.settle_days:
                settled = _has_settled(world, estimate, max(target, today.growth))
                if settled:
                    break
        score(days[opening : now + 1], world.capacity, settled, scores[row])
    return now + 1


@kernel
def _has_settled(world: Record, estimate: float, growth: float) -> bool:
    """The paper's exit. It reads the true growth, so it ends a run but informs no policy."""
    highest = world.kappa_plus + world.growth_tolerance
    return bool(
        world.kappa_minus - world.growth_tolerance < estimate < highest and growth < highest
    )
