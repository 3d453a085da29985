"""Labs that share the work on one site."""

import numpy as np
import polars as pl
import pytest

import epiloop
from tests.estimation.truth import band, dates, following, scores, sewage, wandering

RISING = following([0.05] * 70, 1e-5)


def by_lab(table, is_second):
    """The second lab reads three times as high."""
    is_second = pl.Series(np.broadcast_to(is_second, len(table)).copy())
    return table.with_columns(
        value=pl.col("value") * (1 + 2 * is_second.cast(pl.Float64)),
        lab=is_second.replace_strict({False: "first", True: "second"}, return_dtype=pl.String),
    )


def on_the_same_days(chance, epidemic):
    tables = (sewage(chance, epidemic, noise=0.3, per_week=3) for _ in range(2))
    return pl.concat(map(by_lab, tables, (False, True)))


def in_turn(chance, epidemic):
    table = sewage(chance, epidemic, noise=0.3, per_week=3)
    return by_lab(table, np.arange(len(table)) % 2 == 1)


@pytest.mark.parametrize("shared", [on_the_same_days, in_turn])
def test_growth_shows_on_the_scale_of_the_first_lab(shared):
    table = shared(np.random.default_rng(1), RISING)
    advice = epiloop.advise(table)
    whole = advice.regions[0]
    assert (whole.trend, whole.action) == ("growing", "tighten")
    assert whole.level.lower < 1e7 * RISING.level[-3] < whole.level.upper
    assert any("side by side" in warning for warning in advice.warnings)
    fitted = epiloop.fit(table, from_=dates([14])[0]).regions[0].growth
    assert fitted.median == pytest.approx(0.05, abs=0.01)


@pytest.mark.parametrize("shared", [on_the_same_days, in_turn])
def test_growth_is_covered(shared):
    chance, covered = np.random.default_rng(2), []
    for run in range(16):
        epidemic = wandering(chance, glides=run % 2)
        estimates = epiloop.estimate(shared(chance, epidemic), realtime=True).table
        covered.append(scores(epidemic.growth, *band(estimates, "growth"))[1])
    assert 0.92 <= np.mean(covered) <= 0.98


def test_later_rows_change_no_earlier_estimate():
    table = in_turn(np.random.default_rng(3), RISING)
    early = epiloop.estimate(table, realtime=True, as_of=dates([30])[0]).table
    assert early.equals(epiloop.estimate(table, realtime=True).table.head(len(early)))


def test_a_stand_in_leaves_the_scale_as_it_was():
    table = sewage(np.random.default_rng(4), following([0.0] * 60, 1e-4), noise=0.2)
    advice = epiloop.advise(by_lab(table, np.arange(len(table)) == 50))
    assert advice.regions[0].level.median == pytest.approx(1000, rel=0.25)
    assert not any("side by side" in warning for warning in advice.warnings)
