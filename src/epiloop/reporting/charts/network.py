"""Growth by region and week, as a heat map."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np

from epiloop.control.outlook import Outlook
from epiloop.estimation.series import day_of
from epiloop.reporting.charts.palette import DIVERGING, GRID, INK
from epiloop.reporting.charts.theme import Chart, date_tip, date_x, inline

MOST_WEEKS = 26

_STRONGEST = 0.1  # the growth at the ends of the colour scale
_WIDEST_INTERVAL = 0.2  # beyond this an estimate is little more than the prior
_ROW_HEIGHT = 22


def growth_heat_map(names: Sequence[str], outlooks: Mapping[str, Outlook]) -> Chart | None:
    """A row a region, in the order given. Arrows mark clear growth and decline."""
    rows = [row for name in names for row in _weeks(name, outlooks[name])]
    if not rows:
        return None
    cells = alt.Chart(inline(rows))
    region = alt.Y(
        "region:N",
        title=None,
        scale={"domain": list(names)},
        axis={"labelLimit": 110, "grid": False},
    )
    tips = [
        alt.Tooltip("region:N", title="Name"),
        date_tip("last", "Week to"),
        *(alt.Tooltip(f"{end}:Q", format="+.1%") for end in ("growth", "lower", "upper")),
    ]
    colour = alt.Color(
        "growth:Q",
        title="Growth a day",
        scale={
            "domain": np.linspace(-_STRONGEST, _STRONGEST, len(DIVERGING)).tolist(),
            "range": list(DIVERGING),
            "clamp": True,
            "interpolate": "lab",
        },
        legend={"format": ".0%", "values": [-_STRONGEST, 0, _STRONGEST]},
    )
    tiles = cells.mark_rect(stroke=GRID, strokeWidth=0.5).encode(
        x=date_x("start"), x2="end:T", y=region, color=colour, tooltip=tips
    )
    arrows = (
        cells.mark_point(shape=shape, filled=True, color=INK, size=30, opacity=1)
        .encode(x=date_x("middle"), y=region, tooltip=tips)
        .transform_filter(f"datum.arrow == '{shape}'")
        for shape in sorted({row["arrow"] for row in rows} - {None})
    )
    return alt.layer(tiles, *arrows).properties(height=_ROW_HEIGHT * len(names))


def _weeks(name: str, outlook: Outlook) -> Iterator[dict[str, Any]]:
    """Weeks that end on the last day. Those with no sample, or too vague, are left blank."""
    days = len(outlook.growth[0])
    for end in range(days, max(days - 7 * MOST_WEEKS, 3), -7):
        start, sampled = max(end - 7, 0), outlook.measurements.day
        growth, lower, upper = (round(float(band[start:end].mean()), 4) for band in outlook.growth)
        if upper - lower < _WIDEST_INTERVAL and ((sampled >= start) & (sampled < end + 7)).any():
            edges = {"start": start, "middle": (start + end) // 2, "last": end - 1, "end": end}
            dates = {edge: day_of(outlook.start, day) for edge, day in edges.items()}
            arrow = "triangle-up" if lower > 0 else "triangle-down" if upper < 0 else None
            figures = {"growth": growth, "lower": lower, "upper": upper}
            yield {"region": name, **dates, **figures, "arrow": arrow}
