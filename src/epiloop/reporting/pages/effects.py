"""The page of the measures' effects, and their section in the advice."""

from collections.abc import Mapping, Sequence

from epiloop.control.advice import Assessment
from epiloop.control.menu.results import MenuChoice
from epiloop.control.outlook import Outlook
from epiloop.estimation.effects.appraisal import CAVEAT, Appraisal
from epiloop.estimation.effects.findings import MeasureEffect
from epiloop.reporting import effects_words as words
from epiloop.reporting.charts.effects import effects_chart
from epiloop.reporting.pages.parts import (
    Block,
    Bullets,
    Cell,
    Closing,
    Figure,
    Page,
    Section,
    Table,
)
from epiloop.reporting.pages.settings import settings_used
from epiloop.results import Interval
from epiloop.words import counted, growth_text, listed


def effects_page(appraisal: Appraisal) -> Page:
    effects, read = appraisal.measures, appraisal._observations
    lag = counted(appraisal._settings.response_lag, "day")
    return Page(
        title="What each measure did",
        headline=words.headline(effects),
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
    return Section("Which measures", [explanation, Table(headers, rows)])


def effects_section(advice: Assessment, outlooks: Mapping[str, Outlook]) -> Section | None:
    if not advice._effects:
        return None
    blocks = [words.headline(advice._effects), *_findings(advice._effects), CAVEAT]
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
            note=learned and f"effect learned for {listed(learned)}" or "",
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
    headers = ["Measure", "Change in growth", "Finding", "Compared with", "Expect next time"]
    rows = [
        [
            Cell(words.label(effect, effects), note=words.when_text(effect)),
            _change(effect.growth_change),
            effect.verdict,
            words.compared_text(effect.occasions),
            _change(effect.next_time, "not known yet"),
        ]
        for effect in effects
    ]
    blocks: list[Block] = [Table(headers, rows)]
    if any(effect.growth_change for effect in effects):
        blocks.insert(0, Figure(effects_chart(effects), "How growth changed", words.LEGEND))
    if notes := words.notes(effects):
        blocks.insert(-1, Bullets(notes))
    return blocks


def _occasions(effects: Sequence[MeasureEffect], regions: int) -> Table:
    taken = [(occasion, effect) for effect in effects for occasion in effect.occasions]
    rows: list[list[str | Cell]] = [
        [
            str(occasion.date),
            words.label(effect, effects),
            "everywhere" if len(occasion.regions) == regions else listed(occasion.regions, 3),
            _change(occasion.growth_change, "not estimated"),
            words.compared_text([occasion]),
        ]
        for occasion, effect in sorted(taken, key=lambda pair: pair[0].date)
    ]
    return Table(["From", "Measure", "Where", "Change in growth", "Compared with"], rows)
