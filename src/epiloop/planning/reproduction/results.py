"""The whole reproduction: five figures' data and the table of claims."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from epiloop.planning.reproduction import figures
from epiloop.planning.reproduction.bench import Bench
from epiloop.planning.reproduction.detection_claims import detection_claims
from epiloop.planning.reproduction.figures import Row
from epiloop.planning.reproduction.steering_claims import steering_claims
from epiloop.planning.reproduction.verdicts import Claim
from epiloop.results import NOT_IN_JSON
from epiloop.settings.reproduce import ReproduceSettings
from epiloop.simulation.runs import Progress

_FIGURES = {
    2: figures.figure_2,
    3: figures.figure_3,
    4: figures.figure_4,
    5: figures.figure_5,
    6: figures.figure_6,
}


@dataclass(frozen=True)
class PaperResults:
    runs: int
    capacity: float
    claims: tuple[Claim, ...]
    figures: Mapping[int, list[Row]] = field(metadata=NOT_IN_JSON, repr=False)
    """The rows of each figure, by its number in the paper."""
    settings: ReproduceSettings = field(metadata=NOT_IN_JSON, repr=False)


def paper_results(settings: ReproduceSettings, progress: Progress | None = None) -> PaperResults:
    bench, steps = Bench(settings), len(_FIGURES) + 2
    report = progress or (lambda done, total: None)
    rows = {}
    for number, figure in _FIGURES.items():
        rows[number] = figure(bench)
        report(len(rows), steps)
    claims = list(detection_claims(bench))
    report(steps - 1, steps)
    claims += steering_claims(bench)
    report(steps, steps)
    return PaperResults(settings.runs, bench.world.capacity, tuple(claims), rows, settings)
