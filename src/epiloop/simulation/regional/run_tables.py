"""One run of a country as tables that `advise` can read."""

import polars as pl

from epiloop.simulation.regional.runs import CountryRun
from epiloop.simulation.run_tables import SimulatedRun, run_tables


def country_tables(run: CountryRun) -> SimulatedRun:
    days, measures = [], []
    for number, (course, people) in enumerate(zip(run.days, run.people, strict=True), start=1):
        name = pl.lit(f"Region {number:0{len(str(len(run.days)))}}").alias("region")
        tables = run_tables(course)
        rest = pl.exclude("date")
        days.append(tables.days.select("date", name, rest, share_of_people=pl.lit(people)))
        measures.append(tables.measures.select("date", name, rest))
    return SimulatedRun(
        pl.concat(days, how="diagonal_relaxed"), pl.concat(measures).sort("date", "region")
    )
