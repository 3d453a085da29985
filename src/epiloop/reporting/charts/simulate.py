"""Charts of simulated runs."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import altair as alt

from epiloop.reporting.charts.palette import BLUE, GREEN, INK, PURPLE, VERMILION
from epiloop.reporting.charts.theme import Chart, inline
from epiloop.words import percent

if TYPE_CHECKING:
    from epiloop.simulation.comparison import Comparison

POLICY_COLOURS = {"risk": BLUE, "paper-oracle": VERMILION, "paper": PURPLE, "symptomatic": GREEN}

_MOST_POINTS = 200  # a run, so that long runs leave the page light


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


def example_runs_chart(result: "Comparison") -> Chart:
    """A panel a policy, on one scale, with the first run drawn bold."""
    capacity = result.settings.capacity
    levels = [days["level"] for runs in result.examples.values() for days in runs]
    start = result.settings.first_level
    lowest = max(min(level.min() for level in levels), min(start, capacity) / 100) / 1.2
    highest = 1.5 * max(capacity, *(level.max() for level in levels))
    panels = []
    for policy, runs in result.examples.items():
        lines = alt.Chart(inline(_rows(runs))).encode(
            x=alt.X("day:Q", title="Days since the reopening", scale={"nice": False}),
            y=prevalence_y("level", float(lowest), float(highest)),
            detail="run:N",
            tooltip=["run:N", "day:Q", alt.Tooltip("level:Q", format=".3~p")],
        )
        style: dict[str, Any] = {"color": POLICY_COLOURS[policy], "clip": True}
        panel = alt.layer(
            lines.mark_line(opacity=0.25, strokeWidth=1, **style),
            lines.mark_line(strokeWidth=2.5, **style).transform_filter("datum.run == 0"),
            *level_marks({f"Capacity {percent(capacity)}": capacity}),
        )
        panels.append(panel.properties(title=policy, height=200))
    return alt.vconcat(*panels)


def _rows(runs: list[Any]) -> list[dict[str, float]]:
    return [
        {"run": run, "day": int(day["number"]), "level": float(f"{day['level']:.4g}")}
        for run, days in enumerate(runs)
        for day in days[days["number"] > 0][:: 1 + len(days) // _MOST_POINTS]
    ]
