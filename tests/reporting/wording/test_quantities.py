import pytest

from epiloop.reporting.wording.quantities import amount_range, pace_notes, share_text
from epiloop.results import Interval
from epiloop.words import pace_text


def test_a_share_is_never_rounded_to_none_or_all():
    assert [share_text(share) for share in (0.0001, 0.9999, 1)] == ["0.010%", ">99.9%", "100.0%"]


def test_a_range_names_its_size_once():
    assert amount_range(Interval(2e13, 1.2e13, 2.9e13), False) == "12 to 29 trillion"
    assert amount_range(Interval(2e12, 9e11, 2.9e13), False) == "900 billion to 29 trillion"


@pytest.mark.parametrize(
    ("growth", "explained"),
    [((0.04, -0.01, 0.09), ["“Never”"]), ((0, -0.1, 0.1), ["“Either"]), ((0.05, 0.03, 0.07), [])],
)
def test_an_unsure_pace_is_explained(growth, explained):
    notes = pace_notes(pace_text(Interval(*growth)), None)
    assert [note.split()[0] for note in notes] == explained
