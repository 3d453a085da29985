"""A plan's closed forms, each as a label and a sentence."""

from typing import TYPE_CHECKING

from epiloop.reporting.wording.quantities import exact_percent
from epiloop.words import counted, growth_text, percent, significant

if TYPE_CHECKING:
    from epiloop.planning.programme.plan import Programme


def formula_facts(plan: "Programme") -> dict[str, str]:
    formula = plan.formula
    tests = f"{counted(formula.at_tests_per_day, 'test')} a day"
    return {
        "Capacity": _capacity(plan),
        "Working level": f"{percent(formula.working_level)}: reopen at this prevalence or below.",
        "Lockdown saved": (
            f"{counted(formula.lockdown_days_saved, 'day')}, since without random tests the level "
            f"must first fall to {percent(formula.level_without_testing)}."
        ),
        "Fewest tests": _fewest(plan),
        "Time to detect": _detection(plan, tests),
        "Settling": _settling(plan),
        "Regions": _regions(plan, tests),
        "Mass testing": _mass_testing(plan, tests),
        "Contact tracing": _tracing(plan),
    }


def _capacity(plan: "Programme") -> str:
    settings = plan.settings
    people = counted(plan.capacity * plan.population, "person", "people")
    text = f"{percent(plan.capacity)}, or {people} infected at once"
    if settings.icu_beds is None:
        return text + "."
    share = exact_percent(settings.icu_share)
    return f"{text}, of whom {share} fill {counted(settings.icu_beds, 'bed')}."


def _fewest(plan: "Programme") -> str:
    goal = (
        f"detect growth by {plan.settings.alpha:g} standard deviations before capacity is reached"
    )
    if plan.formula.limited_by_population:
        return f"No sample of {plan.population:,} people is large enough to {goal}."
    return f"{plan.formula.tests_per_day:,} a day, to {goal}."


def _detection(plan: "Programme", tests: str) -> str:
    days, rise = plan.formula.detection_days, plan.formula.rise_until_detection
    if days is None or rise is None or rise * plan.formula.working_level > 1:
        return f"With {tests}, the epidemic would run its course undetected."
    return f"{days:,.1f} days with {tests}, while the level rises {significant(rise)}-fold."


def _settling(plan: "Programme") -> str:
    measures, days = plan.formula.interventions_to_settle, plan.formula.days_to_settle
    goal = f"within {exact_percent(plan.settings.final_growth)} a day"
    if measures is None or days is None:
        return f"Measures this uncertain never bring growth {goal}."
    return f"About {measures:.1f} interventions and {counted(days, 'day')} bring growth {goal}."


def _regions(plan: "Programme", tests: str) -> str:
    regions = plan.formula.regions_told_apart
    if regions < 2:
        return f"{tests} cannot tell regions apart: each region needs the fewest tests itself."
    return f"{tests} can tell {regions:,} regions apart."


def _mass_testing(plan: "Programme", tests: str) -> str:
    full = plan.formula.mass_testing_per_day
    alone = "Not even testing everybody daily" if full is None else f"{full:,} tests a day"
    return (
        f"{alone} would stop growth by isolation alone. With {tests}, unchecked growth goes from "
        f"{growth_text(plan.settings.growth_ceiling)} to "
        f"{growth_text(plan.formula.growth_with_mass_testing)} a day."
    )


def _tracing(plan: "Programme") -> str:
    formula, settings = plan.formula, plan.settings
    hidden = f"with {exact_percent(settings.asymptomatic_share)} of cases free of symptoms"
    if formula.untraced_reproduction is not None:
        return (
            f"{'Can' if formula.contact_tracing_holds else 'Cannot'} hold alone: at R = "
            f"{settings.reproduction_number:g} and {hidden}, each unseen case causes "
            f"{formula.untraced_reproduction:.2f} unseen ones."
        )
    if formula.highest_traceable_reproduction is None:
        return f"Can hold alone, {hidden}."
    limit = significant(formula.highest_traceable_reproduction)
    return f"Can hold alone only while R is below {limit}, {hidden}."
