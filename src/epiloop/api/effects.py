"""`epiloop.effects`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from epiloop.api.from_data import FromData
from epiloop.estimation.effects.appraisal import Appraisal, appraise
from epiloop.settings.base import accepts
from epiloop.settings.effects import EffectsSettings

if TYPE_CHECKING:
    from epiloop.reporting.charts.theme import Chart
    from epiloop.reporting.pages.parts import Page


@dataclass(frozen=True)
class Effects(Appraisal, FromData):
    """By how much each measure changed the growth rate."""

    def chart(self) -> "Chart":
        """Each measure's change of growth, with its interval."""
        from epiloop.reporting.charts.effects import effects_chart
        from epiloop.reporting.charts.theme import styled

        return styled(effects_chart(self.measures))

    def _page(self) -> "Page":
        from epiloop.reporting.pages.effects import effects_page

        return effects_page(self)


@accepts(EffectsSettings)
def effects(data: Any, **options: Any) -> Effects:
    """Estimate by how much each measure in `interventions` changed the growth rate.

    `data` is a path, or a pandas or Polars frame. The options are the flags of `epiloop effects`.
    """
    return Effects._read(data, options, EffectsSettings, appraise)
