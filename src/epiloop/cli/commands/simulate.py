import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from epiloop.cli.options import Json, Options, Report, with_options
from epiloop.cli.output import emit_csv, print_json, wrote
from epiloop.reporting.terminal.console import progress_bar, warn
from epiloop.settings.simulate import SimulateSettings

SaveRun = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE.csv", help="Write the first run, and FILE-measures.csv, for advise to read."
    ),
]


@with_options(SimulateSettings)
def simulate(
    options: Options, json: Json = None, report: Report = None, save_run: SaveRun = None
) -> None:
    """Try policies in closed loop on simulated epidemics."""
    SimulateSettings.resolve(options)  # a bad option is refused before the slow imports

    from epiloop.api.simulate import Simulation, simulate
    from epiloop.reporting.terminal.simulate import show_simulation
    from epiloop.reporting.terminal.strategies import show_strategies

    with progress_bar("Simulating") if sys.stderr.isatty() else nullcontext() as progress:
        result = simulate(progress=progress, **options)
    if json:
        print_json(result.to_dict())
    elif isinstance(result, Simulation):
        show_simulation(result)
    else:
        show_strategies(result)
    warn(result.warnings)
    if report:
        wrote(result.report(report))
    if save_run:
        run = result.trace()
        emit_csv(run.days, save_run)
        emit_csv(run.measures, save_run.with_stem(f"{save_run.stem}-measures"))
