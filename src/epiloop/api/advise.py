"""`epiloop.advise`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from epiloop.api.from_data import FromData
from epiloop.control.advice import Assessment
from epiloop.control.assess import assess
from epiloop.control.outlook import Outlook, outlooks
from epiloop.estimation.effects.evidence import evidence_now
from epiloop.estimation.effects.findings import findings_of
from epiloop.results import ALL
from epiloop.settings.advise import AdviseSettings
from epiloop.settings.base import accepts

if TYPE_CHECKING:
    from epiloop.reporting.charts.theme import Chart
    from epiloop.reporting.pages.parts import Page


@dataclass(frozen=True)
class Advice(Assessment, FromData):
    """Today's advice for `All` and each region."""

    @cached_property
    def _outlooks(self) -> Mapping[str, Outlook]:
        return outlooks(self)

    def chart(self, region: str = ALL, days: int | None = 120) -> "Chart":
        """A region's measurements, level, outlook and growth: the last `days`, or all for None."""
        from epiloop.reporting.charts.advice import advice_chart
        from epiloop.reporting.charts.theme import styled

        return styled(advice_chart(self, self._outlooks, self.region(region).region, days))

    def _page(self) -> "Page":
        from epiloop.reporting.pages.advice.page import advice_page

        read, settings = self._observations, self._settings
        effects = self._effects or findings_of(evidence_now(read, settings), settings.response_lag)
        return advice_page(replace(self, _effects=effects), self._outlooks)


@accepts(AdviseSettings)
def advise(data: Any, **options: Any) -> Advice:
    """Advise whether to tighten, hold or relax.

    `data` is a path, or a pandas or Polars frame. The options are the flags of `epiloop advise`.
    """
    return Advice._read(data, options, AdviseSettings, assess)
