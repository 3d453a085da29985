"""Searching on made-up curves of risk, whose true answer is known."""

import numpy as np

from epiloop.planning.programme.search import ladder, search
from epiloop.planning.programme.trials import Trial
from epiloop.simulation.performance import Spread, wilson_interval


def power_law(crossing, risk, slope, floor=0.0):
    def curve(rate):
        odds = (risk - floor) / (1 - risk + floor) * (crossing / rate) ** slope
        return floor + (1 - floor) * odds / (1 + odds)

    return curve


def searched(curve, risk, seed, runs=3000, most=8_500_000):
    random = np.random.default_rng(seed)

    def try_rate(rate, count):
        share = random.binomial(count, curve(rate)) / count
        unused = Spread(None, None)
        return Trial(
            "risk", rate, share, wilson_interval(share, count), 0, unused, unused, count, 0
        )

    rungs = [try_rate(rate, 200) for rate in ladder(0.0007, most)]
    return rungs, search(rungs, risk, runs, try_rate)
