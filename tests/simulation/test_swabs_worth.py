import math

import pytest

from epiloop.settings.world import WorldSettings
from epiloop.simulation.swabs_worth import matching_rate, swabs_worth
from tests.simulation.worlds import performance


@pytest.mark.parametrize(("cost", "rate"), [(3, 200), (2, 400), (5, 0), (0.5, math.inf)])
def test_a_cost_is_placed_between_rates_on_a_log_scale(cost, rate):
    assert matching_rate([100, 400, 1600], [4, 2, 1], cost) == pytest.approx(rate)


def test_swabs_at_the_matching_rate_restrict_as_much_on_other_luck():
    world = {"days": 90, "runs": 200}
    worth = swabs_worth(WorldSettings(signal="wastewater", **world), "risk")
    assert worth.by_formula == pytest.approx(3 / 7 / 0.25 / 0.0007)
    assert worth.by_formula / 4 < worth.tests_per_day <= worth.by_restriction
    world |= {"seed": 1, "runs": 500}
    sewage = performance("risk", signal="wastewater", **world)
    swabs = performance("risk", tests_per_day=round(worth.by_restriction), **world)
    assert swabs.excess_restriction.mean == pytest.approx(sewage.excess_restriction.mean, rel=0.12)


def test_more_and_cleaner_samples_and_less_lag_steer_better():
    def restriction(**scheme):
        return performance("risk", signal="wastewater", runs=250, **scheme).excess_restriction.mean

    usual = restriction()
    assert restriction(samples_per_week=7) < 0.9 * usual
    assert restriction(wastewater_noise=0.25) < 0.9 * usual
    assert restriction(shedding_lag=6) > 1.1 * usual
