"""The options of `forecast`."""

from typing import ClassVar, Literal

from pydantic import Field

from epiloop.settings.base import CommandSettings
from epiloop.settings.estimating import EstimatingSettings

FURTHEST_DAYS = 28


class ForecastSettings(EstimatingSettings, CommandSettings):
    command: ClassVar[str] = "forecast"
    heading: ClassVar[str] = "Options"

    days: int = Field(14, ge=1, le=FURTHEST_DAYS, description="The days ahead to forecast.")
    rolling: bool = Field(False, description="Forecast from every date with data, as known then.")
    target: Literal["level", "sample"] = Field(
        "level", description="The true level, or what a sample of the usual size will show."
    )
