import tracemalloc
from functools import reduce
from operator import add

import pytest

from epiloop.errors import SettingError
from epiloop.settings.world import WorldSettings
from epiloop.simulation.runs import blocks, run_block
from epiloop.simulation.workers import run_policy
from tests.simulation.worlds import days_of, performance


@pytest.mark.parametrize("policy", ["risk", "paper", "paper-oracle", "symptomatic"])
def test_the_seed_decides_every_digit_and_the_workers_none(policy):
    def result(**options):
        return performance(policy, runs=760, days=20, **options)

    assert result(workers=1) == result(workers=3) != result(seed=1)


@pytest.mark.parametrize("policy", ["risk", "paper", "paper-oracle"])
def test_a_run_owes_nothing_to_the_one_before_it(policy):
    options = {"result_delay": 2, "days": 60}
    alone = [days_of(policy, run, **options)[-60:]["level"].mean() for run in range(5)]
    together = performance(policy, runs=5, **options).mean_prevalence.mean
    assert together == pytest.approx(sum(alone) / 5, rel=1e-12)


def test_blocks_add_up_to_the_whole():
    settings = WorldSettings(runs=601)
    tallies = [run_block(settings, "paper-oracle", *block) for block in blocks(601)]
    assert reduce(add, tallies).performance() == run_policy(settings, "paper-oracle")


def test_memory_does_not_grow_with_the_runs():
    def peak(runs):
        tracemalloc.start()
        performance("paper-oracle", runs=runs, days=2, workers=1)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    peak(1)
    assert peak(100_000) < 2 * peak(2000)


def test_progress_rises_to_the_total():
    calls = []
    run_policy(WorldSettings(runs=3100, days=2), "paper-oracle", lambda *call: calls.append(call))
    assert calls == sorted(set(calls))
    assert calls[-1] == (3100, 3100)


def test_an_unknown_policy_is_refused():
    with pytest.raises(SettingError, match="one of risk, paper"):
        performance("riks")
