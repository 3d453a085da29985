"""A simulation in the terminal: a column a policy."""

from typing import TYPE_CHECKING

from epiloop.reporting.terminal.console import show, text
from epiloop.reporting.terminal.tables import Row, fits, table
from epiloop.reporting.wording.simulate import LEGEND, figure_rows, headline, world_text, worth_text

if TYPE_CHECKING:
    from epiloop.simulation.comparison import Comparison


def show_simulation(result: "Comparison") -> None:
    headers = ["", *(policy.policy for policy in result.policies)]
    rows = _rows(result, "  ")
    rows = rows if fits(headers, rows) else _rows(result, "\n")
    show(text(headline(result), "bold"), world_text(result), "")
    show(table(headers, rows), "")
    if result.swabs_worth:
        show(worth_text(result.swabs_worth), "")
    show(text(LEGEND, "dim"))


def _rows(result: "Comparison", between: str) -> list[Row]:
    return [
        [text(label), *(text(value) + text(between + note, "dim") for value, note in cells)]
        for label, cells in figure_rows(result)
    ]
