from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

from epiloop.planning.invitations.sampling import draw_day

DAY = date(2025, 1, 6)


def times_drawn(free, sizes, shares, invitations, draws):
    times = np.zeros(len(free))
    for seed, day in draws:
        sample = draw_day(free, sizes, shares, invitations, seed, day)
        assert len(set(sample.places)) == invitations
        times[sample.places] += 1
    return times


@pytest.mark.parametrize(
    "draws",
    [[(seed, DAY) for seed in range(2000)], [(5, DAY + timedelta(n)) for n in range(2000)]],
    ids=["seeds", "days"],
)
def test_chances_are_equal_within_a_stratum(draws):
    free = np.arange(160) % 8 != 0
    times = times_drawn(free, np.array([120, 40]), np.array([0.25, 0.75]), 20, draws)
    assert not times[~free].any()
    for part, invited in ((slice(0, 120), 5), (slice(120, 160), 15)):
        own = times[part][free[part]]
        chance = invited / len(own)
        assert own.sum() == invited * len(draws)
        scatter = ((own - own.mean()) ** 2).sum() / (len(draws) * chance * (1 - chance))
        assert 0.001 < stats.chi2.cdf(scatter, len(own)) < 0.999


def test_a_stratum_too_small_for_one_invitation_keeps_its_chance():
    draws = [(seed, DAY) for seed in range(3000)]
    times = times_drawn(np.ones(100, bool), np.array([2, 95, 3]), None, 10, draws)
    assert times[:2].mean() / 3000 == pytest.approx(0.1, abs=0.012)
    assert times[-3:].mean() / 3000 == pytest.approx(0.1, abs=0.012)


def test_the_recorded_chance_is_that_of_the_free_people_in_the_stratum():
    free = np.arange(100) >= 30
    sample = draw_day(free, np.array([50, 50]), None, 10, 1, DAY)
    assert set(sample.chances[sample.places < 50]) == {5 / 20}
    assert set(sample.chances[sample.places >= 50]) == {5 / 50}


def test_a_used_up_stratum_stops_only_a_draw_with_fixed_shares():
    free, sizes = np.arange(100) >= 10, np.array([10, 90])
    assert list(draw_day(free, sizes, None, 20, 1, DAY).by_stratum) == [0, 20]
    assert draw_day(free, sizes, np.array([0.1, 0.9]), 20, 1, DAY) is None


def test_the_top_of_a_list_is_a_fair_sample_too():
    places = draw_day(np.ones(20_000, bool), np.array([10_000] * 2), None, 4000, 1, DAY).places
    assert stats.kstest(places[:400] / 20_000, "uniform").pvalue > 0.001
