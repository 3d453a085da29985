"""The strategies side by side, in the same countries and on the same luck."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from epiloop.results import NOT_IN_JSON
from epiloop.settings.base import flag
from epiloop.settings.cluster import ClusterSettings
from epiloop.settings.regional import RegionalWorldSettings
from epiloop.settings.simulate import SimulateSettings
from epiloop.simulation.jobs import jobs_of
from epiloop.simulation.regional.performance import RegionalPerformance
from epiloop.simulation.runs import Progress
from epiloop.simulation.workers import RunCounter, open_workers, run_jobs
from epiloop.words import listed


@dataclass(frozen=True)
class RegionalComparison(RegionalPerformance):
    """The figures of the first policy and strategy, and under `strategies` those of each."""

    strategies: tuple[RegionalPerformance, ...]
    warnings: tuple[str, ...]
    settings: SimulateSettings = field(metadata=NOT_IN_JSON, repr=False)


def compare_strategies(
    settings: SimulateSettings, progress: Progress | None = None
) -> RegionalComparison:
    jobs = jobs_of(settings)
    counter = RunCounter(progress, sum(job.settings.runs for job in jobs))
    with open_workers(ClusterSettings(), settings.workers) as workers:
        results = tuple(run_jobs(jobs, workers, counter))
    return RegionalComparison(
        **vars(results[0]),
        strategies=results,
        warnings=tuple(unused_regional_options(settings)),
        settings=settings.changed(runs=results[0].runs),
    )


def unused_regional_options(settings: SimulateSettings) -> Iterator[str]:
    idle: dict[str, set[str]] = {}
    if settings.regions == 1:
        idle["--regions"] = set(RegionalWorldSettings.model_fields) - {"regions"}
    elif settings.signal != "survey":
        idle["--signal survey"] = {"test_shares", "test_floor"}
    elif settings.test_shares != "advised":
        idle["--test-shares advised"] = {"test_floor"}
    for needed, names in idle.items():
        if given := sorted(names & settings.model_fields_set):
            yield f"{listed([flag(name) for name in given])} had no effect without {needed}."
