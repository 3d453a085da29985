import numpy as np
import pytest

from epiloop.planning.programme.search import break_even, holds, ladder
from tests.planning.programme.curves import power_law, searched


@pytest.mark.parametrize(
    ("risk", "crossing", "slope", "floor", "margin"),
    [
        (0.02, 1400, 1.2, 0, 1.9),
        (0.02, 3_000_000, 3, 0, 1.4),
        (0.02, 3000, 1.5, 0.008, 3),
        (0.2, 20, 2, 0, 1.25),
    ],
)
def test_the_answer_is_enough_and_near_the_true_minimum(risk, crossing, slope, floor, margin):
    searches = [searched(power_law(crossing, risk, slope, floor), risk, seed) for seed in range(20)]

    answers = [made[-1].tests_per_day for _, made in searches]
    intervals = [break_even(rungs, made, risk) for rungs, made in searches]
    assert all(holds(made[-1], risk) for _, made in searches)
    assert min(answers) >= crossing
    assert np.median(answers) < margin * crossing
    assert sum(interval.lower <= crossing <= interval.upper for interval in intervals) >= 16


@pytest.mark.parametrize("floor", [0.03, 0.5])
def test_a_floor_above_the_accepted_risk_gives_no_answer(floor):
    for seed in range(5):
        _, made = searched(lambda rate: max(floor, min(1, 100 / rate)), 0.02, seed)
        assert not holds(made[-1], 0.02)


def test_an_answer_is_found_although_the_most_tests_are_too_risky():
    falling = power_law(2000, 0.02, 2)
    _, made = searched(lambda rate: falling(rate) if rate < 10**6 else 0.3, 0.02, seed=0)
    assert 2000 < made[-1].tests_per_day < 4000


@pytest.mark.parametrize("most", [10, 999, 20_001, 10**9])
def test_the_ladder_ends_at_the_population(most):
    rates = ladder(0.0007, most)
    assert rates[0] >= 1
    assert rates[-1] == most
    assert len(rates) >= 5
