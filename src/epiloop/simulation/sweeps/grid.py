"""The cells of a sweep: every combination of the values given with --vary."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, get_args

import numpy as np

from epiloop.errors import SettingError, did_you_mean
from epiloop.settings.base import flag
from epiloop.settings.kinds import parse_fraction
from epiloop.settings.simulate import SimulateSettings
from epiloop.settings.sweep import SweepSettings
from epiloop.simulation.jobs import Job, jobs_of

WORLD_NAMES = tuple(
    name for name in SimulateSettings.model_fields if name not in ("config", "workers")
)
"""The settings that can change a number."""

_MOST_CELLS = 100_000


def axes(settings: SweepSettings) -> dict[str, list[Any]]:
    """Each varied setting's values, as yet unchecked."""
    found: dict[str, list[Any]] = {}
    for spelling, text in settings.vary:
        name = spelling.lstrip("-").replace("-", "_")
        if name not in WORLD_NAMES:
            known = [flag(other)[2:] for other in WORLD_NAMES]
            raise SettingError(
                f"--vary: '{spelling}' is not a setting that changes a simulation."
                + (did_you_mean(spelling, known) or " See epiloop simulate --help.")
            )
        found.setdefault(name, []).extend(_values(name, text))
    cells = math.prod(map(len, found.values()))
    if cells > _MOST_CELLS:
        raise SettingError(
            f"--vary makes {cells:,} cells, but a sweep has at most {_MOST_CELLS:,}. Split it up."
        )
    return found


def grid_jobs(settings: SweepSettings, varied: Mapping[str, Sequence[Any]]) -> list[Job]:
    """A job for each distinct cell and policy. All are checked before any is run."""
    fixed = {n: getattr(settings, n) for n in WORLD_NAMES if n in settings.model_fields_set}
    jobs: dict[tuple[Any, ...], Job] = {}
    for values in product(*varied.values()):
        cell = dict(zip(varied, values, strict=True))
        try:
            world = SimulateSettings.checked(fixed | cell)
            place = tuple(getattr(world, name) for name in varied if name != "policy")
            for job in jobs_of(world):
                jobs.setdefault((place, job.policy, *job.labels.values()), job)
        except SettingError as error:
            where = ", ".join(f"{flag(name)[2:]}={value}" for name, value in cell.items())
            raise SettingError(f"In the cell {where}: {error}") from None
    return list(jobs.values())


def _values(name: str, text: str) -> list[Any]:
    values: list[Any] = []
    for item in (part.strip() for part in text.split(",")):
        if not item or re.fullmatch(r"0\d\d", item):
            raise SettingError(
                f"--vary {flag(name)[2:]}={text}: put commas between values only, as in "
                "tests-per-day=1500,15000."
            )
        values.extend(_spaced(name, item) if ":" in item else [item])
    return values


def _spaced(name: str, text: str) -> list[float]:
    parts = text.removesuffix(":log").split(":")
    is_log = text.endswith(":log")
    try:
        first, last, count = (parse_fraction(part) for part in parts)
    except ValueError:
        first = last = count = math.nan
    if not (
        math.isfinite(first - last)
        and 2 <= count <= _MOST_CELLS
        and count.is_integer()
        and (not is_log or first * last > 0)
    ):
        raise SettingError(
            f"--vary {flag(name)[2:]}={text}: write a range as FROM:TO:COUNT, with a whole COUNT "
            f"from 2 to {_MOST_CELLS:,}. With :log after it, FROM and TO need the same sign."
        )
    values = (np.geomspace if is_log else np.linspace)(first, last, int(count)).tolist()
    annotation = SimulateSettings.model_fields[name].annotation
    if int in (annotation, *get_args(annotation)):
        return [round(value) for value in values]
    # Rounding makes 0.30000000000000004 into 0.3, and 1e-17 into 0.
    return [float(f"{value if is_log else round(value, 14):.10g}") for value in values]
