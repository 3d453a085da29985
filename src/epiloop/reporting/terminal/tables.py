"""Tables in the house style, which keep their figures on one line where there is room."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.table import Table
from rich.text import Text

from epiloop.reporting.terminal.console import output_console, text

Row = Sequence[str | Text]

_GAP = 2
_NARROWEST_NAMES = 12


def stacked(main: str, *details: str | None, style: str = "") -> Text:
    """A cell with fainter lines below its first."""
    return Text("\n").join([text(main, style), *(text(line, "dim") for line in details if line)])


def fits(headers: Sequence[str], rows: Sequence[Row]) -> bool:
    """Whether no cell need wrap."""
    return _spare(_widths(headers, rows)) >= 0


def table(headers: Sequence[str], rows: Iterable[Row]) -> Table:
    """Where room is short the headings wrap, then the first column, and then any cell."""
    cells = [[text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    limits: Sequence[int | None] = [None] * len(headers)
    first, *rest = widths = _widths(headers, cells)
    with_headings = [max(pair) for pair in zip(widths, map(cell_len, headers), strict=True)]
    spare = _spare(widths)
    narrowest = max(min(first, _NARROWEST_NAMES), first // 2)
    if _spare(with_headings) < 0 and first + spare >= narrowest:
        limits = [first + min(spare, 0), *rest]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for header, limit in zip(headers, limits, strict=True):
        grid.add_column(text(header), overflow="fold", max_width=limit)
    for row in cells:
        grid.add_row(*row)
    return grid


def _widths(headers: Sequence[str], rows: Sequence[Row]) -> list[int]:
    """Of each column's longest line, or of its heading's longest word."""
    pieces = (
        [*header.split(), *(line for row in rows for line in str(row[column]).splitlines())]
        for column, header in enumerate(headers)
    )
    return [max(map(cell_len, column), default=1) for column in pieces]


def _spare(widths: Sequence[int]) -> int:
    return output_console().width - sum(widths) - _GAP * (len(widths) - 1)
