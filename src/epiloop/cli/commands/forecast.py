"""`epiloop forecast`."""

from epiloop.cli.options import DataFile, Options, Output, Report, with_options
from epiloop.cli.output import emit_csv, wrote
from epiloop.reporting.terminal.console import note, warn
from epiloop.settings.forecast import ForecastSettings


@with_options(ForecastSettings)
def forecast(
    file: DataFile, options: Options, output: Output = None, report: Report = None
) -> None:
    """Write forecasts of the level as hubverse quantiles, in CSV."""
    from epiloop.api.forecast import forecast

    made = forecast(file, **options)
    note(made._observations.summary)
    warn(made.warnings)
    if report:
        wrote(made.report(report))
    emit_csv(made.table, output)
