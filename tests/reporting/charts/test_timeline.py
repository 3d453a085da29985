import numpy as np
import pytest

from epiloop.reporting.charts.timeline import gaps


def gap_days(sampled_days, length):
    return np.flatnonzero(gaps(np.isin(np.arange(length), sampled_days))).tolist()


@pytest.mark.parametrize(
    "days",
    [
        range(100),
        range(0, 100, 7),
        [day for day in range(100) if day % 7 < 5],
        [*range(30), *range(36, 100, 7)],
    ],
    ids=["daily", "weekly", "weekdays", "daily, then weekly"],
)
def test_regular_sampling_has_no_gaps(days):
    assert gap_days(list(days), 100) == []


def test_pauses_before_between_and_after_the_samples_are_gaps():
    days = [*range(2, 20), *range(30, 50)]
    assert gap_days(days, 60) == [0, 1, *range(20, 30), *range(50, 60)]


def test_samples_months_apart_are_not_joined():
    assert len(gap_days([0, 60, 120], 121)) == 118


def test_one_sample_or_none():
    assert gap_days([0], 1) == []
    assert gap_days([], 3) == [0, 1, 2]
