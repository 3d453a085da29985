"""The effects of measures as a table, and the choice from a menu."""

from epiloop.control.advice import Assessment
from epiloop.estimation.effects.appraisal import Appraisal
from epiloop.reporting.terminal.console import show, table, text
from epiloop.reporting.wording import effects as words


def show_effects(appraisal: Appraisal) -> None:
    effects = appraisal.measures
    rows = [
        [
            words.label(effect, effects),
            words.when_text(effect),
            words.change_text(effect.growth_change) if effect.growth_change else "",
            effect.verdict,
            words.compared_text(effect.occasions),
        ]
        for effect in effects
    ]
    headers = ["Measure", "From", "Change in growth", "Finding", "Compared with"]
    show(text(words.headline(effects), "bold"), "", table(headers, rows), "")
    show(*words.notes(effects), *filter(None, [words.subhead(effects)]))
    show(appraisal.caveat, text(words.LEGEND, "dim"))


def show_menu(advice: Assessment) -> None:
    if advice.menu is not None:
        lines = [f"{choice.region}: {choice.summary}" for choice in advice.menu]
        show("", text("From the menu", "bold"), *(lines or ["Nothing needs to change."]))
