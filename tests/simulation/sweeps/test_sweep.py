import io
from dataclasses import dataclass

import numpy as np
import polars as pl
import pytest

import epiloop
from epiloop.simulation.jobs import Job
from epiloop.simulation.sweeps import grid

QUICK = {"policy": "paper-oracle", "runs": 20, "days": 30}


def test_each_row_is_what_simulate_gives(cli):
    finished = cli(
        *("sweep", "--vary", "alpha=2,3", "--vary", "tests-per-day=1500,15000"),
        *("--policy", "paper-oracle,symptomatic", "--runs", 300, "--seed", 7),
    )
    table = pl.read_csv(io.StringIO(finished.out))

    assert table.columns[:3] == ["alpha", "tests_per_day", "policy"]
    assert table.select("alpha", "tests_per_day", "policy").n_unique() == table.height == 8
    for row in table.to_dicts():
        alone = epiloop.simulate(
            **{name: row[name] for name in ("alpha", "tests_per_day", "policy", "runs", "seed")}
        )
        assert row["overflow_probability"] == alone.overflow_probability
        assert row["health_cost_sd"] == alone.health_cost.sd


def test_the_workers_change_no_digit():
    options = {"vary": {"alpha": [2, 3]}, "policy": "paper-oracle", "runs": 1100}
    assert epiloop.sweep(**options, workers=1).table.equals(
        epiloop.sweep(**options, workers=5).table
    )


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("initial_growth", "0.1:0.3:3", [0.1, 0.2, 0.3]),
        ("tests_per_day", "100:10000:3:log", [100, 1000, 10_000]),
        ("tests_per_day", "1:2:5", [1, 2]),
        ("capacity", "0.1%,0.2%:0.4%:2", [0.001, 0.002, 0.004]),
        ("alpha", np.array([1.5, 2.5]), [1.5, 2.5]),
        ("result_delay", range(3), [0, 1, 2]),
        ("fit_method", "ml,split-half", ["ml", "split-half"]),
    ],
)
def test_ways_to_write_the_values(name, values, expected):
    assert epiloop.sweep(vary={name: values}, **QUICK).table[name].to_list() == expected


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("alpah=1,2", "Did you mean 'alpha'?"),
        ("alpha", "NAME=VALUE"),
        ("alpha=1:5", "FROM:TO:COUNT"),
        ("influx=0:0.1:3:log", "same sign"),
        ("tests-per-day=1,000", "commas between values only"),
        ("effect-certainty=0.5,2", "In the cell effect-certainty=2: --effect-certainty is"),
        ("workers=1,2", "not a setting that changes a simulation"),
    ],
)
def test_a_bad_grid_exits_2_before_anything_is_written(cli, tmp_path, vary, message):
    finished = cli("sweep", "--vary", vary, "--output", tmp_path / "sweep.csv")
    assert finished.code == 2
    assert message in finished.err
    assert list(tmp_path.iterdir()) == []


def test_a_setting_that_changes_nothing_is_warned_of():
    (warning,) = epiloop.sweep(vary={"alpha": [2, 3], "look_ahead": [5, 9]}, **QUICK).warnings
    assert "--look-ahead changed no figure" in warning


def test_progress_counts_every_run():
    calls = []
    epiloop.sweep(
        vary={"runs": [300, 10]}, policy="paper-oracle", progress=lambda *c: calls.append(c)
    )
    assert calls == [(0, 310), (250, 310), (300, 310), (310, 310)]


def test_a_label_is_blank_for_a_world_that_has_none():
    table = epiloop.sweep(vary={"regions": [1, 2]}, runs=2, days=10).table
    assert table["strategy"].to_list() == [None, "local", "global"]


@dataclass(frozen=True)
class RunNumbers:
    total: int

    def __add__(self, other):
        return RunNumbers(self.total + other.total)

    def performance(self):
        return self


def test_another_kind_of_world_brings_its_own_rows_and_figures(monkeypatch):
    def run(settings, policy, first, count):
        return RunNumbers(sum(range(first, first + count)))

    def jobs_of(settings):
        return [Job(settings, "risk", run, {"kind": kind}) for kind in "ab"]

    monkeypatch.setattr(grid, "jobs_of", jobs_of)
    table = epiloop.sweep(vary={"runs": [600]}).table
    assert table.select("kind", "total").rows() == [("a", 179_700), ("b", 179_700)]
