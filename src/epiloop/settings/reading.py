"""How a file of tests or wastewater samples is read."""

from typing import ClassVar

from pydantic import Field

from epiloop.settings.base import Settings
from epiloop.settings.kinds import OptionalDay, Pairs, Source


class ReadingSettings(Settings):
    heading: ClassVar[str] = "Reading the data"

    tests: Source = Field(
        None,
        description="Wide layout: FILE holds the positives, this the tests, a column a region.",
    )
    column: Pairs = Field(
        (),
        description="ROLE=NAME says which column is the date, region, tests, positives, "
        "pool_size, value, flag, limit, method, flow or population. Repeatable.",
    )
    where: Pairs = Field((), description="Keep the rows whose column has this value. Repeatable.")
    as_of: OptionalDay = Field(None, description="Use nothing later. Default: the last date.")
    populations: Source = Field(None, description="Region and population: the weights for All.")
    interventions: Source = Field(
        None, description="Measures taken: date, name, and optional action, region, growth_change."
    )
