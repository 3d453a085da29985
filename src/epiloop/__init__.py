"""Steer an epidemic like a thermostat, from random tests or wastewater."""

from importlib import import_module
from typing import Any

from epiloop.errors import DataError, EpiloopError, SettingError

__version__ = "0.1.0"

# Loaded on first use, so that `epiloop --help` does not wait for Numba and Polars.
_HOMES = {
    "Controller": "control.controller",
    "advise": "api.advise",
    "backtest": "api.backtest",
    "demo": "api.demo",
    "draw": "api.draw",
    "effects": "api.effects",
    "estimate": "api.estimate",
    "fit": "api.fit",
    "forecast": "api.forecast",
    "plan": "api.plan",
    "reproduce": "api.reproduce",
    "simulate": "api.simulate",
    "sweep": "api.sweep",
}

__all__ = ["DataError", "EpiloopError", "SettingError"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'epiloop' has no attribute {name!r}")
    return getattr(import_module(f"epiloop.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
