"""A regional simulation's results in words, the same in the terminal and on its page."""

from typing import TYPE_CHECKING

from epiloop.reporting.wording.simulate import share_text
from epiloop.words import counted, growth_text, percent, significant

if TYPE_CHECKING:
    from epiloop.simulation.regional.comparison import RegionalComparison
    from epiloop.simulation.regional.performance import RegionalPerformance

LEGEND = (
    "Means ± their Monte Carlo error. Costs are averaged over the regions by their people. Excess "
    "restriction sums the negative growth that measures lead to: 0.7 is ten days of a lockdown at "
    "-7% a day. Political cost counts decisions, and one for all regions counts once."
)

_FIGURES = {
    "people_above_capacity": "People whose region passed capacity",
    "health_cost": "Health cost (peak / start)",
    "mean_prevalence": "Mean prevalence",
    "economic_cost": "Economic cost",
    "excess_restriction": "Excess restriction",
    "political_cost": "Political cost",
    "interventions": "Interventions in a region",
}
_SHARES = {"advised": "as advised", "equal": "equally", "population": "by population"}


def column_names(result: "RegionalComparison") -> list[str]:
    has_policies = len(result.settings.policy) > 1
    return [f"{s.strategy}, {s.policy}" if has_policies else s.strategy for s in result.strategies]


def headline(result: "RegionalComparison") -> str:
    """For the first policy."""
    first, *others = (each for each in result.strategies if each.policy == result.policy)
    overflow = f"Some region passes capacity in {share_text(first.any_region_overflow)} of runs"
    if not others:
        return f"{overflow} under the {first.strategy} strategy."
    other = others[0]
    own, rival = (each.excess_restriction.mean or 0.0 for each in (first, other))
    amount = f"{significant(own / rival)} times" if rival else "no less than"
    return (
        f"The {first.strategy} strategy takes {amount} the restriction of the {other.strategy} "
        f"one, and {counted(first.political_cost.mean or 0, 'decision')} against "
        f"{other.political_cost.mean:,.0f}. {overflow}, against "
        f"{share_text(other.any_region_overflow)}."
    )


def country_text(result: "RegionalComparison") -> str:
    settings = result.settings
    signal = f"{counted(settings.samples_per_week, 'wastewater sample')} a week in each"
    if settings.signal == "survey":
        tests = counted(settings.tests_per_day * result.regions, "random test")
        signal = f"{tests} a day in all, shared {_SHARES[settings.test_shares]}"
    return (
        f"{counted(result.runs, 'simulated run')} of {counted(settings.days, 'day')} in "
        f"{result.regions:,} regions: a reopening at {percent(settings.first_level)} prevalence to "
        f"{growth_text(settings.initial_growth)} ± {percent(settings.growth_spread)} a day, "
        f"coupling {percent(settings.coupling)} a day, capacity {percent(settings.capacity)}, "
        f"{signal}."
    )


def figure_rows(result: "RegionalComparison") -> list[list[str]]:
    """For each figure its label, and then its value under each strategy."""
    every = result.strategies
    return [
        [
            "Runs with the whole above capacity",
            *(share_text(s.overflow_probability) for s in every),
        ],
        ["Runs with a region above capacity", *(share_text(s.any_region_overflow) for s in every)],
        *([label, *(_mean(s, name) for s in every)] for name, label in _FIGURES.items()),
    ]


def _mean(result: "RegionalPerformance", name: str) -> str:
    pattern = {"people_above_capacity": "{:.2%}", "mean_prevalence": "{:.4%}"}.get(name, "{:,.2f}")
    mean, error = pattern.format(getattr(result, name).mean), result.monte_carlo_error[name]
    return mean if error is None else f"{mean} ± {pattern.format(error)}"
