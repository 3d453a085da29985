"""A simulation in the terminal: a column a policy."""

from typing import TYPE_CHECKING

from rich.text import Text

from epiloop.reporting.terminal.console import show, table, text
from epiloop.reporting.wording.simulate import LEGEND, figure_rows, headline, world_text, worth_text

if TYPE_CHECKING:
    from epiloop.simulation.comparison import Comparison


def show_simulation(result: "Comparison") -> None:
    between = "\n" if len(result.policies) > 2 else "  "
    rows: list[list[str | Text]] = [
        [label, *(text(value) + text(between + note, "dim") for value, note in cells)]
        for label, cells in figure_rows(result)
    ]
    show(text(headline(result), "bold"), world_text(result), "")
    show(table(["", *(policy.policy for policy in result.policies)], rows), "")
    if result.swabs_worth:
        show(worth_text(result.swabs_worth), "")
    show(text(LEGEND, "dim"))
