"""Logarithmic axes of levels, with their lines, tooltips and legends."""

import json
import math
from collections.abc import Iterable, Mapping

import altair as alt
import numpy as np

from epiloop.reporting.charts.palette import INK
from epiloop.reporting.charts.theme import HEIGHT, inline
from epiloop.reporting.wording.quantities import LARGE_NUMBERS, LARGEST_IN_WORDS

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
            "labelExpr": amount_expression("datum.value", is_prevalence),
            "labelOverlap": False,
            "titleLimit": HEIGHT,
        },
    )


def level_tip(field: str, title: str, is_prevalence: bool) -> alt.Tooltip:
    return alt.Tooltip(f"{field}:Q", title=title, format=".2~p" if is_prevalence else ".3~g")


def level_title(is_prevalence: bool, unit: str | None) -> str:
    if is_prevalence:
        return "Share of people infected"
    return f"Wastewater level ({unit})" if unit else "Wastewater level"


def amount_expression(value: str, is_prevalence: bool) -> str:
    """A Vega expression that writes a level."""
    if is_prevalence:
        return f"format({value}, '.2~p')"
    large = "".join(
        f"{value} >= {size:g} ? format({value} / {size:g}, ',.2~r') + ' {word}' : "
        for size, word in LARGE_NUMBERS
    )
    is_extreme = f"{value} >= {LARGEST_IN_WORDS:g} || {value} > 0 && {value} < 1e-5"
    return f"({is_extreme} ? format({value}, '.1~e') : {large}format({value}, ',.2~r'))"


def log_ticks(floor: float, ceiling: float) -> list[float]:
    decades = math.log10(ceiling / floor)
    steps = (1, 1.5, 2, 3, 5, 7) if decades < 1.1 else (1, 2, 5) if decades < 3 else (1,)
    powers = range(math.floor(math.log10(floor)), math.ceil(math.log10(ceiling)) + 1)
    ticks = (
        float(f"{step}e{power}") for power in powers[:: 1 + len(powers) // 12] for step in steps
    )
    return [tick for tick in ticks if floor <= tick <= ceiling]


def prevalence_y(field: str, lowest: float, highest: float) -> alt.Y:
    """A logarithmic axis of prevalence, with a tick at 1 and 3 in each decade."""
    ticks = [digit * 10.0**power for power in range(-12, 1) for digit in (1, 3)]
    return alt.Y(
        f"{field}:Q",
        title="Prevalence",
        scale={"type": "log", "domain": [lowest, highest], "nice": False},
        axis={"format": ".1~p", "values": [tick for tick in ticks if lowest <= tick <= highest]},
    )


def level_marks(levels: Mapping[str, float]) -> list[alt.Chart]:
    """A labelled line at each level. The first is solid, and any others dashed."""
    marks: list[alt.Chart] = []
    for name, level in levels.items():
        row = {"name": name, "level": level}
        base = alt.Chart(inline([row])).encode(y="level:Q")
        label = base.mark_text(align="left", baseline="bottom", dx=4, dy=-3, x=0)
        rule = base.mark_rule(strokeDash=[5, 4] if marks else [], color=INK)
        marks += [rule, label.encode(text="name:N")]
    return marks


def keyed(layer: alt.Chart, label: str, key: Mapping[str, tuple[str, str]]) -> alt.Chart:
    """The layer as one entry of a shared legend. `key` has each label's colour and symbol."""
    scale = {"domain": list(key), "range": [colour for colour, _ in key.values()]}
    symbols = json.dumps({name: symbol for name, (_, symbol) in key.items()})
    legend = {
        "symbolOpacity": 1,
        "symbolStrokeWidth": 0,
        "symbolType": {"expr": f"{symbols}[datum.value]"},
        "labelOffset": 8,
        "columns": {"expr": "width < 480 ? 2 : 4"},
    }
    # By way of a field, since Altair's schema gives a constant colour no scale or legend.
    labelled: alt.Chart = layer.transform_calculate(key=json.dumps(label))
    return labelled.encode(color=alt.Color("key:N", title=None, scale=scale, legend=legend))
