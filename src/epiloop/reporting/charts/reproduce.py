"""The paper's figures 2 to 6."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import altair as alt

from epiloop.planning import formulas
from epiloop.planning.reproduction.bench import ORACLE
from epiloop.planning.reproduction.figures import RISK, SETTLED, SIX_MONTHS, Row
from epiloop.reporting.charts.levels import level_marks, prevalence_y
from epiloop.reporting.charts.palette import (
    BLUE,
    DASHES,
    GREEN,
    GREY,
    INK,
    ORANGE,
    SHAPES,
    VERMILION,
)
from epiloop.reporting.charts.simulate import POLICY_COLOURS
from epiloop.reporting.charts.theme import Chart, channel, inline
from epiloop.reporting.wording.simulate import COST_LABELS, OVERFLOW_LABEL
from epiloop.words import percent

if TYPE_CHECKING:
    from epiloop.planning.reproduction.results import PaperResults

CAPTIONS = {
    2: (
        "Random tests allow an earlier reopening, with smaller swings",
        "One simulated run each, after a lockdown from capacity.",
    ),
    3: (
        "One run under the paper's rule and under risk, on the same luck",
        "Simulated. Grey: measured prevalence ± 1 sd. Black: a measure, and the growth estimated "
        "then ± 1 sd. Dashed: effects better known (b = 0.9).",
    ),
    4: (
        "Performance against the confidence parameter α",
        "Simulated, 15,000 tests a day. Means ± 1 sd between runs. The risk policy has no α.",
    ),
    5: (
        "Performance against the tests a day",
        "Simulated, α = 3. Means ± 1 sd between runs. The paper's rule also reads the true level.",
    ),
    6: (
        "The first measure after a reopening to growth of 23% a day",
        "Simulated. Means ± 1 sd between runs. The risk policy has no α, and acts early as a "
        "precaution.",
    ),
}

_PANEL = {"width": 320, "height": 170}
_COST_COLOURS = {SETTLED: VERMILION, SIX_MONTHS: ORANGE, RISK: BLUE}


def figure_chart(result: "PaperResults", number: int) -> Chart:
    rows = result.figures[number]
    if number == 2:
        return _reopenings(rows, result.capacity)
    if number == 3:
        return alt.hconcat(*(_one_run(rows, p, result.capacity) for p in (ORACLE, "risk")))
    if number == 4:
        return _costs(
            rows, alt.X("alpha:Q", title="α", scale={"domain": [0.7, 6.3], "nice": False})
        )
    if number == 5:
        scale = {"type": "log", "domain": [1200, 125_000], "nice": False}
        axis = {"values": [1500, 5000, 15_000, 100_000], "labelOverlap": False}
        return _costs(rows, alt.X("tests_per_day:Q", title="Tests a day", scale=scale, axis=axis))
    return _worst_case(rows)


def titled_figure(result: "PaperResults", number: int) -> Chart:
    """With its title in the picture, to stand alone."""
    title, caption = CAPTIONS[number]
    lines = [sentence.rstrip(".") + "." for sentence in caption.split(". ")]
    subtitle = [" ".join(lines[:2]), " ".join(lines[2:])] if len(caption) > 110 else [caption]
    chart = figure_chart(result, number).copy(deep=False)
    chart["title"] = alt.Title(f"Figure {number}. {title}", subtitle=subtitle, offset=14)
    return chart


def _reopenings(rows: list[Row], capacity: float) -> Chart:
    levels = [row["level"] for row in rows]
    y = prevalence_y("level", min(levels) / 1.3, max(levels) * 1.6)
    marks = {
        f"Capacity {percent(capacity)}": capacity,
        "i*": formulas.working_level(capacity),
        "i**": formulas.level_without_testing(capacity),
    }
    panels = []
    for title, is_blind in (
        ("With random tests", False),
        ("By symptoms, 10 to 14 days late", True),
    ):
        own = [row for row in rows if (row["policy"] == "symptomatic") == is_blind]
        colours = {row["series"]: POLICY_COLOURS[row["policy"]] for row in own}
        shades = (GREY, GREEN, INK) if is_blind else colours.values()
        lines = alt.Chart(inline(own)).mark_line(strokeWidth=2)
        lines = lines.encode(
            x=alt.X("day:Q", title="Days since the lockdown began"),
            y=y,
            color=channel("series", colours, shades),
            strokeDash=channel("series", colours, DASHES),
        )
        panels.append(alt.layer(lines, *level_marks(marks)).properties(title=title, height=210))
    both: Chart = alt.vconcat(*panels).resolve_scale(color="independent", strokeDash="independent")
    return both


def _one_run(rows: list[Row], policy: str, capacity: float) -> Any:
    own = alt.Chart(inline(row for row in rows if row["policy"] == policy))
    base = own.encode(x=alt.X("day:Q", title="Days since the reopening"))
    usual = base.transform_filter("datum.effect_certainty == 0.5")
    certain = base.transform_filter("datum.effect_certainty == 0.9")
    measures = usual.transform_filter("datum.intervention")
    top = 1.15 * max(capacity, *(row["measured"] + row["measured_sd"] for row in rows))
    scale = {"domain": [0, top], "nice": False}
    level = alt.Y("level:Q", title="Prevalence", axis={"format": ".2~%"}, scale=scale)
    growth = alt.Y(
        "growth:Q", title="Growth a day", axis={"format": ".0%"}, scale={"domain": [-0.2, 0.2]}
    )
    line: dict[str, Any] = {"color": POLICY_COLOURS[policy], "clip": True}
    dashed: dict[str, Any] = line | {"strokeDash": [4, 3], "strokeWidth": 1.3}
    upper = alt.layer(
        _bars(usual, "measured", "measured_sd", color=GREY, opacity=0.35),
        usual.mark_circle(color=GREY, size=10).encode(y="measured:Q"),
        usual.mark_line(**line).encode(y=level),
        certain.mark_line(**dashed).encode(y=level),
        measures.mark_circle(color=INK, size=45, opacity=1).encode(y=level),
        *level_marks({f"Capacity {percent(capacity)}": capacity}),
    )
    lower = alt.layer(
        usual.mark_line(interpolate="step-after", **line).encode(y=growth),
        certain.mark_line(interpolate="step-after", **dashed).encode(y=growth),
        _bars(measures, "estimate", "estimate_sd", color=INK),
        measures.mark_circle(color=INK, size=45, opacity=1, clip=True).encode(y="estimate:Q"),
    )
    title = "Paper's rule" if policy == ORACLE else "Risk"
    return alt.vconcat(upper.properties(title=title, **_PANEL), lower.properties(**_PANEL))


def _bars(base: alt.Chart, mean: str, sd: str, **style: Any) -> alt.Chart:
    known = base.transform_filter(f"isValid(datum.{sd})")
    ends = known.transform_calculate(
        low=f"datum.{mean} - datum.{sd}", high=f"datum.{mean} + datum.{sd}"
    )
    bars: alt.Chart = ends.mark_rule(clip=True, **style).encode(y="low:Q", y2="high:Q")
    return bars


def _means(base: alt.Chart, colours: Mapping[str, str], y: alt.Y, mean: str, sd: str) -> Any:
    """Lines with points and bars, each series nudged sideways so that bars do not hide others."""
    layers = []
    for place, name in enumerate(colours):
        own = base.transform_filter(alt.FieldEqualPredicate(field="series", equal=name))
        own = own.encode(color=channel("series", colours, colours.values()))
        nudge: dict[str, Any] = {"xOffset": 4 * (place - 1)}
        layers += [
            _bars(own, mean, sd, opacity=0.55, **nudge),
            own.mark_line(strokeWidth=1.5, **nudge).encode(y=y),
            own.mark_point(filled=True, size=45, opacity=1, **nudge).encode(
                y=y,
                shape=channel("series", colours, SHAPES),
                tooltip=["series:N", alt.Tooltip(f"{mean}:Q", format=".3~f")],
            ),
        ]
    return alt.layer(*layers)


def _panel_title(text: str) -> alt.Title:
    return alt.Title(text, frame="group", offset=10)  # clear of tick labels, so that titles align


def _costs(rows: list[Row], x: alt.X) -> Chart:
    base = alt.Chart().encode(x=x)
    panels = []
    for cost in (
        "first_interval",
        "health_cost",
        "economic_cost",
        "interventions",
        "excess_restriction",
    ):
        means = [row[f"{cost}_mean"] for row in rows]
        scale: dict[str, Any] = {}
        if min(means) > 0 and max(means) > 12 * min(means):
            scale = {"type": "symlog", "domain": [0, 2 * max(means)], "nice": False}
        ticks = {"values": [0, 1, 3, 10, 30, 100], "tickCount": 12} if scale else {}
        y = alt.Y(f"{cost}_mean:Q", title=None, scale=scale, axis=ticks)
        panel = _means(base, _COST_COLOURS, y, f"{cost}_mean", f"{cost}_sd")
        panels.append(panel.properties(title=_panel_title(COST_LABELS[cost]), **_PANEL))
    y = alt.Y("overflow_probability:Q", title=None, axis={"format": ".0%"})
    panel = _means(base, _COST_COLOURS, y, "overflow_probability", "overflow_error")
    panels.append(panel.properties(title=_panel_title(f"{OVERFLOW_LABEL} (± its error)"), **_PANEL))
    pairs = (alt.hconcat(*panels[first : first + 2]) for first in range(0, len(panels), 2))
    return alt.vconcat(*pairs, data=inline(rows))


def _worst_case(rows: list[Row]) -> Chart:
    colours = {"paper's rule": VERMILION, "paper's formula": GREY, "risk": BLUE}
    x = alt.X("alpha:Q", title="α", scale={"domain": [0.25, 4.25], "nice": False})
    y = alt.Y("first_interval_mean:Q", title="Day of the first measure", scale={"domain": [0, 9]})
    panels = []
    for rate in dict.fromkeys(row["tests_per_day"] for row in rows):
        base = alt.Chart(inline(row for row in rows if row["tests_per_day"] == rate)).encode(x=x)
        panel = _means(base, colours, y, "first_interval_mean", "first_interval_sd")
        panels.append(panel.properties(title=f"{rate:,} tests a day", width=320, height=240))
    return alt.hconcat(*panels)
