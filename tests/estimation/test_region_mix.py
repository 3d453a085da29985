"""A flat epidemic in which a region with a high level stops or starts reporting."""

import numpy as np
import polars as pl
import pytest

import epiloop
from tests.estimation.truth import counts, dates

PEOPLE = pl.DataFrame({"region": ["Low", "High"], "population": [1e6, 1e6]})


def flat(high_days, days=100):
    chance = np.random.default_rng(1)
    return pl.concat(
        counts(np.full(len(on), 5000), chance.binomial(5000, level, len(on)), on, region=name)
        for name, level, on in (("Low", 0.002, np.arange(days)), ("High", 0.018, high_days))
    )


def warns(result):
    return any("another mix of regions" in warning for warning in result.warnings)


@pytest.mark.parametrize(("last", "populations"), [(97, None), (92, None), (80, PEOPLE)])
def test_a_region_that_falls_silent_is_no_decline(last, populations):
    advice = epiloop.advise(flat(np.arange(last)), capacity=0.02, populations=populations)
    whole = advice.regions[0]
    assert whole.growth.median < 0
    assert (whole.action, whole.trend, warns(advice)) == ("hold", "not estimated", True)


def test_a_backtest_does_not_relax_either():
    days = epiloop.backtest(flat(np.arange(85)), capacity=0.02).advice
    silent = days.filter(pl.col("date") >= dates([88])[0], region="All")
    assert set(silent["action"]) == {"hold"}


def test_a_fit_warns_of_a_region_that_joins():
    table, (first, before) = flat(np.arange(50, 100)), dates([0, 45])
    assert warns(epiloop.fit(table, from_=first))
    assert not warns(epiloop.fit(table, from_=first, to=before))


def test_regions_that_take_turns_raise_no_warning():
    assert not warns(epiloop.advise(flat(np.arange(0, 100, 7))))
