"""The page of the measures' effects, and their section in the advice."""

from collections.abc import Mapping, Sequence

from epiloop.control.advice import Assessment
from epiloop.control.menu.results import MenuChoice
from epiloop.control.outlook import Outlook
from epiloop.estimation.effects.appraisal import CAVEAT, Appraisal
from epiloop.estimation.effects.findings import MeasureEffect
from epiloop.reporting.charts.effects import effects_chart
from epiloop.reporting.dates import short_date
from epiloop.reporting.pages.parts import (
    Block,
    Cell,
    Closing,
    Figure,
    Page,
    Section,
    Table,
)
from epiloop.reporting.pages.settings import settings_used
from epiloop.reporting.wording import effects as words
from epiloop.results import Interval
from epiloop.words import counted, growth_text, listed


def effects_page(appraisal: Appraisal) -> Page:
    effects, read = appraisal.measures, appraisal._observations
    lag = counted(appraisal._settings.response_lag, "day")
    return Page(
        title="What each measure did",
        headline=words.headline(effects),
        subhead=words.subhead(effects),
        lead=[CAVEAT],
        warnings=appraisal.warnings,
        sections=[
            Section("Each measure", _findings(effects)),
            Section("Each occasion", [_occasions(effects, len(read.regions))]),
        ],
        closing=Closing(
            assumptions=[
                f"Growth follows a measure with a lag of {lag}, and then stays changed.",
                "Apart from measures, growth wanders, partly alike in all regions.",
                "Effects add up, and a measure acts only in the regions that took it.",
            ],
            limits=[
                "Measures are taken when growth looks bad, which can flatter them.",
                "People who change their ways before a measure begins make it look weaker.",
            ],
            settings=settings_used(appraisal._settings),
            source=read.summary,
            left_out=read.left_out,
        ),
    )


def menu_section(advice: Assessment, outlooks: Mapping[str, Outlook]) -> Section | None:
    if advice.menu is None:
        return None
    if not advice.menu:
        return Section("Which measures", ["Nothing on the menu needs to change."])
    headers = ["Where", "Measures", "Change in growth", "Cost", "Enough?"]
    rows = [_choice(choice, advice.region(choice.region).growth_change) for choice in advice.menu]
    explanation = (
        "The cheapest measures on your menu that tighten enough, or the most valuable easing that "
        "there is room for. Effects are taken to add up, and a negative cost is a saving."
    )
    return Section("Which measures", [Table(headers, rows, explanation)])


def effects_section(advice: Assessment, outlooks: Mapping[str, Outlook]) -> Section | None:
    if not advice._effects:
        return None
    blocks = [
        f"{words.headline(advice._effects)} {words.subhead(advice._effects)}",
        *_findings(advice._effects),
        CAVEAT,
    ]
    return Section("What earlier measures did", blocks)


def _choice(choice: MenuChoice, asked: float) -> list[str | Cell]:
    moves = [f"{move.move.capitalize()}: {move.name}" for move in choice.measures]
    learned = [move.name for move in choice.measures if move.source == "learned"]
    is_tightening = choice.action == "tighten"
    no = "falls short" if is_tightening else "nothing fits"
    return [
        choice.region,
        Cell(
            "; ".join(moves) or "None",
            note=(learned and f"effect learned for {listed(learned)}") or "",
        ),
        Cell(
            growth_text(choice.growth_change),
            note=f"{growth_text(asked)} {'needed' if is_tightening else 'allowed'}",
        ),
        f"{choice.cost:,.10g}",
        Cell("yes") if choice.delivers else Cell(no, tone="bad" if is_tightening else None),
    ]


def _change(change: Interval | None, missing: str = "") -> Cell:
    if change is None:
        return Cell(missing)
    return Cell(growth_text(change.median), sort=change.median, note=words.range_text(change))


def _findings(effects: Sequence[MeasureEffect]) -> list[Block]:
    columns: dict[str, Sequence[str | Cell]] = {
        "Measure": [Cell(words.label(e, effects), note=words.when_text(e)) for e in effects],
        "Change in growth": [_change(effect.growth_change) for effect in effects],
        "Finding": [effect.verdict for effect in effects],
    }
    if any(occasion.controls for effect in effects for occasion in effect.occasions):
        columns["Compared with"] = [words.compared_text(effect.occasions) for effect in effects]
    if any(effect.next_time for effect in effects):
        columns["Expect next time"] = [_change(e.next_time, "not known yet") for e in effects]
    rows = list(zip(*columns.values(), strict=True))
    table = Table(list(columns), rows, " ".join(words.notes(effects)))
    if not any(effect.growth_change for effect in effects):
        return [table]
    return [Figure(effects_chart(effects), "How growth changed", words.LEGEND), table]


def _occasions(effects: Sequence[MeasureEffect], regions: int) -> Table:
    taken = [(occasion, effect) for effect in effects for occasion in effect.occasions]
    rows: list[list[str | Cell]] = [
        [
            short_date(occasion.date),
            words.label(effect, effects),
            "everywhere" if len(occasion.regions) == regions else listed(occasion.regions, 3),
            _change(occasion.growth_change, "not estimated"),
            words.compared_text([occasion]),
        ]
        for occasion, effect in sorted(taken, key=lambda pair: pair[0].date)
    ]
    return Table(["From", "Measure", "Where", "Change in growth", "Compared with"], rows)
