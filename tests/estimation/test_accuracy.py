"""Real-time growth against simulated truth, beside rolling regressions."""

from functools import cache

import numpy as np
import pytest

import epiloop
from tests.estimation.truth import band, rolling_poisson, scores, survey, wandering

WORLDS = [(glides, noisy) for glides in (False, True) for noisy in (False, True)]


@cache
def compared(glides, noisy, seed=2, runs=30):
    """Our squared error, coverage and interval score, and the best of each among the windows."""
    chance = np.random.default_rng([seed, glides, noisy])
    ours, rolling = [], []
    for _ in range(runs):
        epidemic = wandering(chance, glides=glides)
        table = survey(chance, epidemic, noisy=noisy)
        estimates = epiloop.estimate(table, realtime=True).table
        ours.append(scores(epidemic.growth, *band(estimates, "growth")))
        rolling.append(
            [scores(epidemic.growth, *rolling_poisson(table, w)) for w in (7, 14, 21, 28)]
        )
    return np.mean(ours, axis=0), np.mean(rolling, axis=0).min(axis=0)


def test_over_all_worlds_intervals_cover_and_beat_the_best_rolling_regression():
    ours, best = np.mean([compared(*world) for world in WORLDS], axis=0)
    assert 0.92 <= ours[1] <= 0.98
    assert np.sqrt(ours[0] / best[0]) <= 0.9
    assert ours[2] / best[2] <= 0.65


@pytest.mark.parametrize(("glides", "noisy"), WORLDS)
def test_no_world_is_left_behind(glides, noisy):
    ours, best = compared(glides, noisy)
    # One filter serves both: its intervals are a little wide for glides, a little narrow for jumps.
    assert 0.92 <= ours[1] <= 0.99
    assert np.sqrt(ours[0] / best[0]) <= 0.9
    assert ours[2] / best[2] <= (0.65 if noisy else 0.8)


def test_hindsight_is_sharper_than_real_time_and_still_covers():
    chance = np.random.default_rng(3)
    realtime, smoothed = [], []
    for run in range(16):
        epidemic = wandering(chance, glides=run % 2)
        table = survey(chance, epidemic, noisy=run % 4 > 1)
        for results, is_realtime in ((realtime, True), (smoothed, False)):
            estimates = epiloop.estimate(table, realtime=is_realtime).table
            growth, level = band(estimates, "growth"), band(estimates, "level")
            results.append([scores(epidemic.growth, *growth), scores(epidemic.level, *level)])
    realtime, smoothed = np.mean(realtime, axis=0), np.mean(smoothed, axis=0)
    assert np.all(smoothed[:, 0] < 0.5 * realtime[:, 0])
    assert np.all((smoothed[:, 1] >= 0.92) & (smoothed[:, 1] <= 0.99))
