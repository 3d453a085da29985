"""The chart of `estimate`."""

import numpy as np
import polars as pl

from epiloop.errors import check_region
from epiloop.estimation.history import History
from epiloop.estimation.series import measures_by_region
from epiloop.reporting.charts.theme import Chart
from epiloop.reporting.charts.timeline import Timeline, gaps, measure_marks, window
from epiloop.reporting.charts.timeline_chart import Frame, timeline_chart
from epiloop.reporting.wording.quantities import unit
from epiloop.results import ALL

_BANDS = [f"{name}{end}" for name in ("level", "growth") for end in ("", "_lower", "_upper")]


def estimates_chart(history: History, region: str) -> Chart:
    """One region's level and growth, with its gaps and measures."""
    read, is_prevalence = history._observations, history.is_prevalence
    rows = history.table.filter(pl.col("region") == region).sort("date")
    if rows.is_empty():
        check_region(region, history.table["region"].unique(maintain_order=True).to_list())
    dates = rows["date"].cast(pl.Int64).to_numpy()
    taken = read.table.filter((pl.col("region") == region) | (region == ALL))
    sampled = np.isin(dates, taken["date"].cast(pl.Int64).to_numpy())
    days = {name: rows[name].cast(pl.Float64).to_numpy() for name in _BANDS}
    timeline = Timeline(
        days={"date": dates, "gap": gaps(sampled), **days},
        samples=dict.fromkeys(("date", "kind", "value"), np.empty(0)),
        measures=measure_marks(measures_by_region(read)[region]),
    )
    view = window(timeline, int(dates[0]), None, is_prevalence)
    return timeline_chart(Frame(False, is_prevalence, unit(read)), timeline, view, region)
