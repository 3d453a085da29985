"""The page of the advice: the answer first, then each region, then what it rests on."""

from collections.abc import Callable, Mapping

from epiloop.control.advice import Assessment, RegionAdvice
from epiloop.control.outlook import Outlook
from epiloop.reporting import advice_words as words
from epiloop.reporting.charts.advice import timelines
from epiloop.reporting.pages.advice_closing import advice_closing
from epiloop.reporting.pages.advice_regions import region_chooser
from epiloop.reporting.pages.advice_table import regions_table, tone_of, worst_first
from epiloop.reporting.pages.parts import Facts, KeyFigure, Page, Section
from epiloop.words import chance_text, counted, date_text, growth_text, significant

_MORE_SECTIONS: tuple[Callable[[Assessment, Mapping[str, Outlook]], Section | None], ...] = ()
"""They follow the regions' charts. Each returns None where it has nothing to show."""


def advice_page(advice: Assessment, outlooks: Mapping[str, Outlook]) -> Page:
    whole, courses = advice.regions[0], timelines(advice, outlooks)
    overview = f"{words.place(advice).capitalize()}s, worst first"
    more = (section(advice, outlooks) for section in _MORE_SECTIONS)
    return Page(
        title=f"Epidemic advice for {date_text(advice.as_of)}",
        headline=advice.headline,
        tone=tone_of(whole),
        simulated=advice.simulated,
        lead=[_answers(advice, whole)],
        figures=_key_figures(advice, whole),
        warnings=_warnings(advice),
        sections=[
            Section(
                overview if len(advice.regions) > 1 else "At a glance",
                [regions_table(advice, courses)],
            ),
            Section("How it has gone, and what may come", [region_chooser(advice, courses)]),
            *filter(None, more),
        ],
        closing=advice_closing(advice),
    )


def _answers(advice: Assessment, whole: RegionAdvice) -> Facts:
    parts = worst_first(advice)
    stale = sum(region.data == "stale" for region in parts)
    fresh = words.how_fresh(advice, whole)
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
    if advice.capacity and whole.overflow_risk is not None and words.has_risk(whole):
        note = f"within {counted(advice.look_ahead, 'day')}, if nothing changes"
        figures.append(
            KeyFigure("Chance of passing capacity", chance_text(whole.overflow_risk), note)
        )
    if advice.capacity:
        capacity = words.amount(advice, advice.capacity)
        figures.append(
            KeyFigure("Capacity", capacity, words.when_full(whole) or "the level to stay below")
        )
    return figures if words.has_level(whole) else []


def _level(advice: Assessment, whole: RegionAdvice) -> KeyFigure:
    label = "Infected now" if advice.is_prevalence else "Wastewater level"
    if whole.level is None:
        return KeyFigure(label, "unknown")
    level, unit = whole.level, advice._observations.unit
    note = words.amounts(advice, level.lower, level.upper)
    if advice.is_prevalence and 1e-6 < level.median < 0.3:
        note = f"about 1 in {significant(1 / level.median).removesuffix('.0')} people ({note})"
    elif unit and not advice.is_prevalence:
        note = f"{unit} ({note})"
    return KeyFigure(label, words.amount(advice, level.median), note)


def _warnings(advice: Assessment) -> list[str]:
    """Notes on reading the file are for the analyst, so the top of the page only points to them."""
    on_reading = advice._observations.warnings
    warnings = [warning for warning in advice.warnings if warning not in on_reading]
    if on_reading:
        notes = counted(len(on_reading), "note")
        warnings.append(f"See {notes} on the data at the end of this page.")
    return warnings
