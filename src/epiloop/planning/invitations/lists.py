"""The files of a day's list.

A spreadsheet that opens a CSV file turns 00123 into 123, whatever the quoting, and the tricks that
prevent it spoil the file for scripts. So a list is written twice: as an Excel file of text cells
for people, and as plain CSV for programs.
"""

import io
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from epiloop.errors import OutputError
from epiloop.files import csv_text, make_folder, write_atomically

LIST_VERSION = 1
DATE_COLUMN = "invitation_date"
VERSION_COLUMN = "list_version"
SHEET_ROWS = 1_048_575

_COLUMN_WIDTH = 18
_LONGEST_CELL = 32_767


def list_path(folder: Path, day: date, suffix: str) -> Path:
    return folder / f"invitations-{day}{suffix}"


def refuse_to_overwrite(folder: Path, dates: Iterable[date]) -> None:
    for day in dates:
        for path in (list_path(folder, day, ".csv"), list_path(folder, day, ".xlsx")):
            if path.exists():
                raise OutputError(
                    f"{path} already exists, and a list is never overwritten. Nothing was drawn. "
                    "Choose another --start, or delete that day's files if nobody was invited yet."
                )


def list_table(
    people: pl.DataFrame, day: date, chances: NDArray[np.float64], seed: int
) -> pl.DataFrame:
    """The roster's columns, followed by how these people were drawn."""
    record: dict[str, pl.Expr | pl.Series] = {
        DATE_COLUMN: pl.lit(day),
        "selection_chance": pl.Series(chances).round_sig_figs(6),
        "draw_seed": pl.lit(seed, pl.Int64),
        VERSION_COLUMN: pl.lit(LIST_VERSION),
    }
    for name in record.keys() & set(people.columns):
        renamed = f"roster_{name}"
        while renamed in people.columns:
            renamed = f"roster_{renamed}"
        people = people.rename({name: renamed})
    return people.with_columns(**record)


def write_lists(
    folder: Path, tables: Mapping[date, pl.DataFrame], spreadsheet: bool
) -> tuple[Path, ...]:
    """Write every list or none."""
    make_folder(folder, "--folder")
    forms = {".csv": _csv, ".xlsx": _workbook} if spreadsheet else {".csv": _csv}
    written: list[Path] = []
    try:
        for day, table in tables.items():
            for suffix, encode in forms.items():
                path = list_path(folder, day, suffix)
                written.append(write_atomically(path, encode(table), overwrite=False))
    except BaseException:
        for path in written:
            path.unlink(missing_ok=True)
        raise
    return tuple(written)


def _csv(table: pl.DataFrame) -> bytes:
    # The header is the user's text too, and needs the same guard as the cells.
    header = pl.DataFrame([table.columns], orient="row")
    return (csv_text(header, header=False) + csv_text(table, header=False)).encode()


def _workbook(table: pl.DataFrame) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Invitations")
        # With the format "@", a cell stays text even after it is edited.
        text = workbook.add_format({"num_format": "@"})
        bold = workbook.add_format({"num_format": "@", "bold": True})
        sheet.set_column(0, table.width - 1, _COLUMN_WIDTH, text)
        sheet.freeze_panes(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for column, cells in enumerate(table.cast(pl.String).iter_columns()):
            if (cells.str.len_chars() > _LONGEST_CELL).any():
                raise OutputError(
                    f"Column '{cells.name}' has a cell too long for Excel. Add --no-spreadsheet."
                )
            sheet.write_string(0, column, cells.name, bold)
            for row, cell in enumerate(cells, start=1):
                if cell is not None:
                    sheet.write_string(row, column, cell, text)
    return content.getvalue()
