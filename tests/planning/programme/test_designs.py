import numpy as np
import pytest

import epiloop
from epiloop.errors import SettingError
from epiloop.planning.programme.designs import accuracies, best_buy, designs
from epiloop.settings.plan import PlanSettings

PRICES = {"sample_price": 10, "assay_price": 40}
CHEAP = {"cheap_assay_price": 2, "cheap_sensitivity": 0.7, "largest_pool": 1}


def designed(capacity=0.0028, **options):
    return designs(PlanSettings.checked(PRICES | options), capacity, 2000)


def test_pools_are_large_where_assays_are_dear_and_cases_rare():
    assert designed(sample_price=0)[0].pool_size >= 19
    assert designed(sample_price=1000, assay_price=1)[0].pool_size == 1
    assert designed(capacity=0.3, sample_price=0)[0].pool_size <= 5


def test_the_cheap_test_wins_unless_its_false_positives_drown_the_signal():
    specific = designed(**CHEAP, cheap_specificity=1)[0]
    assert (specific.test, specific.cost_per_day) == ("cheap", 12 * specific.samples_per_day)
    assert specific.samples_per_day == pytest.approx(2000 / 0.7, rel=0.005)
    assert designed(**CHEAP, cheap_specificity=0.99)[0].test == "good"


def test_a_pooled_design_measures_the_level_as_well_as_the_single_tests():
    level, days = 0.04, 200_000
    pooled = next(d for d in designed(capacity=level, pool_loss=0.1) if d.pool_size == 16)
    sensitivity, random = 0.9**4, np.random.default_rng(1)
    hits = random.binomial(pooled.assays_per_day, sensitivity * (1 - (1 - level) ** 16), days)
    estimates = 1 - (1 - hits / pooled.assays_per_day / sensitivity) ** (1 / 16)
    assert estimates.std() == pytest.approx(np.sqrt(level * (1 - level) / 2000), rel=0.03)


def test_no_design_needs_more_people_than_there_are():
    found = designed(**CHEAP | {"largest_pool": 20}, cheap_specificity=0.99, population=2200)
    assert 0 < len(found) < 20
    assert max(design.samples_per_day for design in found) <= 2200


def test_money_buys_what_a_design_costs_and_no_more_than_everybody():
    settings, cheapest = PlanSettings.checked(PRICES), designed()[0]
    design, tests = best_buy(settings, 0.0028, cheapest.cost_per_day)
    assert design.cost_per_day <= cheapest.cost_per_day
    assert 2000 <= tests < 2030
    assert best_buy(settings.changed(population=500), 0.0028, 1e9)[0].samples_per_day == 500
    with pytest.raises(SettingError, match="does not buy one test"):
        best_buy(settings, 0.0028, 5)


@pytest.mark.parametrize("flaw", [{"sensitivity": 0.5}, {"specificity": 0.995}])
def test_the_factor_for_a_flawed_test_restores_the_risk_in_closed_loop(flaw):
    factor = accuracies(PlanSettings.checked(flaw), 0.0028)[0].tests_factor

    def risk(tests, **test):
        world = {"initial_growth": 0.17, "days": 30, "runs": 750}
        return epiloop.simulate(tests_per_day=round(tests), **world, **test).overflow_probability

    perfect = risk(3000)
    assert risk(3000, **flaw) > 1.5 * perfect > 0.05
    assert risk(3000 * factor, **flaw) < 1.3 * perfect
