import math

import numpy as np
import pytest

from epiloop.planning import formulas


def test_the_values_for_switzerland():
    assert formulas.capacity_from_beds(1200, 8.5e6, 0.05) == pytest.approx(0.0028, abs=5e-5)
    assert formulas.working_level(0.0028) == pytest.approx(0.0007)
    assert formulas.level_without_testing(0.0028) == pytest.approx(0.00014)
    assert round(formulas.lockdown_days_saved(-0.07)) == 23
    assert round(formulas.detection_days(0.1, 15_000, 0.0007, 3), 1) == 11.1
    assert round(formulas.detection_days(0.23, 15_000, 0.0007, 1), 2) == 3.07
    assert round(formulas.fewest_tests(0.1, 0.0007, 3)) == 7721
    assert round(formulas.mass_testing_per_day(8.5e6, 3)) == 1_416_667
    assert round(formulas.settling_constant(0.5), 3) == 0.812
    assert round(formulas.settling_constant(0.9), 3) == 0.308
    assert formulas.confidence(3) == pytest.approx(0.99865, abs=1e-5)


def test_the_fewest_tests_detect_growth_at_a_fourfold_rise():
    fewest = formulas.fewest_tests(0.17, 0.002, 2)
    assert formulas.rise_until_detection(0.17, fewest, 0.002, 2) == pytest.approx(4)
    assert formulas.regions_told_apart(2.9 * fewest, fewest) == 2


@pytest.mark.parametrize("certainty", [0.35, 0.5, 0.8])
def test_the_settling_constant_matches_drawn_measures(certainty):
    effects = np.random.default_rng(1).uniform(certainty, 1 / certainty, 400_000)
    drawn = -1 / np.log(np.abs(1 - effects)).mean()
    assert formulas.settling_constant(certainty) == pytest.approx(drawn, rel=0.015)


def test_settling():
    assert formulas.interventions_to_settle(0.1, 0.005, 0.5) == pytest.approx(2.433, abs=0.002)
    assert formulas.interventions_to_settle(0.001, 0.005, 0.1) == 0
    assert formulas.interventions_to_settle(0.1, 0.005, 0.1) == math.inf
    first = formulas.detection_days(0.1, 15_000, 0.0007, 3)
    last = formulas.detection_days(0.005, 15_000, 0.0007, 3)
    assert formulas.days_to_settle(first, 0.1, 0.005) == pytest.approx(last)


def test_mass_testing_lowers_growth_by_its_share_and_fails_with_slow_results():
    assert formulas.growth_with_mass_testing(0.2, 25, 100) == pytest.approx(0.15)
    assert formulas.growth_with_mass_testing(0.2, 250, 100) == 0
    assert formulas.mass_testing_per_day(1000, 3, turnaround=2) == 250
    assert formulas.mass_testing_per_day(1000, 3, turnaround=6) == math.inf


def test_lost_sensitivity_thins_the_signal_and_false_positives_drown_it():
    assert formulas.sample_worth(0.0007) == pytest.approx(1)
    assert formulas.sample_worth(0.0007, sensitivity=0.7) == pytest.approx(0.7, rel=1e-3)
    assert formulas.sample_worth(0.0007, specificity=0.9993) == pytest.approx(0.5, rel=1e-2)
    assert formulas.sample_worth(0.0007, specificity=0.99) < 0.07
    assert formulas.false_positive_share(0.0007, 1, 0.9993) == pytest.approx(0.5, rel=1e-3)


def test_the_worth_of_a_pooled_sample_matches_the_scatter_of_estimates():
    level, sensitivity, specificity, size, pools = 0.02, 0.8, 0.97, 10, 5000
    rng = np.random.default_rng(2)
    infected = rng.binomial(pools, 1 - (1 - level) ** size, 40_000)
    found = rng.binomial(infected, sensitivity) + rng.binomial(pools - infected, 1 - specificity)
    true_share = (found / pools + specificity - 1) / (sensitivity + specificity - 1)
    variance = np.log(1 - (1 - true_share) ** (1 / size)).var()
    perfect_variance = (1 - level) / (level * pools * size)
    worth = formulas.sample_worth(level, sensitivity, specificity, size)
    assert worth == pytest.approx(perfect_variance / variance, rel=0.03)
