"""A regional simulation in the terminal: a column a strategy."""

from typing import TYPE_CHECKING

from epiloop.reporting.terminal.console import show, text
from epiloop.reporting.terminal.tables import table
from epiloop.reporting.wording import strategies as words

if TYPE_CHECKING:
    from epiloop.simulation.regional.comparison import RegionalComparison


def show_strategies(result: "RegionalComparison") -> None:
    show(text(" ".join(words.headlines(result)).strip(), "bold"), words.country_text(result), "")
    show(table(["", *words.column_names(result)], words.figure_rows(result)), "")
    show(text(words.LEGEND, "dim"))
