import numpy as np
import pytest
from scipy import stats

from epiloop.simulation.performance import SCORES, Spread, Tally, wilson_interval
from tests.simulation.worlds import performance


def test_tallies_add_to_the_moments_of_all_their_runs():
    scores = np.random.default_rng(0).random((100, len(SCORES)))
    scores[:40, 0] = np.nan
    parts = [Tally.of("risk", part) for part in np.split(scores, [30, 31])]
    result = (parts[0] + parts[1] + parts[2]).performance()
    assert result.runs == 100
    assert result.first_interval.mean == pytest.approx(scores[40:, 0].mean())
    assert result.first_interval.sd == pytest.approx(scores[40:, 0].std(ddof=1))
    assert result.monte_carlo_error["health_cost"] == pytest.approx(stats.sem(scores[:, 1]))


def test_what_no_run_has_is_unknown():
    result = performance("symptomatic", runs=1, days=5)
    assert result.first_interval == Spread(None, None)
    assert result.interventions == Spread(1, None)


@pytest.mark.parametrize("overflows", [0, 7, 200])
def test_the_interval_of_a_share_is_wilsons(overflows):
    expected = stats.binomtest(overflows, 200).proportion_ci(method="wilson")
    interval = wilson_interval(overflows / 200, 200)
    assert (interval.lower, interval.upper) == pytest.approx(tuple(expected), abs=1e-5)


def test_the_monte_carlo_error_is_the_spread_between_seeds():
    results = [performance("paper-oracle", runs=250, days=60, seed=seed) for seed in range(150)]
    for name, values in {
        "overflow_probability": [result.overflow_probability for result in results],
        "health_cost": [result.health_cost.mean for result in results],
    }.items():
        stated = np.mean([result.monte_carlo_error[name] for result in results])
        assert stated == pytest.approx(np.std(values), rel=0.2)
