"""Types of option that need more than Pydantic's own parsing."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from epiloop.files import expanded


@dataclass(frozen=True)
class Kind:
    """How an option is typed on a command line."""

    metavar: str
    repeatable: bool = False
    is_path: bool = False


def one_or_many(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def parse_fraction(value: Any) -> Any:
    """Let '0.28%' stand for 0.0028."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    try:
        return float(Decimal(text[:-1]) / 100) if text.endswith("%") else float(text)
    except (ArithmeticError, ValueError):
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
            (str(name), str(item)) for name, items in value.items() for item in one_or_many(items)
        ]
    items = one_or_many(value)
    pairs = [item.split("=", 1) if isinstance(item, str) else item for item in items]
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
        raise ValueError("each must be written as NAME=VALUE")
    return [(str(name).strip(), str(item).strip()) for name, item in pairs]


def parse_names(value: Any) -> tuple[str, ...]:
    """One name or several: repeated, in a list, or with commas between them."""
    items = one_or_many(value)
    return tuple(dict.fromkeys(name.strip() for item in items for name in str(item).split(",")))


def _parse_sheet(value: Any) -> Any:
    return str(value) if isinstance(value, int) else value


def _check_encoding(name: str | None) -> str | None:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, ValueError):
        raise ValueError("there is no such encoding") from None
    return name


def _parse_path(value: Any) -> Any:
    if isinstance(value, str | Path) and (value == "" or "\0" in str(value)):
        raise ValueError("it must be the name of a file or folder")
    return expanded(value) if isinstance(value, str | Path) else value


Fraction = Annotated[float, BeforeValidator(parse_fraction)]
OptionalFraction = Annotated[float | None, BeforeValidator(parse_fraction)]
Day = Annotated[date, BeforeValidator(_parse_day), Kind("DATE")]
OptionalDay = Annotated[date | None, BeforeValidator(_parse_day), Kind("DATE")]
Pairs = Annotated[
    tuple[tuple[str, str], ...], BeforeValidator(_parse_pairs), Kind("NAME=VALUE", repeatable=True)
]
Sheet = Annotated[str | None, BeforeValidator(_parse_sheet), Kind("NAME")]
Encoding = Annotated[str | None, AfterValidator(_check_encoding), Kind("NAME")]
OptionalPath = Annotated[Path | None, BeforeValidator(_parse_path), Kind("FILE", is_path=True)]
Folder = Annotated[Path, BeforeValidator(_parse_path), Kind("FOLDER", is_path=True)]
OptionalFolder = Annotated[Path | None, BeforeValidator(_parse_path), Kind("FOLDER", is_path=True)]
Source = Annotated[Any, Kind("FILE", is_path=True)]
"""A path, or in Python also a pandas or Polars frame."""
