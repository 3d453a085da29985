"""The closed forms of Müller, Derlet, Mudry and Aeppli (2020), and what a flawed test is worth.

They give orders of magnitude: they assume instant measures and a level that stays near the
working level. What never happens takes an infinite time, or infinitely many tests.
"""

import math

WORKING_MARGIN = 4
"""Capacity over the level at which to reopen with random tests."""

BLIND_MARGIN = 20
"""Capacity over the level at which to reopen without them."""


def capacity_from_beds(icu_beds: float, population: float, icu_share: float) -> float:
    """The prevalence at which intensive care is full."""
    return icu_beds / population / icu_share


def working_level(capacity: float) -> float:
    return capacity / WORKING_MARGIN


def level_without_testing(capacity: float) -> float:
    return capacity / BLIND_MARGIN


def lockdown_days_saved(lockdown_growth: float) -> float:
    """The time to fall from the working level to the level that is safe without random tests."""
    return math.log(BLIND_MARGIN / WORKING_MARGIN) / -lockdown_growth


def detection_days(growth: float, tests_per_day: float, level: float, alpha: float) -> float:
    """The time until growth stands `alpha` standard deviations clear of the sampling noise."""
    signal = growth**2 * tests_per_day * level
    return math.cbrt((4 * alpha) ** 2 / signal) if signal > 0 else math.inf


def rise_until_detection(growth: float, tests_per_day: float, level: float, alpha: float) -> float:
    """The factor by which the level changes before the growth is detected."""
    try:
        return math.exp(growth and growth * detection_days(growth, tests_per_day, level, alpha))
    except OverflowError:
        return math.inf


def fewest_tests(growth: float, level: float, alpha: float, rise: float = WORKING_MARGIN) -> float:
    """The tests a day that detect growth before the level has risen `rise`-fold."""
    return (4 * alpha) ** 2 * growth / (math.log(rise) ** 3 * level)


def regions_told_apart(tests_per_day: float, fewest_tests_per_day: float) -> int:
    """How many regions could each have the fewest tests."""
    return math.floor(tests_per_day / fewest_tests_per_day)


def settling_constant(effect_certainty: float) -> float:
    """C(b): the interventions that it takes to shrink growth by a factor of e.

    A measure leaves |1 - u| of the growth, where u is uniform from b to 1/b.
    """
    short, over = 1 - effect_certainty, 1 / effect_certainty - 1
    if short == 0:
        return 0.0
    mean_log = (short * math.log(short) + over * math.log(over)) / (short + over) - 1
    return -1 / mean_log if mean_log < 0 else math.inf


def interventions_to_settle(growth: float, final_growth: float, effect_certainty: float) -> float:
    """The typical number of interventions after the reopening."""
    if growth <= final_growth:
        return 0.0
    return settling_constant(effect_certainty) * math.log(growth / final_growth)


def days_to_settle(first_detection_days: float, growth: float, final_growth: float) -> float:
    """The last and longest interval, which dominates the time to settle."""
    return first_detection_days * math.cbrt(growth / final_growth) ** 2


def mass_testing_per_day(population: float, days_to_infect: float, turnaround: float = 0) -> float:
    """The tests a day at which isolating the positives stops growth with no other measure."""
    window = 2 * days_to_infect - turnaround
    return population / window if window > 0 else math.inf


def growth_with_mass_testing(growth: float, tests_per_day: float, full_per_day: float) -> float:
    """The growth that is left by a part of the full rate of mass testing."""
    return growth * (1 - min(1.0, tests_per_day / full_per_day))


def untraced_reproduction(reproduction_number: float, asymptomatic_share: float) -> float:
    """Contact tracing alone can hold only where this is below 1."""
    return reproduction_number * asymptomatic_share


def confidence(alpha: float) -> float:
    """The one-sided confidence that `alpha` standard deviations give, for a single look."""
    return (1 + math.erf(alpha / math.sqrt(2))) / 2


def false_positive_share(level: float, sensitivity: float, specificity: float) -> float:
    """The share of positive results that are false."""
    false = (1 - specificity) * (1 - level)
    return false / (false + sensitivity * level)


def sample_worth(
    level: float, sensitivity: float = 1, specificity: float = 1, pool_size: int = 1
) -> float:
    """What one person's sample says of the log level, as a share of one perfect test.

    This is the ratio of Fisher informations. Sensitivity and specificity are those of one assay
    of a pool.
    """
    clean = (1 - level) ** pool_size
    positive = sensitivity * (1 - clean) + (1 - specificity) * clean
    slope = (sensitivity + specificity - 1) * pool_size * level * clean / (1 - level)
    noise = positive * (1 - positive) * pool_size
    return slope**2 / noise * (1 - level) / level if noise > 0 else 0.0
