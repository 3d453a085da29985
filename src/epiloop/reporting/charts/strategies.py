"""The regions of one simulated run, under each strategy."""

from collections.abc import Mapping

import altair as alt

from epiloop.estimation.records import Records
from epiloop.reporting.charts.palette import BLUE
from epiloop.reporting.charts.simulate import level_marks, prevalence_y
from epiloop.reporting.charts.theme import Chart, inline

MOST_LINES = 30

_MOST_POINTS = 90  # a region


def regions_chart(runs: Mapping[str, Records], capacity: float) -> Chart:
    """A panel for each run of DAY records by region and day, on one scale."""
    shown = {name: days[:MOST_LINES, days["number"][0] > 0] for name, days in runs.items()}
    levels = [days["level"] for days in shown.values()]
    lowest = max(min(level.min() for level in levels), min(levels[0][0, 0], capacity) / 100) / 1.2
    highest = 1.5 * max(capacity, *(level.max() for level in levels))
    panels = []
    for name, days in shown.items():
        rows = (
            {"region": number, "day": int(day["number"]), "level": float(f"{day['level']:.3g}")}
            for number, course in enumerate(days, start=1)
            for day in course[:: 1 + len(course) // _MOST_POINTS]
        )
        lines = alt.Chart(inline(rows)).encode(
            x=alt.X("day:Q", title="Days since the reopening", scale={"nice": False}),
            y=prevalence_y("level", float(lowest), float(highest)),
            detail="region:N",
            tooltip=["region:N", "day:Q", alt.Tooltip("level:Q", format=".3~p")],
        )
        drawn = lines.mark_line(color=BLUE, opacity=0.5, strokeWidth=1, clip=True)
        panel = alt.layer(drawn, *level_marks({"Capacity": capacity}))
        panels.append(panel.properties(title=name, height=200))
    return alt.vconcat(*panels)
