"""The chart of `estimate`."""

import numpy as np
import polars as pl

from epiloop.errors import SettingError, did_you_mean
from epiloop.estimation.series import measures_by_region
from epiloop.reporting.charts.theme import Chart
from epiloop.reporting.charts.timeline import Timeline, gaps, measure_marks, window
from epiloop.reporting.charts.timeline_chart import Frame, timeline_chart
from epiloop.results import ALL
from epiloop.surveillance.observations import Observations

_BANDS = [f"{name}{end}" for name in ("level", "growth") for end in ("", "_lower", "_upper")]


def estimates_chart(
    table: pl.DataFrame,
    region: str,
    is_prevalence: bool,
    unit: str | None,
    observations: Observations | None = None,
) -> Chart:
    """One region's level and growth. Given the observations, it shows gaps and measures too."""
    rows = table.filter(pl.col("region") == region).sort("date")
    if rows.is_empty():
        known = table["region"].unique(maintain_order=True).to_list()
        raise SettingError(f"There is no region '{region}'.{did_you_mean(region, known)}")
    dates = rows["date"].cast(pl.Int64).to_numpy()
    sampled, measures = np.ones(len(dates), bool), []
    if observations:
        taken = observations.table.filter((pl.col("region") == region) | (region == ALL))
        sampled = np.isin(dates, taken["date"].cast(pl.Int64).to_numpy())
        measures = measure_marks(measures_by_region(observations)[region])
    days = {name: rows[name].cast(pl.Float64).to_numpy() for name in _BANDS}
    no_samples = dict.fromkeys(("date", "kind", "value"), np.empty(0))
    timeline = Timeline({"date": dates, "gap": gaps(sampled), **days}, no_samples, measures)
    view = window(timeline, int(dates[0]), None, is_prevalence)
    return timeline_chart(Frame(False, is_prevalence, unit), timeline, view, region)
