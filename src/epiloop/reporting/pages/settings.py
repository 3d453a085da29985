"""A command's settings as the closing section of its page lists them."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from epiloop.settings.base import Settings, flag


def settings_used(settings: Settings) -> dict[str, str]:
    """Each flag that has a value. Files go by name alone, since the page will be passed on."""
    used = {}
    for name, value in settings:
        kind = settings.kind_of(name)
        if kind and kind.is_path and isinstance(value, str):
            value = PurePath(value)
        is_left_off = value is False and type(settings).model_fields[name].default is False
        if value is not None and not is_left_off and (text := _text(value)):
            used[flag(name)] = text
    return used


def _text(value: Any) -> str:
    if isinstance(value, PurePath):
        return value.name
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, Mapping):
        value = tuple(value.items())
    if isinstance(value, tuple | list):
        return ", ".join(
            "=".join(map(_text, item)) if isinstance(item, tuple) else _text(item) for item in value
        )
    return "a data frame" if hasattr(value, "columns") else str(value)
