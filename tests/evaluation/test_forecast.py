"""`forecast`: its table, and its quantiles against simulated truth."""

import csv
import io

import numpy as np
import polars as pl
import pytest

import epiloop
from tests.estimation.truth import counts, dates, following, sewage, survey, wandering

SHARES = [
    "0.01",
    "0.025",
    "0.05",
    "0.1",
    "0.15",
    "0.2",
    "0.25",
    "0.3",
    "0.35",
    "0.4",
    "0.45",
    "0.5",
    "0.55",
    "0.6",
    "0.65",
    "0.7",
    "0.75",
    "0.8",
    "0.85",
    "0.9",
    "0.95",
    "0.975",
    "0.99",
]


def regions(growths, seed=1, days=60):
    chance = np.random.default_rng(seed)
    return pl.concat(
        survey(chance, following(np.broadcast_to(growth, days), 0.001)).with_columns(
            region=pl.lit(name)
        )
        for name, growth in growths.items()
    )


def at(table, share, horizon=7, region="All"):
    return table.filter(output_type_id=share, horizon=horizon, location=region)["value"].to_numpy()


def test_the_csv_is_in_the_hubverse_layout(cli, tmp_path):
    regions({"North": 0.02, "=South": -0.02}).write_csv(tmp_path / "survey.csv")
    finished = cli("forecast", tmp_path / "survey.csv", "--days", 28)
    header, *rows = csv.reader(io.StringIO(finished.out))
    assert ",".join(header) == (
        "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"
    )
    assert len(rows) == 3 * 28 * 23
    assert [row[6] for row in rows] == SHARES * 3 * 28
    assert rows[-1][:6] == ["2024-02-29", "level", "28", "2024-03-28", "North", "quantile"]
    assert {row[4] for row in rows} == {"All", "North", "'=South"}
    values = np.array([row[7] for row in rows], float).reshape(-1, 23)
    assert np.all(np.diff(values) > 0) and values.min() > 0 and values.max() < 1


@pytest.mark.parametrize("target", ["level", "sample"])
def test_a_rolling_forecast_is_the_one_made_on_that_day(target):
    table = regions({"North": 0.03, "South": 0.0, "West": -0.01})
    table = table.filter(pl.col("date") != dates([20])[0])
    rolling = epiloop.forecast(table, rolling=True, days=3, target=target).table
    assert set(rolling["reference_date"]) == set(table["date"])
    for day in dates([2, 41]):
        then = epiloop.forecast(table, as_of=day, days=3, target=target).table
        assert rolling.filter(reference_date=day).equals(then)


@pytest.mark.parametrize("signal", ["survey", "wastewater"])
def test_intervals_hold_the_true_level(signal):
    chance, inside = np.random.default_rng(2), []
    for run in range(12):
        epidemic = wandering(chance, glides=run % 2)
        if signal == "survey":
            table = survey(chance, epidemic, noisy=run % 4 > 1)
        else:
            table = sewage(chance, epidemic, noise=0.4, scale=1)
        made = epiloop.forecast(table, rolling=True, days=14).table
        for days in (7, 14):
            lower, upper = (at(made, share, days)[30:-days] for share in (0.05, 0.95))
            truth = epidemic.level[30 + days :]
            inside.append(np.mean((lower < truth) & (truth < upper)))
    assert 0.85 <= np.mean(inside) <= 0.96


def test_sample_quantiles_hold_later_samples_where_those_of_the_level_do_not():
    table = sewage(np.random.default_rng(3), following(np.zeros(500), 0.001), noise=0.6)
    later = table["value"].to_numpy()[37:]

    def coverage(target):
        made = epiloop.forecast(table, rolling=True, days=7, target=target).table
        assert set(made["target"]) == {target}
        return np.mean((at(made, 0.05)[30:-7] < later) & (later < at(made, 0.95)[30:-7]))

    assert 0.87 <= coverage("sample") <= 0.97
    assert coverage("level") < 0.75


def test_steady_growth_is_carried_on():
    made = epiloop.forecast(regions({"All": 0.05})).table
    truth = 0.001 * np.exp(0.05 * (59 + 7))
    assert at(made, 0.5) == pytest.approx(truth, rel=0.15)
    assert at(made, 0.05, 14) < truth * np.exp(0.05 * 7) < at(made, 0.95, 14)


def test_a_hot_spot_is_not_forecast_to_follow_the_rest():
    calm = {f"Calm {number}": 0.0 for number in range(6)}
    made = epiloop.forecast(regions({"Hot": 0.1 * (np.arange(60) >= 38), **calm})).table
    now = 0.001 * np.exp(0.1 * 21)
    assert at(made, 0.5, region="Hot") > 1.25 * now
    assert at(made, 0.95, region="Hot") > now * np.exp(0.7)
    assert at(made, 0.5, region="Calm 0") == pytest.approx(0.001, rel=0.35)


def test_a_measure_just_taken_bends_the_forecast():
    table = regions({"All": 0.03})
    measure = pl.DataFrame({"date": dates([59]), "name": "Closure", "growth_change": -0.1})
    free, held = (epiloop.forecast(table, interventions=given).table for given in (None, measure))
    assert at(held, 0.5, 14) < 0.6 * at(free, 0.5, 14)


def test_old_or_thin_data_gives_wide_intervals_and_a_warning():
    old = epiloop.forecast(regions({"All": 0.0}), as_of=dates([120])[0])
    for made in (old, epiloop.forecast(counts([100], [0]))):
        assert at(made.table, 0.95) > 10 * at(made.table, 0.05)
        assert any("too thin or too old" in warning for warning in made.warnings)


def test_a_site_with_nothing_quantified_is_warned_of():
    found = sewage(np.random.default_rng(4), following(np.zeros(30), 0.001), noise=0.3)
    empty = found.with_columns(value=0.0, site=pl.lit("Empty"))
    made = epiloop.forecast(pl.concat([found.with_columns(site=pl.lit("Town")), empty]))
    assert at(made.table, 0.5, region="Empty") < at(made.table, 0.5, region="Town")
    assert any("Empty is too thin" in warning for warning in made.warnings)


@pytest.mark.parametrize("days", [0, 29])
def test_too_far_ahead_is_refused(cli, days):
    finished = cli("forecast", "unread.csv", "--days", days)
    assert finished.code == 2 and "at most 28" in finished.err
