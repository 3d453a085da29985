"""From a file or data frame to observations."""

from typing import Any

import polars as pl

from epiloop.results import ALL
from epiloop.settings.reading import ReadingSettings
from epiloop.surveillance.observations import (
    SURVEY_SCHEMA,
    WASTEWATER_SCHEMA,
    Measure,
    Observations,
)


def _load(data: Any) -> pl.DataFrame:
    frame = data if isinstance(data, pl.DataFrame) else pl.read_csv(data, infer_schema_length=None)
    frame = frame.rename({"": "date", "site": "region"}, strict=False)
    return frame.with_columns(pl.col("^date$").cast(pl.String).str.to_date())


def read_observations(data: Any, settings: ReadingSettings) -> Observations:
    """Read a clean survey or wastewater file."""
    frame = _load(data)
    if settings.tests is not None:
        tests = _load(settings.tests).unpivot(
            index="date", variable_name="region", value_name="tests"
        )
        positives = frame.unpivot(index="date", variable_name="region", value_name="positives")
        frame = tests.join(positives, on=["date", "region"], how="left").fill_null(0)
    frame = frame.rename({name: role for role, name in settings.column})
    as_of = settings.as_of or frame["date"].sort()[-1]
    defaults = {"region": ALL, "span": 1, "pool_size": 1.0, "method": None}
    frame = frame.filter(pl.col("date") <= as_of).with_columns(
        pl.lit(value).alias(name) for name, value in defaults.items() if name not in frame.columns
    )
    is_survey = "tests" in frame.columns
    if is_survey:
        frame = frame.filter(pl.col("tests") > 0)
    else:
        value = pl.col("value")
        limit = pl.when(value > 0).then(value).cum_min().forward_fill().backward_fill()
        frame = frame.sort("date").with_columns(
            lower=value, upper=pl.when(value > 0).then(value).otherwise(limit.over("region"))
        )
    schema = SURVEY_SCHEMA if is_survey else WASTEWATER_SCHEMA
    table = frame.select(schema.names()).cast(schema).drop_nulls(schema.names()[:5])
    table = table.sort("region", "date")
    measures = [] if settings.interventions is None else _load(settings.interventions).to_dicts()
    people = None if settings.populations is None else dict(_load(settings.populations).rows())
    return Observations(
        signal="survey" if is_survey else "wastewater",
        table=table,
        regions=tuple(table["region"].unique(maintain_order=True)),
        as_of=as_of,
        source="the data frame" if isinstance(data, pl.DataFrame) else str(data),
        populations=people,
        measures=tuple(Measure(**row) for row in measures if row["date"] <= as_of),
    )
