"""What `epiloop.simulate` returns for several regions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from epiloop.api.shown import Shown
from epiloop.simulation.regional.comparison import RegionalComparison
from epiloop.simulation.regional.runs import CountryRun, run_one
from epiloop.simulation.runs import check_ran

if TYPE_CHECKING:
    from epiloop.reporting.charts.theme import Chart
    from epiloop.reporting.pages.parts import Page
    from epiloop.simulation.run_tables import SimulatedRun


@dataclass(frozen=True)
class RegionalSimulation(RegionalComparison, Shown):
    """How the first strategy did in closed loop, and under `strategies` how each did."""

    def trace(
        self, run: int = 0, policy: str | None = None, strategy: str | None = None
    ) -> "SimulatedRun":
        """One of the runs, by region and day, as tables that `advise` reads."""
        from epiloop.simulation.regional.run_tables import country_tables

        policy, strategy = policy or self.policy, strategy or self.strategy
        check_ran(self.settings, self.runs, run, policy=policy, strategy=strategy)
        return country_tables(self._run(int(run), policy, strategy))

    def chart(self) -> "Chart":
        """Each region's prevalence in the first run, under each strategy."""
        from epiloop.reporting.charts.theme import styled

        return styled(self._first_runs())

    def _page(self) -> "Page":
        from epiloop.reporting.pages.strategies import strategies_page

        return strategies_page(self, self._first_runs())

    def _first_runs(self) -> "Chart":
        from epiloop.reporting.charts.simulate import regions_chart
        from epiloop.reporting.wording.strategies import column_names

        runs = [self._run(0, each.policy, each.strategy).days for each in self.strategies]
        named = dict(zip(column_names(self), runs, strict=True))
        return regions_chart(named, self.settings.capacity)

    def _run(self, run: int, policy: str, strategy: str) -> CountryRun:
        return run_one(self.settings.changed(strategy=strategy), policy, run)
