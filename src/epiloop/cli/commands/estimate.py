"""`epiloop estimate`."""

from epiloop.cli.options import DataFile, Options, Output, with_options
from epiloop.cli.output import emit_csv
from epiloop.reporting.terminal.console import note, warn
from epiloop.settings.estimate import EstimateSettings


@with_options(EstimateSettings)
def estimate(file: DataFile, options: Options, output: Output = None) -> None:
    """Write the level and growth of each day and region as CSV."""
    from epiloop.api.estimate import estimate

    estimates = estimate(file, **options)
    note(estimates._observations.summary)
    warn(estimates.warnings)
    emit_csv(estimates.table, output)
