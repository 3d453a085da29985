"""`epiloop.forecast`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from epiloop.api.from_data import FromData
from epiloop.evaluation.hub_table import HubForecast, hub_forecast
from epiloop.results import ALL, plain
from epiloop.settings.base import accepts
from epiloop.settings.forecast import ForecastSettings

if TYPE_CHECKING:
    from epiloop.reporting.charts.theme import Chart
    from epiloop.reporting.pages.parts import Page


@dataclass(frozen=True)
class Forecast(HubForecast, FromData):
    """Quantiles for each region and day ahead, in the Polars frame `table`."""

    def chart(self, region: str = ALL) -> "Chart":
        """A region's latest forecast, after its recent samples."""
        from epiloop.reporting.charts.forecast import forecast_chart
        from epiloop.reporting.charts.theme import styled

        return styled(forecast_chart(self, region))

    def _page(self) -> "Page":
        from epiloop.reporting.pages.forecast import forecast_page

        return forecast_page(self)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"rows": plain(self.table.to_dicts())}


@accepts(ForecastSettings)
def forecast(data: Any, **options: Any) -> Forecast:
    """Forecast the level for up to 28 days, in the hubverse layout.

    `data` is a path, or a pandas or Polars frame. The options are the flags of `epiloop forecast`.
    """
    return Forecast._read(data, options, ForecastSettings, hub_forecast)
