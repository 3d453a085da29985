"""`effects` against measures of known effect."""

import numpy as np
import polars as pl
import pytest

import epiloop
from epiloop.estimation.effects.design import Choice, Design
from epiloop.estimation.effects.steps import Step
from epiloop.estimation.readings import READING
from tests.estimation.effects.worlds import SCENARIOS, growth_added, scenario_trials, taken
from tests.estimation.truth import dates


def found(measures, seed=1, **world):
    table, interventions = taken(np.random.default_rng(seed), measures, **world)
    return epiloop.effects(table, interventions=interventions)


def holds(interval, truth, width=0.06):
    return interval.lower < truth < interval.upper and interval.upper - interval.lower < width


def test_the_filtered_regression_is_generalised_least_squares():
    days = np.array([0, 1, 2, 5, 9, 10, 14, 15, 20, 27])
    readings = np.zeros(len(days), READING)
    readings["day"], readings["sampling"] = days, 0.04
    readings["value"] = np.random.default_rng(1).normal(size=len(days))
    step = Step(8, ("a", ""), (), frozenset("XY"))
    design = Design({"X": readings}, [step], 1 - np.exp(-1 / 5), [28])
    ((squares, _, log_variance),) = design.sums(Choice(0.01, 1.0, 0.03))

    growth = growth_added(28, 8, 1.0)
    ramp = (np.cumsum(growth) - growth)[days]
    kinks = np.maximum(days[:, None] - np.arange(1, 28), 0)
    covariance = 100**2 + 0.3**2 * np.outer(days, days) + 0.01**2 * kinks @ kinks.T
    covariance += 0.03**2 * np.outer(ramp, ramp) + (0.04 + 0.01**2) * np.eye(len(days))
    columns = np.column_stack([ramp, readings["value"] - readings["value"][0]])
    assert squares[-2:, -2:] == pytest.approx(columns.T @ np.linalg.solve(covariance, columns))
    assert log_variance == pytest.approx(np.linalg.slogdet(covariance)[1])


def test_intervals_cover_real_effects_and_no_effect():
    trials = [scenario_trials(name, 20, epiloop.effects) for name in SCENARIOS]
    truth, median, lower, upper = np.hstack(trials)
    covered = (lower < truth) & (truth < upper)
    assert 0.92 <= covered.mean() <= 0.98
    assert covered[truth == 0].mean() >= 0.92
    assert abs((median - truth)[truth < 0].mean()) < 0.005
    assert (upper[truth < 0] < 0).mean() > 0.75


def test_repeats_are_pooled_and_sharpen_the_estimate():
    measures = [
        (day, "Closure" if day % 80 else "Opening", 0.06 - 0.12 * bool(day % 80), None)
        for day in range(40, 360, 40)
    ]
    closure = found(measures, days=360, growth=0.03, tests=3000).measure("Closure")
    widths = [each.growth_change.upper - each.growth_change.lower for each in closure.occasions]
    assert len(widths) == 4 and closure.verdict == "lowered growth"
    assert holds(closure.growth_change, -0.06, width=0.8 * min(widths))
    assert closure.next_time.lower < closure.growth_change.lower


def test_other_regions_are_controls_for_a_change_that_all_share():
    measures = [(60, "Posters", 0.0, 0), (60, "Posters", 0.0, 1)]
    world = {"background": growth_added(120, 60, -0.06), "growth": 0.03}
    assert found(measures, regions=2, **world).measure("Posters").verdict == "lowered growth"
    controlled = found(measures, regions=5, **world).measure("Posters")
    assert holds(controlled.growth_change, 0.0, width=0.04)
    assert (controlled.occasions[0].regions, controlled.occasions[0].controls) == (("R0", "R1"), 3)


def test_many_regions_give_the_same_answer_by_the_shortcut():
    measures = [(30 + 10 * (region % 3), "Closure", -0.05, region) for region in range(26)]
    closure = found(measures, regions=26, days=90, tests=2000, shared_drift=0.002).measures[0]
    assert holds(closure.growth_change, -0.05, width=0.025)


def test_measures_close_together_are_reported_jointly(cli, tmp_path):
    measures = [(40, "Masks", -0.02, None), (43, "Curfew", -0.04, None), (85, "Fair", 0.03, None)]
    table, interventions = taken(np.random.default_rng(2), measures)
    table.write_csv(tmp_path / "survey.csv")
    interventions.write_csv(tmp_path / "measures.csv")
    command = ("effects", tmp_path / "survey.csv", "--interventions", tmp_path / "measures.csv")
    joint, fair = cli(*command, "--json").json["measures"]
    assert (joint["measures"], fair["measures"]) == (["Masks", "Curfew"], ["Fair"])
    assert joint["growth_change"]["lower"] < -0.06 < joint["growth_change"]["upper"] < -0.03
    said = " ".join(cli(*command).out.split())
    assert "reported jointly" in said and "not proof of cause" in said


def test_what_the_file_expects_does_not_colour_what_was_found():
    table, interventions = taken(np.random.default_rng(3), [(60, "Posters", 0.0, None)])
    hopeful = interventions.with_columns(growth_change=-0.08)
    posters = epiloop.effects(table, interventions=hopeful).measures[0]
    assert holds(posters.growth_change, 0.0) and posters.verdict == "no clear change"


def test_lifting_is_not_a_repeat_of_taking():
    measures = [(40, "Masks", -0.05, None), (80, "masks", 0.05, None)]
    table, interventions = taken(np.random.default_rng(4), measures)
    both_ways = interventions.with_columns(action=pl.Series(["tighten", "relax"]))
    effects = epiloop.effects(table, interventions=both_ways).measures
    assert [effect.verdict for effect in effects] == ["lowered growth", "raised growth"]


def test_measures_outside_the_data_are_named():
    table, _ = taken(np.random.default_rng(5), [])
    names = ["Early", "Last minute", "Late"]
    measures = pl.DataFrame({"date": dates([-300, 119, 150]), "name": names})
    result = epiloop.effects(table, interventions=measures)
    assert [effect.growth_change for effect in result.measures] == [None, None]
    early, recent = (effect.occasions[0].not_estimated for effect in result.measures)
    assert "before the data" in early and "days after it" in recent
    assert all(name in " ".join(result.warnings) for name in ("Early", "Late"))
    assert epiloop.effects(table, interventions=measures[:1]).measures[0].growth_change is None
    with pytest.raises(epiloop.DataError, match="Late"):
        epiloop.effects(table, interventions=measures[2:])


def test_an_unknown_region_or_no_measures_at_all_is_refused():
    table, measures = taken(np.random.default_rng(6), [(60, "Masks", 0.0, 7)], regions=2)
    with pytest.raises(epiloop.DataError, match="R7"):
        epiloop.effects(table, interventions=measures)
    with pytest.raises(epiloop.SettingError, match="--interventions is needed"):
        epiloop.effects(table)


def test_englands_measures(real_data):
    folder = real_data / "react1"
    result = epiloop.effects(folder / "daily.csv", interventions=folder / "measures.csv")
    assert sum(len(effect.occasions) for effect in result.measures) == 11
    order = result.measure("Stay-at-home order")
    assert len(order.occasions) == 2 and order.growth_change.median < 0
    # No swabs were taken for eight weeks after it.
    assert result.measure("Roadmap step 4").verdict == "not estimated"
