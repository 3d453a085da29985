import pytest

from epiloop.results import Interval
from epiloop.words import chance_text, listed, pace_text, significant


@pytest.mark.parametrize(
    ("growth", "words"),
    [
        ((0.07, 0.035, 0.14), "doubling in 10 days (5 to 20)"),
        ((-0.07, -0.14, -0.035), "halving in 10 days (5 to 20)"),
        ((0.035, -0.03, 0.1), "doubling in about 20 days (7 to never)"),
        ((0.001, -0.015, 0.0173), "no faster than 40 days either way"),
        ((0.0, 0.0, 0.0), "no faster than 365 days either way"),
        ((0.01, 0.0001, 0.02), "doubling in 69 days (35 to over a year)"),
        ((0.001, 0.0005, 0.0015), "doubling takes over a year"),
    ],
)
def test_the_pace_never_runs_through_infinity(growth, words):
    assert pace_text(Interval(*growth)) == words


def test_a_chance_never_claims_certainty():
    assert [chance_text(chance) for chance in (0, 0.404, 1)] == ["<1%", "40%", ">99%"]


def test_numbers_and_lists():
    assert [significant(n) for n in (0.0996, 12_345, 2.5e13)] == ["0.10", "12,000", "2.5e13"]
    assert [listed(list("ABCD"), most) for most in (2, 4)] == ["A, B and 2 more", "A, B, C and D"]
