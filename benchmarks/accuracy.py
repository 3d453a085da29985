"""The tables of docs/accuracy.md, on other seeds than the tests': python -m benchmarks.accuracy"""

import numpy as np

import epiloop
from tests.estimation import test_accuracy, test_surveys, test_wastewater
from tests.estimation.truth import following, survey

SEED, RUNS = 1000, 100


def after_a_turn():
    """The mean real-time growth 7, 14 and 28 days after an unannounced turn from 0 to 0.07."""
    chance, epidemic = np.random.default_rng(SEED), following([0.0] * 80 + [0.07] * 30, 0.0007)
    tables = [epiloop.estimate(survey(chance, epidemic), realtime=True).table for _ in range(RUNS)]
    return np.mean([table["growth"].gather([87, 94, 108]) for table in tables], axis=0).round(3)


def main():
    print("After a turn to 0.07:", after_a_turn())
    print("Growth | Noisy | Coverage | Error ratio | Interval score ratio")
    results = {world: test_accuracy.compared(*world, SEED, RUNS) for world in test_accuracy.WORLDS}
    results["all", "all"] = np.mean(list(results.values()), axis=0)
    for (glides, noisy), (ours, best) in results.items():
        ratios = ours / best
        print(
            f"glides={glides} | {noisy} | {ours[1]:.1%} | {ratios[0] ** 0.5:.2f} | {ratios[2]:.2f}"
        )
    print("\nSurvey | Level covered | Growth covered")
    for design in test_surveys.DESIGNS:
        level, growth = test_surveys.coverage(design, SEED, RUNS)
        print(f"{design.__name__} | {level:.1%} | {growth:.1%}")
    print("\nNoise, samples a week, censored | Growth covered")
    for scheme in test_wastewater.SCHEMES:
        print(f"{scheme} | {test_wastewater.coverage(*scheme, SEED, RUNS):.1%}")
    for per_week in (2, 7):
        shift, _ = test_wastewater.after_new_method("column", per_week, SEED, RUNS)
        print(f"Growth's mean shift after a new method, {per_week} samples a week: {shift:.4f}")
    for per_week, noise in ((7, 0.3), (2, 0.3), (7, 0.5), (2, 0.5)):
        found = [test_wastewater.jumps_found(f, noise, per_week, SEED, RUNS) for f in (1, 2.5, 4)]
        print(f"Jumps of 1, 2.5 and 4 warned of, {per_week} a week, noise {noise}: {found}")


if __name__ == "__main__":
    main()
