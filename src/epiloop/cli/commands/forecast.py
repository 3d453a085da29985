"""`epiloop forecast`."""

from epiloop.cli.delivery import deliver
from epiloop.cli.options import DataFile, Options, with_options
from epiloop.cli.outputs import Outputs
from epiloop.settings.forecast import ForecastSettings


@with_options(ForecastSettings)
def forecast(file: DataFile, options: Options, outputs: Outputs) -> None:
    """Write forecasts of the level as hubverse quantiles, in CSV."""
    from epiloop.api.forecast import forecast

    result = forecast(file, **options)
    deliver(result, outputs, tables={outputs.output: result.table})
