"""Types of option that need more than Pydantic's own parsing."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator


@dataclass(frozen=True)
class Kind:
    """How an option is typed on a command line."""

    metavar: str
    repeatable: bool = False
    is_path: bool = False


def parse_fraction(value: Any) -> Any:
    """Let '0.28%' stand for 0.0028."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    try:
        return float(Decimal(text[:-1]) / 100) if text.endswith("%") else float(text)
    except (InvalidOperation, ValueError):
        raise ValueError("it must be a number such as 0.0028 or 0.28%") from None


def _parse_day(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.date()
    try:
        return value if isinstance(value, date) else date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError("it must be a date written like 2020-09-07") from None


def _parse_pairs(value: Any) -> Any:
    if isinstance(value, Mapping):
        return [
            (str(name), str(item))
            for name, items in value.items()
            for item in (items if isinstance(items, list | tuple) else [items])
        ]
    items = value if isinstance(value, list | tuple) else [value]
    pairs = [item.split("=", 1) if isinstance(item, str) else item for item in items]
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
        raise ValueError("each must be written as NAME=VALUE")
    return [(str(name).strip(), str(item).strip()) for name, item in pairs]


Fraction = Annotated[float, BeforeValidator(parse_fraction)]
OptionalFraction = Annotated[float | None, BeforeValidator(parse_fraction)]
Day = Annotated[date, BeforeValidator(_parse_day), Kind("DATE")]
OptionalDay = Annotated[date | None, BeforeValidator(_parse_day), Kind("DATE")]
Pairs = Annotated[
    tuple[tuple[str, str], ...], BeforeValidator(_parse_pairs), Kind("NAME=VALUE", repeatable=True)
]
OptionalPath = Annotated[Path | None, Kind("PATH", is_path=True)]
Source = Annotated[Any, Kind("FILE", is_path=True)]
"""A path, or in Python also a pandas or Polars frame."""
