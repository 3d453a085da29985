"""Week-ahead scores on the real data, worked out from the forecast table alone."""

import numpy as np
import polars as pl

import epiloop
from epiloop.settings.reading import ReadingSettings
from epiloop.surveillance.reader import read_observations

FILES = {
    "England": "react1/daily.csv",
    "Zurich": "wastewater/zurich_canton.csv",
    "New Zealand": "wastewater/new_zealand.csv",
}


def with_medians(path, rows):
    """Each row with the median that was forecast for it a week before."""
    table = epiloop.forecast(path, days=7, rolling=True).table
    medians = table.filter(horizon=7, output_type_id=0.5)
    medians = medians.select(region="location", date="target_end_date", median="value")
    settled = pl.col("date") - pl.col("date").min().over("region") >= pl.duration(days=20)
    return rows.filter(settled).join(medians, on=["region", "date"])


def a_week_before(rows, window, **figures):
    """Figures of the window that ends a week before each date."""
    found = rows.sort("date").rolling("date", period=window, group_by="region").agg(**figures)
    return found.unique(["region", "date"]).with_columns(pl.col("date") + pl.duration(days=7))


def survey_errors(path):
    """The Poisson deviance of each day's count, where last week had half as many tests or more."""
    rows = pl.read_csv(path, try_parse_dates=True).filter(pl.col("tests") > 0)
    whole = rows.group_by("date").agg(pl.col("tests", "positives").sum())
    rows = pl.concat([rows, whole.with_columns(region=pl.lit("All"))], how="diagonal")
    week = a_week_before(rows, "7d", found=pl.col("positives").sum(), tested=pl.col("tests").sum())
    scored = with_medians(path, rows).join(week, on=["region", "date"])
    scored = scored.filter(pl.col("tested") >= pl.col("tests") / 2)

    def deviance(share):
        count, mean = pl.col("positives"), share * pl.col("tests")
        return 2 * (count * (count.clip(1) / mean).log() - count + mean)

    last_week = (pl.col("found") + 0.5) / pl.col("tested")
    return scored.select("region", ours=deviance(pl.col("median")), last_week=deviance(last_week))


def wastewater_errors(path):
    """Absolute log errors of quantified samples, where three dates allow a 15-day line."""
    rows = read_observations(path, ReadingSettings()).table.with_columns(
        value=((pl.col("lower") + pl.col("upper")) / 2).log(), day=pl.col("date").cast(pl.Int64)
    )
    week = a_week_before(rows, "7d", last_week=pl.col("value").median())
    lines = a_week_before(rows, "15d", days="day", values="value")
    scored = with_medians(path, rows).filter(pl.col("lower") == pl.col("upper"))
    scored = scored.join(week, on=["region", "date"]).join(lines, on=["region", "date"])
    scored = scored.filter(pl.col("days").list.n_unique() >= 3)
    fitted = [
        np.polyfit(np.array(days) - day, values, 1)[1]
        for day, days, values in scored.select("day", "days", "values").iter_rows()
    ]
    return scored.select(
        ours=(pl.col("median").log() - pl.col("value")).abs(),
        last_week=(pl.col("last_week") - pl.col("value")).abs(),
        line=(pl.Series(fitted) - pl.col("value")).abs(),
    )
