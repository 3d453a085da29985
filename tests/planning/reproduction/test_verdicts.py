import pytest

from epiloop.planning.reproduction.verdicts import nearness, promise


@pytest.mark.parametrize(
    ("value", "paper", "verdict"),
    [
        (10.9, [10], "holds"),
        (7, [10], "roughly"),
        (14, [10], "does not hold"),
        (-0.31, [-1 / 3], "holds"),
        (1 / 3, [-1 / 3], "does not hold"),
        (35, [30, 40], "holds"),
        (51, [30, 40], "roughly"),
    ],
)
def test_a_number_is_judged_by_its_distance_from_the_papers(value, paper, verdict):
    assert nearness(value, *paper) == verdict


def test_a_promise_is_judged_by_the_runs_that_break_it():
    assert [promise(share) for share in (0.01, 0.05, 0.06)] == ["holds", "roughly", "does not hold"]
