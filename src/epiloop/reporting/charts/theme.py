"""The house style of charts, and the encodings that are easy to get wrong."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import altair as alt

from epiloop.reporting.charts.palette import DIVERGING, GREY, GRID, INK, SERIES, SHAPES
from epiloop.results import plain

Chart = alt.TopLevelMixin
"""Any Altair chart: single, layered, concatenated or faceted."""

AnyChart = TypeVar("AnyChart", bound=Chart)

WIDTH = 720
HEIGHT = 280

_LABELS = {"labelColor": GREY, "labelFontSize": 12, "titleColor": INK, "titleFontSize": 12}
CONFIG = {
    "font": "Helvetica, Arial, Liberation Sans, sans-serif",
    "background": "white",
    "view": {"stroke": None, "continuousWidth": WIDTH, "continuousHeight": HEIGHT},
    "title": {"anchor": "start", "color": INK, "fontSize": 14, "subtitleColor": GREY},
    "axis": {**_LABELS, "gridColor": GRID, "domainColor": GREY, "tickColor": GREY},
    "axisX": {"labelOverlap": "parity", "labelSeparation": 8},
    "axisY": {"domain": False, "ticks": False, "labelPadding": 6},
    "legend": {**_LABELS, "labelColor": INK, "orient": "top", "labelLimit": 300},
    "header": {"labelFontSize": 13, "labelFontWeight": "bold", "labelColor": INK},
    "mark": {"color": SERIES[0]},
    "text": {"color": INK, "fontSize": 12},
    "rule": {"color": GREY},
    "range": {"category": SERIES, "diverging": DIVERGING, "symbol": SHAPES},
}
GROWTH_LABEL = "datum.value ? format(datum.value, '+.1~%') : '0'"
_DATE_LABEL = (
    "utcFormat(datum.value, utcdate(datum.value) != 1 ? '%-d %b'"
    " : utcmonth(datum.value) == 0 ? '%Y' : '%b %Y')"
)


def styled(chart: AnyChart) -> AnyChart:
    """The chart in the house style. A styled chart cannot be layered or concatenated further."""
    if chart["config"] is not alt.Undefined:
        return chart
    result = chart.copy(deep=False)
    result["config"] = plain(CONFIG)
    return result


def inline(rows: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Rows as a chart's data: any number of them, dates as text, and NaN as null."""
    return {"values": plain(list(rows))}


def date_x(field: str = "date", **scale: Any) -> alt.X:
    """A date axis that shows the same day in every time zone."""
    return alt.X(
        f"{field}:T",
        title=None,
        scale={"type": "utc", **scale},
        axis={"labelExpr": _DATE_LABEL, "grid": False, "labelSeparation": 14},
    )


def date_tip(field: str = "date", title: str = "Date") -> alt.Tooltip:
    """A tooltip line that shows the same day in every time zone."""
    return alt.Tooltip(f"{field}:T", timeUnit="utcyearmonthdate", title=title, format="%-d %b %Y")


def channel(field: str, names: Iterable[str], values: Iterable[Any]) -> dict[str, Any]:
    """An encoding that gives each name its colour, dash or shape, in order."""
    domain = list(names)
    scale = {"domain": domain, "range": plain(list(values)[: len(domain)])}
    return {"field": field, "type": "nominal", "title": None, "scale": scale}
