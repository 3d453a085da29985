"""No control, the paper's rule and `risk` in Covasim: python -m benchmarks.agents [SEEDS]"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import covasim
import numpy as np

from epiloop.covasim import SwabAndSteer

POLICIES = {
    "no control": {"least_transmission": 1},
    "paper": {"policy": "paper"},
    "risk": {"policy": "risk"},
}


def run(seed, policy, agents=100_000, days=180, capacity=0.02, tests_per_day=2000):
    """Covasim's own defaults, from one agent in a thousand infected and nothing in force."""
    steering = SwabAndSteer(capacity=capacity, tests_per_day=tests_per_day, **POLICIES[policy])
    simulation = covasim.Sim(
        pop_size=agents,
        pop_type="hybrid",
        pop_infected=agents // 1000,
        n_days=days,
        rand_seed=seed,
        interventions=steering,
        verbose=0,
    )
    simulation.run()
    return score(simulation.get_intervention().table, capacity, agents)


def score(table, capacity, agents):
    prevalence = table["prevalence"].to_numpy()
    # Weekly means, so that the chance of single days is not counted as decline.
    weekly = np.log(np.convolve(prevalence, np.ones(7) / 7, "valid") + 1 / agents)
    return {
        "under capacity": prevalence.max() <= capacity,
        "peak / capacity": prevalence.max() / capacity,
        "interventions": (table["action"] != "hold").sum(),
        "excess restriction": np.maximum(-np.diff(weekly), 0).sum(),
        "log transmission cut": -table["transmission"].log().mean(),
        "share of transmission cut": 1 - table["transmission"].mean(),
        "mean prevalence %": 100 * prevalence.mean(),
    }


def main(seeds):
    with ProcessPoolExecutor() as workers:
        for policy in POLICIES:
            runs = list(workers.map(partial(run, policy=policy), range(1, seeds + 1)))
            print(f"{policy}, {seeds} seeds: mean ± standard error (highest)")
            for name in runs[0]:
                values = np.array([one[name] for one in runs], float)
                error = values.std() / np.sqrt(max(seeds - 1, 1))
                print(f"  {name:26} {values.mean():6.2f} ± {error:.2f} ({values.max():.2f})")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
