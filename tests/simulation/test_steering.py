"""The controller that is simulated is the one that users run."""

from datetime import timedelta

import polars as pl
import pytest

import epiloop
from epiloop.simulation.run_tables import REOPENING

# The policy, what only the world is told, and what the controller is told too.
CASES = [
    ("risk", {}, {"response_lag": 0}),
    ("risk", {"tests_per_day": 1500, "weekend_tests": 0}, {"response_lag": 5}),
    ("risk", {}, {"response_lag": 3, "sensitivity": 0.8, "specificity": 0.9995, "risk": 0.05}),
    ("risk", {"signal": "wastewater"}, {"response_lag": 0, "effect_certainty": 0.7}),
    ("paper", {}, {"response_lag": 0}),
    ("paper", {"weekend_tests": 0.5}, {"response_lag": 0, "fit_method": "ml", "kappa_plus": 0.01}),
]
each_case = pytest.mark.parametrize(("policy", "world", "shared"), CASES, ids=str)


def simulated_run(policy, number=0, **options):
    run = epiloop.simulate(policy=policy, runs=number + 1, **options).trace(number)
    assert len(run.measures) > 1
    return run


def samples_of(run):
    return run.days.select(pl.col("^(date|tests|positives|value)$")).drop_nulls()


def assert_same(advice, day):
    assert advice.action == day["action"], day
    assert (advice.growth_change or 0) == pytest.approx(day["growth_change"], abs=1e-9), day


@each_case
def test_a_controller_makes_the_runs_decisions(policy, world, shared):
    for number in range(3):
        controller = epiloop.Controller(capacity=0.0028, policy=policy, **shared)
        for day in simulated_run(policy, number, **world, **shared).days.iter_rows(named=True):
            if day["date"] == REOPENING:
                controller.intervene("relax")
            advice = controller.observe(
                day.get("positives"), day.get("tests"), value=day.get("value")
            )
            if day["date"] >= REOPENING:
                assert_same(advice, day)
                controller.intervene(advice.action, advice.growth_change)


@each_case
def test_advise_makes_the_runs_decisions(policy, world, shared):
    run = simulated_run(policy, days=90, **world, **shared)
    options = {"capacity": 0.0028, "policy": policy, "interventions": run.measures, **shared}
    acts = pl.col("action") != "hold"
    near_a_measure = acts | acts.shift(1) | acts.shift(-1) | (pl.col("days_open") % 15 == 0)
    for day in run.days.filter(near_a_measure, pl.col("days_open") > 0).iter_rows(named=True):
        assert_same(epiloop.advise(samples_of(run), as_of=day["date"], **options).regions[0], day)


def test_late_results_give_the_advice_of_a_file_that_lacks_them():
    run = simulated_run("risk", days=60, result_delay=3)
    options = {"capacity": 0.0028, "response_lag": 0, "interventions": run.measures}
    for day in run.days.filter(pl.col("days_open") > 0).iter_rows(named=True):
        known = samples_of(run).filter(pl.col("date") <= day["date"] - timedelta(3))
        assert_same(epiloop.advise(known, as_of=day["date"], **options).regions[0], day)


def test_the_saved_files_give_the_decision_on_the_command_line(cli, tmp_path):
    counts, measures = tmp_path / "run.csv", tmp_path / "run-measures.csv"
    assert cli("simulate", "--runs", 1, "--save-run", counts).code == 0
    day = pl.read_csv(counts).filter(pl.col("action") != "hold").row(-1, named=True)
    options = ["--capacity", "0.28%", "--response-lag", 0, "--as-of", day["date"], "--json"]
    advice = cli("advise", counts, "--interventions", measures, *options).json["regions"][0]
    assert advice["action"] == day["action"]
    assert advice["growth_change"] == pytest.approx(day["growth_change"])
