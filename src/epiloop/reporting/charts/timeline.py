"""One region's course over time, as the columns that its chart draws."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from epiloop.reporting.charts.levels import log_ticks
from epiloop.results import plain
from epiloop.surveillance.observations import Measure

Columns = Mapping[str, NDArray[Any]]
"""Of equal length. The column `date` counts days from 1970."""

EPOCH = date(1970, 1, 1)
MILLISECONDS_A_DAY = 86_400_000
LARGEST = 1e36
"""Of the numbers that a page can store."""

MEASURED, NONE_FOUND, CENSORED, OUTLIER = range(4)
SAMPLE_LABELS = ("Measured", "None found", "Below the limit", "Outlier")
OFF_SCALE_LABEL = "Off the scale"
ESTIMATE_LABEL = "Estimate"
GAP_LABEL = "No samples"
FAN_LABELS = {"unchanged": "If nothing changes", "followed": "If the advice is followed"}

_SHORTEST_GAP = 4
_ALWAYS_A_GAP = 35
_NEARBY_PAUSES = 7
_BAND_ROOM = 4
_GROWTH_REACH = 0.3


@dataclass(frozen=True)
class Timeline:
    days: Columns
    """`date`, `gap`, and `level`, `growth` and each fan with their `_lower` and `_upper`."""
    samples: Columns
    """`date`, `kind`, `value`, `lower`, `upper`, and for a survey `tests` and `positives`."""
    measures: Sequence[Mapping[str, Any]]
    """`date` as text, and `name`."""

    def datasets(self) -> dict[str, list[dict[str, Any]]]:
        measures = [dict(measure) for measure in self.measures]
        return {"days": _rows(self.days), "samples": _rows(self.samples), "measures": measures}


def day_number(day: date) -> int:
    return (day - EPOCH).days


def banded(name: str, band: Sequence[NDArray[Any]]) -> dict[str, NDArray[Any]]:
    return dict(zip((name, f"{name}_lower", f"{name}_upper"), band, strict=True))


def measure_marks(measures: Iterable[Measure]) -> list[dict[str, Any]]:
    """One mark a day, however many measures began on it."""
    names: dict[date, dict[str, None]] = {}
    for measure in sorted(measures, key=lambda measure: measure.date):
        prefix = "New method: " if measure.action == "method" else ""
        names.setdefault(measure.date, {})[prefix + measure.name] = None
    return [{"date": day.isoformat(), "name": "; ".join(taken)} for day, taken in names.items()]


def gaps(sampled: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Numbers the pauses that are long for the sampling of their time. Other days are 0."""
    days = np.flatnonzero(sampled)
    pauses = np.diff(days, prepend=-1, append=len(sampled)) - 1
    spacings = pauses[1:-1] + 1 if len(days) > 2 else np.ones(max(len(days) - 1, 1))
    padded = np.pad(spacings, _NEARBY_PAUSES // 2 + 1, mode="reflect")
    usual = np.median(sliding_window_view(padded, _NEARBY_PAUSES), axis=1)[: len(pauses)]
    is_long = pauses >= np.clip(2.5 * usual, _SHORTEST_GAP, _ALWAYS_A_GAP)
    is_long[0] = True
    pause = np.cumsum(sampled)
    return np.where(is_long[pause] & ~sampled, pause + 1, 0)


def window(
    timeline: Timeline, first_day: int, capacity: float | None, is_prevalence: bool
) -> dict[str, Any]:
    """The chart's parameters for the days from `first_day` on."""
    days = _kept(timeline.days, timeline.days["date"] >= first_day)
    samples = _kept(timeline.samples, timeline.samples["date"] >= first_day)
    drawn = _kept(days, days["gap"] == 0)
    fans = [name for name in FAN_LABELS if name in days and np.isfinite(days[name]).any()]
    floor, ceiling = _level_range(drawn, samples, fans, capacity)
    ceiling = min(ceiling, 1.0) if is_prevalence else ceiling
    growth = np.clip(_known(drawn["growth_lower"], drawn["growth_upper"]), *_growth_reach(drawn))
    measured = samples["value"][samples["kind"] == MEASURED]
    return {
        "first": (int(days["date"][0]) - 0.5) * MILLISECONDS_A_DAY,
        "last": (int(days["date"][-1]) + 0.5) * MILLISECONDS_A_DAY,
        "days_a_sample": len(drawn["date"]) / max(len(samples["date"]), 1),
        "levels": [floor, ceiling],
        "ticks": log_ticks(floor, ceiling),
        "growths": [float(growth.min(initial=-0.02)), float(growth.max(initial=0.02))],
        "key": [
            *(SAMPLE_LABELS[kind] for kind in np.unique(samples["kind"]).astype(int)),
            *([OFF_SCALE_LABEL] if ((measured < floor) | (measured > ceiling)).any() else []),
            ESTIMATE_LABEL,
            *(FAN_LABELS[name] for name in fans),
            *([GAP_LABEL] if days["gap"].any() else []),
        ],
    }


def _level_range(
    days: Columns, samples: Columns, fans: Sequence[str], capacity: float | None
) -> tuple[float, float]:
    """Room for every line. Bands and wild samples may run off the chart rather than squash them."""
    lines = ["level", *fans]
    points = _positive(samples["value"])
    centres = _positive(*(days[name] for name in lines))
    if not len(centres):
        centres = points if len(points) else np.array([capacity or 0.001])
    bands = (days[f"{name}_{end}"] for name in lines for end in ("lower", "upper"))
    everything = _positive(centres, points, *bands)
    low = max(everything.min(), centres.min() / _BAND_ROOM)
    high = min(everything.max(), centres.max() * _BAND_ROOM)
    return float(min(low, capacity or low) / 1.3), float(max(high, capacity or high) * 1.3)


def _positive(*columns: NDArray[Any]) -> NDArray[np.float64]:
    values = _known(*columns)
    return np.clip(values[values > 0], 1 / LARGEST, LARGEST)


def _growth_reach(days: Columns) -> tuple[float, float]:
    steepest = float(np.abs(_known(days["growth"])).max(initial=0))
    reach = max(_GROWTH_REACH, 1.1 * steepest)
    return -reach, reach


def _known(*columns: NDArray[Any]) -> NDArray[np.float64]:
    values = np.concatenate(columns).astype(np.float64)
    return values[np.isfinite(values)]


def _kept(columns: Columns, keep: NDArray[np.bool_]) -> Columns:
    return {name: values[keep] for name, values in columns.items()}


def _rows(columns: Columns) -> list[dict[str, Any]]:
    lists = plain(columns)
    lists["date"] = [(EPOCH + timedelta(day)).isoformat() for day in lists["date"]]
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
