"""The layers of a timeline's chart. They read the datasets and parameters of a `Timeline`."""

import json
from collections.abc import Mapping
from typing import Any

import altair as alt

from epiloop.reporting.charts import timeline
from epiloop.reporting.charts.palette import BLUE, GREEN, GREY, INK, PURPLE, VERMILION
from epiloop.reporting.charts.theme import date_x

Layer = dict[str, Any]
"""Plain Vega-Lite, as Altair takes a second to build and check this many layers."""

_DAY = timeline.MILLISECONDS_A_DAY
_DAY_WIDTH = f"width * {_DAY} / (last - first)"
_GAP_GREY = "#eceff2"
_UNCHANGED, _FOLLOWED = timeline.FAN_LABELS.values()


def _dashes(*spans: tuple[float, float]) -> str:
    return "".join(f"M{start},-.25H{end}V.25H{start}Z" for start, end in spans)


_KEY = {
    **dict(
        zip(
            timeline.SAMPLE_LABELS,
            [(INK, "circle"), (GREY, "triangle-down"), (GREY, "triangle-down"), (PURPLE, "cross")],
            strict=True,
        )
    ),
    timeline.OFF_SCALE_LABEL: (GREY, "triangle-up"),
    timeline.ESTIMATE_LABEL: (BLUE, _dashes((-1.6, 1.6))),
    _UNCHANGED: (VERMILION, _dashes((-1.6, -0.3), (0.3, 1.6))),
    _FOLLOWED: (GREEN, _dashes((-1.6, -1), (-0.3, 0.3), (1, 1.6))),
    timeline.GAP_LABEL: ("#d5dae0", "square"),
}
_LINES = {"unchanged": (VERMILION, [7, 4]), "followed": (GREEN, [2, 3])}
_X: Any = date_x(domain=alt.ExprRef("[first, last]"), nice=False).to_dict()
_X["axis"]["labelExpr"] = (
    f"utcFormat(datum.value, last - first > {240 * _DAY} ? '%b %Y'"
    " : datum.index || width < 480 ? '%-d %b' : '%-d %b %Y')"
)
_NAME_ROWS: Layer = {
    "window": [
        {"op": "row_number", "as": "row"},
        {"op": "lead", "field": "date", "param": 2, "as": "next"},
    ]
}
_NAME_Y = "(datum.row % 2 ? -19 : -5)"
_SAMPLE_WIDTH = f"{_DAY_WIDTH} * days_a_sample"


def expression(code: str) -> dict[str, str]:
    return {"expr": code}


def number(field: str) -> dict[str, str]:
    return {"field": field, "type": "quantitative"}


def _layer(data: str, mark: Mapping[str, Any], *steps: Mapping[str, Any], **encoding: Any) -> Layer:
    in_view = {"filter": "inrange(time(toDate(datum.date)), [first, last])"}
    return {
        "data": {"name": data},
        "transform": [in_view, *steps],
        "mark": {"aria": False, **mark},
        "encoding": {"x": _X, **encoding},
    }


def band(name: str, y: Mapping[str, Any], limits: str) -> list[Layer]:
    """A line in its 95% band, both broken at gaps. `limits` names the range of the axis."""
    colour, dash = _LINES.get(name, (BLUE, [1, 0]))

    def shown(field: str, to: str) -> dict[str, str]:
        within = f"clamp(datum.{field}, {limits}[0], {limits}[1])"
        return {"calculate": f"isValid(datum.{field}) && !datum.gap ? {within} : null", "as": to}

    style = {"color": colour, "invalid": "break-paths-show-domains"}
    area = {"type": "area", "opacity": 0.09 if name in _LINES else 0.18, **style}
    line = {"type": "line", "strokeWidth": 2.4, "strokeDash": dash, **style}
    ends = shown(f"{name}_lower", "y"), shown(f"{name}_upper", "y2")
    # Fans overlap, so each has edges in its own dash.
    edges = [f"{name}_lower", f"{name}_upper"] if name in _LINES else []
    return [
        _layer("days", area, *ends, y=y, y2={"field": "y2"}),
        *(_layer("days", line | {"strokeWidth": 0.8}, shown(edge, "y"), y=y) for edge in edges),
        _layer("days", line, shown(name, "y"), y=y),
    ]


def gap_shading() -> Layer:
    ends = [{"op": op, "field": "date", "as": op} for op in ("min", "max")]
    return _layer(
        "days",
        {"type": "rect", "color": _GAP_GREY, "opacity": 0.8},
        {"filter": "datum.gap"},
        {"calculate": "time(toDate(datum.date))", "as": "date"},
        {"aggregate": ends, "groupby": ["gap"]},
        {"calculate": f"datum.min - {_DAY / 2}", "as": "date"},
        {"calculate": f"datum.max + {_DAY / 2}", "as": "end"},
        x2={"field": "end"},
    )


def samples(y: Mapping[str, Any], tooltip: str) -> list[Layer]:
    """Points on their error bars. The less a sample says, the fainter it is."""
    steps = [
        {"calculate": f"clamp(datum.{field}, levels[0], levels[1])", "as": to}
        for field, to in (("value", "y"), ("lower", "low"), ("upper", "high"))
    ]
    is_off = f"datum.kind == {timeline.MEASURED} && datum.y != datum.value"
    label = f"{json.dumps(timeline.SAMPLE_LABELS)}[datum.kind]"
    steps.append({"calculate": f"{is_off} ? '{timeline.OFF_SCALE_LABEL}' : {label}", "as": "key"})
    clarity = "clamp(2 / log(datum.upper / max(datum.lower, datum.upper / 1000)), 0.3, 1)"
    bar = {
        "type": "rule",
        "color": GREY,
        "opacity": expression(f"{clarity} * clamp({_SAMPLE_WIDTH} / 12, 0.2, 0.55)"),
    }
    point = {
        "type": "point",
        "filled": True,
        "size": expression(
            f"clamp(4 * {_SAMPLE_WIDTH}, 12, 30) * (datum.kind == {timeline.OUTLIER} ? 4 : 1)"
            f" * (datum.key == '{timeline.SAMPLE_LABELS[0]}' ? 1 : 1.6)"
        ),
        "opacity": expression(f"datum.kind ? 0.8 : 0.85 * {clarity}"),
        "angle": expression(f"{is_off} && datum.value < datum.y ? 180 : 0"),
        "tooltip": expression(tooltip),
    }
    return [
        _layer("samples", bar, *steps, y={**y, "field": "low"}, y2={"field": "high"}),
        _layer("samples", point, *steps, y=y, color=_keyed(0), shape=_keyed(1)),
    ]


def _keyed(part: int) -> dict[str, Any]:
    legend = {
        "values": expression("key"),
        "columns": expression(
            "width < 480 ? 2 : width < 700 || width < 900 && length(key) > 5 ? 4 : 8"
        ),
        "symbolOpacity": 1,
        "symbolSize": 110,
        "symbolStrokeWidth": 0,
        "labelOffset": 8,
        "columnPadding": 14,
    }
    scale = {"domain": list(_KEY), "range": [look[part] for look in _KEY.values()]}
    return {"field": "key", "type": "nominal", "title": None, "scale": scale, "legend": legend}


def measure_lines(height: int | None = None) -> Layer:
    """Given the panel's height, each line reaches up to its name."""
    rule = {"type": "rule", "color": GREY, "strokeDash": [2, 2]}
    if height is None:
        return _layer("measures", rule)
    ends = {"y": expression(f"{_NAME_Y} - 10"), "y2": height}
    return _layer("measures", rule | ends, _NAME_ROWS)


def measure_names(tooltip: str) -> list[Layer]:
    """Above the chart in two rows, each cut to the room before the next in its row."""
    end = "(datum.next ? time(toDate(datum.next)) : last)"
    room = f"({end} - time(toDate(datum.date))) / {_DAY} * {_DAY_WIDTH} - 6"
    steps: list[Layer] = [
        _NAME_ROWS,
        {"calculate": room, "as": "room"},
        {"filter": "datum.room > 20"},
    ]
    place = {"y": expression(_NAME_Y), "dx": 3, "align": "left", "baseline": "alphabetic"}
    marks = _outlined(tooltip=expression(tooltip), limit=expression("datum.room"), **place)
    name = {"field": "name", "type": "nominal"}
    return [_layer("measures", mark, *steps, text=name) for mark in marks]


def thresholds(named: Mapping[str, float], y: Mapping[str, Any], limits: str) -> list[Layer]:
    """Labelled level lines. The first stands out, and the others are labelled underneath."""
    rows = [{"name": name, "y": value, "rank": n} for n, (name, value) in enumerate(named.items())]
    common = {"data": {"values": rows}, "transform": [{"filter": f"inrange(datum.y, {limits})"}]}
    rule = {
        "type": "rule",
        "color": INK,
        "strokeWidth": expression("datum.rank ? 1 : 1.5"),
        "strokeDash": expression("datum.rank ? [5, 4] : [1, 0]"),
    }
    labels = _outlined(align="left", x=4, dy=expression("datum.rank ? 10 : -9"), fontWeight="bold")
    text = {"field": "name", "type": "nominal"}
    return [
        {**common, "mark": rule, "encoding": {"y": y}},
        *({**common, "mark": mark, "encoding": {"y": y, "text": text}} for mark in labels),
    ]


def _outlined(**style: Any) -> list[dict[str, Any]]:
    """Text on a white outline of itself, so that it can be read over the data."""
    text = {"type": "text", "fontSize": 11, "aria": False, **style}
    return [{**text, "stroke": "white", "strokeWidth": 3, "strokeJoin": "round"}, text]


def hover(name: str, tooltip: str) -> Layer:
    """A strip a day, which shows while the pointer is on it and gives that day's values."""
    strip = {
        "type": "rule",
        "strokeWidth": expression(f"max({_DAY_WIDTH}, 1)"),
        "tooltip": expression(tooltip),
    }
    shown = {"condition": {"param": name, "empty": False, "value": 0.2}, "value": 0}
    select = {"type": "point", "on": "pointerover", "clear": "pointerout", "fields": ["date"]}
    return _layer("days", strip, opacity=shown) | {"params": [{"name": name, "select": select}]}
