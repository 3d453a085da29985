"""REACT-1, the Canton of Zurich and New Zealand, as published."""

from datetime import date

import polars as pl
import pytest

import epiloop
from tests.surveillance.helpers import read, warned


def test_the_long_file_and_the_wide_pair_agree(real_data):
    folder = real_data / "react1"
    long = read(folder / "daily.csv")
    assert long.table.select("tests", "positives").sum().row(0) == (2_494_572, 25_284)
    assert (len(long.regions), long.warnings) == (9, ())
    assert read(folder / "positive.csv", tests=folder / "total.csv").table.equals(long.table)


def test_the_weighted_pair_finds_its_populations_and_measures(real_data):
    folder = real_data / "react1"
    found = read(
        folder / "positive_weighted.csv",
        tests=folder / "total_weighted.csv",
        populations=folder / "populations.csv",
        interventions=folder / "measures.csv",
    )
    published = pl.read_csv(folder / "positive_weighted.csv", infer_schema_length=None)
    assert found.table["positives"].sum() == pytest.approx(published[:, 1:].to_numpy().sum())
    assert found.populations["East.Midlands"] == 4_865_583
    assert found.measures[1].date == date(2020, 11, 5)
    assert warned(found, "--design-effect")


def test_the_weekly_file_covers_its_weeks(real_data):
    weekly = read(real_data / "react1" / "rounds_1_to_19_go.csv")
    daily = read(real_data / "react1" / "daily.csv").table
    assert set(weekly.table["span"]) == {7}
    sundays = pl.col("date").dt.truncate("1w") + pl.duration(days=6)
    weeks = daily.group_by(sundays).agg(pl.col("tests").sum())
    both = weekly.table.group_by("date").agg(pl.col("tests").sum()).join(weeks, on="date")
    assert both.select(pl.corr("tests", "tests_right")).item() > 0.999


def test_the_weekly_file_gives_the_trends_of_the_daily_one(real_data):
    folder = real_data / "react1"
    weekly, daily = (
        epiloop.estimate(folder / name).table.filter(region="All")
        for name in ("rounds_1_to_19_go.csv", "daily.csv")
    )
    tests = read(folder / "daily.csv").table.group_by("date").agg(pl.col("tests").sum())
    both = daily.join(weekly, on="date").join(tests.filter(pl.col("tests") > 1000), on="date")
    assert both.select(pl.corr("growth", "growth_right")).item() > 0.9
    clear = both.filter(~pl.col("p_growing").is_between(0.1, 0.9))
    assert clear.height > 100
    assert (clear["growth"].sign() == clear["growth_right"].sign()).mean() > 0.95


def test_zurich_is_censored_as_flagged(real_data):
    path = real_data / "wastewater" / "zurich_canton.csv"
    found = read(path, populations=path.with_stem("zurich_canton_plants"))
    _, loads, flags, *_ = pl.read_csv(path, infer_schema=False)
    low = flags.is_in(["D", "N"]) | (loads == "0")
    assert found.table.height == len(flags)
    assert (found.table["lower"] < found.table["upper"]).sum() == low.sum()
    assert found.populations["ARAZH"] == 473_361


def test_new_zealands_codes_are_censored(real_data):
    path = real_data / "wastewater" / "new_zealand.csv"
    found = read(path, populations=path.with_stem("new_zealand_sites"))
    coded = pl.read_csv(path, infer_schema=False)["sars_gcl"].is_in(["0", "500"]).sum()
    assert len(found.regions) == 135
    assert (found.table["lower"] < found.table["upper"]).sum() == pytest.approx(coded, rel=0.01)
    assert found.table["upper"].min() > 0


@pytest.mark.parametrize("name", ["zurich_canton.csv", "new_zealand.csv"])
def test_later_samples_change_no_earlier_bound(real_data, name):
    path, cut = real_data / "wastewater" / name, date(2022, 6, 1)
    early = read(path, as_of=cut).table
    # Only the days before a site's first number borrow from that number.
    has_number = (pl.col("lower") > 0).any().over("region")
    early = early.filter(has_number)
    whole = read(path).table.filter(pl.col("date") <= cut).filter(has_number)
    assert early.equals(whole)
