"""`epiloop sweep`."""

from epiloop.cli.options import Options, with_options
from epiloop.cli.output import emit_csv, wrote
from epiloop.reporting.terminal.console import note, progress_bar, warn
from epiloop.settings.sweep import SweepSettings
from epiloop.words import counted


@with_options(SweepSettings)
def sweep(options: Options) -> None:
    """Simulate a grid of settings, and write a row of CSV for each cell."""
    output = SweepSettings.resolve(options).output

    from epiloop.api.sweep import sweep

    try:
        with progress_bar("Sweeping") as progress:
            result = sweep(progress=progress, **options)
    except KeyboardInterrupt:
        note(
            "Stopped. The finished cells are kept: run this again, without --restart, to resume."
            if output
            else "Stopped. With --output, a sweep keeps its finished cells and can resume."
        )
        raise
    if result.resumed_rows:
        note(f"Resumed, keeping {counted(result.resumed_rows, 'row')} of {len(result.table):,}.")
    warn(result.warnings)
    if output:
        wrote(output)
    else:
        emit_csv(result.table, None)
