"""The page of the advice: the answer first, then each region, then what it rests on."""

from collections.abc import Callable, Mapping
from datetime import timedelta

from epiloop.control.advice import Assessment, RegionAdvice
from epiloop.control.outlook import Outlook
from epiloop.reporting import advice_words as words
from epiloop.reporting.charts.advice import timelines
from epiloop.reporting.pages.advice_closing import advice_closing
from epiloop.reporting.pages.advice_regions import region_chooser
from epiloop.reporting.pages.advice_table import regions_table, tone_of, worst_first
from epiloop.reporting.pages.advice_wastewater import wastewater_section
from epiloop.reporting.pages.parts import Facts, KeyFigure, Page, Section
from epiloop.words import chance_text, counted, date_text, growth_text, significant

_MOST_WARNINGS_ON_TOP = 2

_MORE_SECTIONS: tuple[Callable[[Assessment, Mapping[str, Outlook]], Section | None], ...] = (
    wastewater_section,
)
"""They follow the regions' charts. Each returns None where it has nothing to show."""


def advice_page(advice: Assessment, outlooks: Mapping[str, Outlook]) -> Page:
    whole, courses = advice.regions[0], timelines(advice, outlooks)
    overview = f"{words.place(advice).capitalize()}s, worst first"
    warnings, notes = _warnings(advice)
    more = (section(advice, outlooks) for section in _MORE_SECTIONS)
    return Page(
        title=f"Epidemic advice for {date_text(advice.as_of)}",
        headline=advice.headline,
        tone=tone_of(whole),
        simulated=advice.simulated,
        lead=[_answers(advice, whole)],
        figures=_key_figures(advice, whole),
        warnings=warnings,
        dated=None if advice.simulated else advice.as_of,
        sections=[
            Section(
                overview if len(advice.regions) > 1 else "At a glance",
                [regions_table(advice, courses)],
            ),
            Section("How it has gone, and what may come", [region_chooser(advice, courses)]),
            *filter(None, more),
        ],
        closing=advice_closing(advice, notes),
    )


def _answers(advice: Assessment, whole: RegionAdvice) -> Facts:
    parts = worst_first(advice)
    stale = sum(region.data == "stale" for region in parts)
    fresh = words.how_fresh(advice, whole) + _recent_samples(advice)
    if stale and whole.data != "stale":
        fresh += f" The data is too old in {stale:,} of {counted(len(parts), words.place(advice))}."
    answers = {
        "What to do": words.what_to_do(whole),
        "Where": words.where(advice, parts) if len(parts) > 1 else "",
        "Why": whole.reason,
        "How sure": words.how_sure(whole),
        "How fresh": fresh,
    }
    return Facts({question: answer for question, answer in answers.items() if answer})


def _key_figures(advice: Assessment, whole: RegionAdvice) -> list[KeyFigure]:
    figures = [_level(advice, whole)]
    if whole.growth and whole.pace:
        figures.append(KeyFigure("Growth a day", growth_text(whole.growth.median), whole.pace))
    if whole.r and whole.pace:
        spread = f"people infected by each case ({whole.r.lower:.2f} to {whole.r.upper:.2f})"
        figures.append(KeyFigure("R", f"{whole.r.median:.2f}", spread))
    if advice.capacity:
        figures.append(_capacity(advice, whole, words.amount(advice, advice.capacity)))
    return figures if words.has_level(whole) else []


def _level(advice: Assessment, whole: RegionAdvice) -> KeyFigure:
    label = "Infected now" if advice.is_prevalence else "Wastewater level"
    if whole.level is None:
        return KeyFigure(label, "unknown")
    level, unit = whole.level, words.unit(advice)
    note = words.amounts(advice, level.lower, level.upper)
    if advice.is_prevalence and 1e-6 < level.median < 0.3:
        note = f"about 1 in {significant(1 / level.median).removesuffix('.0')} people ({note})"
    elif unit and not advice.is_prevalence:
        note = f"{unit} ({note})"
    return KeyFigure(label, words.amount(advice, level.median), note)


def _capacity(advice: Assessment, whole: RegionAdvice, capacity: str) -> KeyFigure:
    if whole.overflow_risk is None or not words.has_risk(whole):
        return KeyFigure("Capacity", capacity, "the level to stay below")
    if whole.days_to_capacity == 0:
        return KeyFigure("Capacity", capacity, "the level to stay below, and it has been passed")
    note = f"within {counted(advice.look_ahead, 'day')} if nothing changes. Capacity is {capacity}."
    return KeyFigure("Chance of passing capacity", chance_text(whole.overflow_risk), note)


def _warnings(advice: Assessment) -> tuple[list[str], list[str]]:
    """For the top of the page, and for its end. Many notes on the file would bury the others."""
    on_reading = list(advice._observations.warnings)
    if len(advice.warnings) <= _MOST_WARNINGS_ON_TOP or len(on_reading) < 2:
        return list(advice.warnings), []
    others = [warning for warning in advice.warnings if warning not in on_reading]
    return [*others, f"See the {len(on_reading)} notes on the data at the end."], on_reading


def _recent_samples(advice: Assessment) -> str:
    table = advice._observations.table
    week = table.filter(table["date"] > advice.as_of - timedelta(days=7))
    if week.is_empty():
        return ""
    if advice.signal != "survey":
        return f" The last 7 days brought {counted(week.height, 'sample')}."
    tests, positives = float(week["tests"].sum()), week["positives"].sum()
    return f" The last 7 days brought {counted(tests, 'test')}, {positives:,.0f} of them positive."
