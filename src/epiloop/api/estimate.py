"""`epiloop.estimate`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from epiloop.api.shown import Shown
from epiloop.errors import SettingError, did_you_mean
from epiloop.estimation.history import History, history
from epiloop.results import ALL, plain
from epiloop.settings.base import accepts
from epiloop.settings.estimate import EstimateSettings
from epiloop.surveillance.reader import read_observations

if TYPE_CHECKING:
    from epiloop.reporting.charts.theme import Chart
    from epiloop.reporting.pages.parts import Page


@dataclass(frozen=True)
class Estimates(History, Shown):
    """The level and growth of each region on each day, in the Polars frame `table`."""

    def chart(self, region: str = ALL) -> "Chart":
        """A region's level and growth with their intervals."""
        from epiloop.reporting.charts.estimates import estimates_chart
        from epiloop.reporting.charts.theme import styled

        if region not in (known := self.table["region"].unique().to_list()):
            raise SettingError(f"There is no region '{region}'.{did_you_mean(region, known)}")
        read = self._observations
        return styled(estimates_chart(self.table, region, self.is_prevalence, read.unit, read))

    def _page(self) -> "Page":
        from epiloop.reporting.pages.estimates import estimates_page

        return estimates_page(self)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"rows": plain(self.table.to_dicts())}


@accepts(EstimateSettings)
def estimate(data: Any, **options: Any) -> Estimates:
    """Estimate the level and growth day by day.

    `data` is a path, or a pandas or Polars frame. The options are the flags of `epiloop estimate`.
    """
    settings = EstimateSettings.resolve(options)
    return Estimates._of(history(read_observations(data, settings), settings))
