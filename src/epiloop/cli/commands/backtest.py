"""`epiloop backtest`."""

from pathlib import Path
from typing import Annotated

import typer

from epiloop.cli.options import DataFile, Json, Options, Report, with_options
from epiloop.cli.output import emit_csv, print_json, wrote
from epiloop.reporting.terminal.console import note, warn
from epiloop.settings.backtest import BacktestSettings

_Days = Annotated[
    Path | None, typer.Option(metavar="FILE.csv", help="Also write the advice of each day.")
]


@with_options(BacktestSettings)
def backtest(
    file: DataFile, options: Options, json: Json = None, report: Report = None, output: _Days = None
) -> None:
    """Replay your data, and see how the advice and forecasts would have done."""
    from epiloop.api.backtest import backtest
    from epiloop.reporting.terminal.backtest import show_backtest

    replayed = backtest(file, **options)
    note(replayed._observations.summary)
    warn(replayed.warnings)
    # Files first, so that they are written even if a pipe closes early.
    if output:
        emit_csv(replayed.advice, output)
    if report:
        wrote(replayed.report(report))
    if json:
        print_json(replayed.to_dict())
    else:
        show_backtest(replayed)
