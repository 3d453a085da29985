"""A logarithmic axis of levels that users' data sets the range of."""

import json
from collections.abc import Iterable, Mapping

import altair as alt
import numpy as np

from epiloop.reporting.charts.timeline import log_ticks as log_ticks
from epiloop.reporting.charts.timeline_chart import Frame
from epiloop.reporting.charts.timeline_chart import amount_expression as amount_expression

LINE = "M-1.6,-.3H1.6V.3H-1.6Z"
THIN_LINE = "M-1.6,-.12H1.6V.12H-1.6Z"


def level_y(field: str, levels: Iterable[float | None], is_prevalence: bool, title: str) -> alt.Y:
    """It has room for these levels, and pins anything further out to its edge."""
    known = np.array([level for level in levels if level], float)
    known = known[np.isfinite(known)] if np.isfinite(known).any() else np.array([0.001])
    lowest, highest = float(known.min() / 1.4), float(known.max() * 1.4)
    highest = min(highest, 1.0) if is_prevalence else highest
    return alt.Y(
        f"{field}:Q",
        title=title,
        scale={"type": "log", "domain": [lowest, highest], "nice": False, "clamp": True},
        axis={
            "values": log_ticks(lowest, highest),
            "labelExpr": amount_expression("datum.value", Frame(False, is_prevalence)),
            "labelOverlap": False,
        },
    )


def level_tip(field: str, title: str, is_prevalence: bool) -> alt.Tooltip:
    return alt.Tooltip(f"{field}:Q", title=title, format=".2~p" if is_prevalence else ".3~g")


def level_title(is_prevalence: bool) -> str:
    return "Share of people infected" if is_prevalence else "Wastewater level"


def keyed(label: str, key: Mapping[str, tuple[str, str]]) -> alt.ColorDatum:
    """One entry of a legend that all layers share. `key` has each label's colour and symbol."""
    scale = {"domain": list(key), "range": [colour for colour, _ in key.values()]}
    symbols = json.dumps({name: symbol for name, (_, symbol) in key.items()})
    legend = {
        "symbolOpacity": 1,
        "symbolStrokeWidth": 0,
        "symbolType": {"expr": f"{symbols}[datum.value]"},
        "labelOffset": 8,
        "columns": {"expr": "width < 480 ? 2 : 4"},
    }
    return alt.ColorDatum(label, type="nominal", title=None, scale=scale, legend=legend)
