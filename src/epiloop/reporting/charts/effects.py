"""Each measure's change of growth, with its interval."""

from collections.abc import Sequence

import altair as alt

from epiloop.estimation.effects.findings import MeasureEffect
from epiloop.reporting.charts.palette import BLUE, GREY
from epiloop.reporting.charts.theme import GROWTH_LABEL, WIDTH, Chart, inline
from epiloop.reporting.wording.effects import label
from epiloop.reporting.wording.quantities import growth_with_range

_ROW_HEIGHT = 44


def effects_chart(effects: Sequence[MeasureEffect]) -> Chart:
    """Names stand above their bars, which leaves a phone its whole width for them."""
    rows = [
        {
            "name": label(effect, effects),
            "text": growth_with_range(change),
            "is_clear": change.lower * change.upper > 0,
            **vars(change),
        }
        for effect in effects
        if (change := effect.growth_change)
    ]
    measures = alt.Chart(inline(rows)).encode(
        y=alt.Y("name:N", sort=None, axis=None),
        tooltip=[alt.Tooltip("name:N", title="Measure"), alt.Tooltip("text:N", title="Change")],
    )
    colour = alt.expr(f"datum.is_clear ? '{BLUE}' : '{GREY}'")
    axis = {"labelExpr": GROWTH_LABEL, "tickCount": 6}
    x = alt.X("median:Q", title="Change in growth a day", axis=axis)
    return alt.LayerChart(
        layer=[
            measures.mark_rule(color=colour, strokeWidth=2, yOffset=8).encode(
                x="lower:Q", x2="upper:Q"
            ),
            measures.mark_point(color=colour, filled=True, size=80, opacity=1, yOffset=8).encode(
                x=x
            ),
            alt.Chart(inline([{"none": 0}])).mark_rule(strokeDash=[4, 3]).encode(x="none:Q"),
            measures.mark_text(align="left", x=2, dy=-7, limit=alt.expr("width")).encode(
                text="name:N"
            ),
        ],
        width=WIDTH,
        height=_ROW_HEIGHT * max(len(rows), 2),
    )
