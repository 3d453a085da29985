"""Sending a result to where the flags say."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from epiloop.files import csv_text, write_atomically
from epiloop.reporting.terminal.console import note

if TYPE_CHECKING:
    import polars as pl


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def emit_csv(table: "pl.DataFrame", output: Path | None) -> None:
    content = csv_text(table)
    if output is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(content.encode())
    else:
        wrote(write_atomically(output, content))


def wrote(path: Path) -> None:
    note(f"Wrote {path}")
