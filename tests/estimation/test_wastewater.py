"""One wastewater site, on simulated truth."""

import numpy as np
import polars as pl
import pytest

import epiloop
from tests.estimation.truth import band, dates, following, scores, sewage, wandering

FLAT = following([0.0] * 120, 0.001)
# Noise, samples a week, and the share that is censored.
SCHEMES = [(0.3, 7, 0), (0.3, 1, 0), (1.0, 7, 0), (1.0, 1, 0), (0.3, 7, 0.4), (1.0, 2, 0.4)]


def scaled(table, factor, first, last=10_000):
    inside = pl.col("date").is_between(*dates([first, last]))
    return table.with_columns(pl.col("value") * pl.when(inside).then(factor).otherwise(1.0))


def censored(table, share):
    limit = table["value"].quantile(share)
    written = pl.when(pl.col("value") < limit).then(pl.lit(f"<{limit}")).otherwise("value")
    return table.with_columns(written.alias("value"))


def coverage(noise, per_week, share, seed=12, runs=24):
    chance, covered = np.random.default_rng(seed), []
    for run in range(runs):
        epidemic = wandering(chance, glides=run % 2)
        table = censored(sewage(chance, epidemic, noise=noise, per_week=per_week), share)
        estimates = epiloop.estimate(table, realtime=True).table
        covered.append(scores(epidemic.growth, *band(estimates, "growth"))[1])
    return np.mean(covered)


@pytest.mark.parametrize("scheme", SCHEMES, ids=str)
def test_growth_intervals_cover(scheme):
    assert 0.92 <= coverage(*scheme) <= 0.98


def test_the_noise_is_learned_and_may_change():
    chance = np.random.default_rng(13)
    table = sewage(chance, following([0.0] * 300, 0.001), noise=np.repeat([0.15, 0.9], 150))
    _, lower, upper = band(epiloop.estimate(table, realtime=True).table, "level")
    width = np.log(upper / lower)
    assert np.median(width[200:]) > 3 * np.median(width[50:150])


@pytest.mark.parametrize("per_week", [2, 7])
def test_a_lone_spike_is_marked_and_a_second_turns_the_trend(per_week):
    chance = np.random.default_rng(14)
    for _ in range(10):
        falling = following([-0.03] * 92, 0.01)
        table = sewage(chance, falling, noise=0.3, per_week=per_week)
        before_last, last = [(day - table["date"][0]).days for day in table["date"][-2:]]
        lone = epiloop.advise(scaled(table, 10, last))
        usual = epiloop.advise(table[:-1], as_of=table["date"][-1]).regions[0]
        assert lone.regions[0].growth.median < usual.growth.median + 0.015
        assert lone.regions[0].p_growing < 0.75
        assert lone.regions[0].outliers[-1] == table["date"][-1]
        assert any("is an outlier" in warning for warning in lone.warnings)
        twice = epiloop.advise(scaled(table, 10, before_last)).regions[0]
        assert twice.p_growing > 0.75
        assert table["date"][-2] not in twice.outliers


def test_estimates_mark_the_day_of_a_spike():
    table = scaled(sewage(np.random.default_rng(15), FLAT, noise=0.2), 20, 60, 60)
    estimates = epiloop.estimate(table).table
    assert estimates["outlier"][60]
    assert estimates["outlier"].sum() <= 2
    assert estimates["level"][60] == pytest.approx(1e4, rel=0.15)


def after_new_method(declared_in, per_week, seed=16, runs=15):
    """How far a 2.5-fold change moves the next ten days' growth, and the level in the end."""
    chance, (day,) = np.random.default_rng(seed), dates([91])
    entry = pl.DataFrame({"date": [day], "name": "New kit", "action": "method"})
    shifts, ratios = [], []
    for _ in range(runs):
        table = sewage(chance, following([0.01] * 120, 0.001), noise=0.4, per_week=per_week)
        changed, options = scaled(table, 2.5, 91), {"interventions": entry}
        if declared_in == "column":
            changed = changed.with_columns(method=(pl.col("date") >= day).cast(pl.String))
            options = {}
        before = epiloop.estimate(table, realtime=True).table
        after = epiloop.estimate(changed, realtime=True, **options)
        assert not any(f"on {day}" in warning for warning in after.warnings)
        shifts.append((after.table["growth"] - before["growth"])[91:101].abs().mean())
        ratios.append(after.table["level"][-1] / before["level"][-1])
    return np.mean(shifts), np.median(ratios)


@pytest.mark.parametrize(("declared_in", "per_week"), [("column", 2), ("interventions", 7)])
def test_a_declared_change_of_method_moves_the_level_and_not_the_growth(declared_in, per_week):
    shift, ratio = after_new_method(declared_in, per_week)
    assert shift <= 0.01
    assert ratio == pytest.approx(2.5, rel=0.1)


def jumps_found(factor, noise, per_week, seed=17, runs=30):
    """The share of wandering epidemics that are warned of, a month after a jump."""
    chance, found = np.random.default_rng(seed), 0
    for run in range(runs):
        epidemic = wandering(chance, glides=run % 2, days=150)
        table = scaled(sewage(chance, epidemic, noise=noise, per_week=per_week), factor, 120)
        warnings = epiloop.estimate(table, realtime=True).warnings
        found += any("lasting jump" in warning for warning in warnings)
    return found / runs


def test_an_unannounced_jump_warns_and_an_epidemic_does_not():
    assert jumps_found(4, noise=0.3, per_week=7) >= 0.9
    assert jumps_found(1, noise=0.3, per_week=7) <= 0.07


def test_months_of_non_detects_then_a_wave():
    epidemic = following([0.0] * 150 + [0.08] * 70, 1e-6)
    table = sewage(np.random.default_rng(18), epidemic, noise=0.4, per_week=3)
    table = table.with_columns(value=pl.when(pl.col("value") > 200).then("value").otherwise(0.0))
    quiet = epiloop.advise(table, as_of=dates([140])[0], capacity=5000).regions[0]
    assert (quiet.data, quiet.action, quiet.trend) == ("thin", "hold", "not estimated")
    assert epiloop.estimate(table).table["level"][:140].max() < 200
    wave = epiloop.advise(table, capacity=5000).regions[0]
    assert wave.action == "tighten"
    assert wave.growth.lower < 0.08 < wave.growth.upper
    assert wave.level.lower < 1e7 * epidemic.level[-1] < wave.level.upper


def test_replicates_narrow_the_interval():
    chance = np.random.default_rng(19)
    labs = [sewage(chance, FLAT, noise=0.6, per_week=2) for _ in range(4)]
    one, four = (epiloop.advise(table).regions[0].level for table in (labs[0], pl.concat(labs)))
    assert np.log(four.upper / four.lower) < 0.8 * np.log(one.upper / one.lower)


def test_the_unit_of_the_signal_changes_nothing_but_the_level():
    table = sewage(np.random.default_rng(20), following([0.04] * 60, 0.001), noise=0.4)
    large = epiloop.advise(table, capacity=2e5).regions[0]
    small = epiloop.advise(scaled(table, 1e-9, 0), capacity=2e-4).regions[0]
    assert small.level.median == pytest.approx(1e-9 * large.level.median)
    assert (small.action, small.overflow_risk) == ("tighten", pytest.approx(large.overflow_risk))


def test_a_dip_of_two_samples_is_no_lasting_jump():
    table = sewage(np.random.default_rng(36), FLAT, noise=0.3, per_week=3)
    dipped = scaled(scaled(table, 0.03, 70, 70), 0.15, 72, 72)
    assert not any("lasting jump" in warning for warning in epiloop.advise(dipped).warnings)
