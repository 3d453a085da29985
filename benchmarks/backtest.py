"""The figures of docs/forecasts.md, and the time of England's backtest.

Run as: python -m benchmarks.backtest. It needs the real data in ../shared/data.
"""

import sys

import numpy as np

import epiloop
from benchmarks.timing import command_cost
from epiloop.evaluation.contest import contest_of
from tests.conftest import REAL_DATA
from tests.evaluation.real_scores import FILES


def row(label, rounds):
    ours, last_week, regression = contest_of(7, [rounds]).models
    ratios = [
        ours.error / last_week.error,
        ours.error / regression.error,
        ours.interval_score / last_week.interval_score,
    ]
    figures = " | ".join(f"{ratio:.3f}" for ratio in ratios)
    return f"| {label} | {figures} | {ours.coverage_90:.0%} |"


def main():
    if not REAL_DATA.is_dir():
        sys.exit("The real data sets are not in ../shared/data.")
    # First, since a child's peak memory starts from that of this process.
    england = (REAL_DATA / FILES["England"], "--capacity", "0.28%")
    print(f"A backtest of England (target 5 s): {command_cost('backtest', *england)}")
    print(f"One advice on the same file: {command_cost('advise', *england)}\n")
    print("| Data | Days | Error / last week | / regression | Interval score / last week | 90% |")
    for place, file in FILES.items():
        replayed = epiloop.backtest(REAL_DATA / file, horizons=7)
        whole, *parts = (rounds[7] for rounds in replayed._rounds.values())
        middle = np.median(whole["day"])
        for scope, rounds in (("regions", np.concatenate(parts)), ("All", whole)):
            is_early = rounds["day"] < middle
            halves = {"earlier": rounds[is_early], "later": rounds[~is_early], "all": rounds}
            for half, played in halves.items():
                print(row(f"{place}, {scope} | {half}", played))


if __name__ == "__main__":
    main()
