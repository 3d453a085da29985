"""Pieces that the results of all commands share."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from datetime import date
from typing import Any

ALL = "All"
"""The name of the whole of all regions."""

Z95 = 1.959963984540054
"""Standard deviations from the median to either end of a 95% interval."""

NOT_IN_JSON = {"json": False}
"""Field metadata for the bulky parts of a result, which only pages and charts use."""


@dataclass(frozen=True)
class Interval:
    """A median with its 95% interval."""

    median: float
    lower: float
    upper: float


def plain(value: Any) -> Any:
    """A result as dicts, lists, text and numbers, with None for whatever is unknown."""
    if is_dataclass(value):
        return {
            field.name.rstrip("_"): plain(getattr(value, field.name))
            for field in fields(value)
            if field.metadata.get("json", True)
        }
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    return value
