"""`epiloop estimate`."""

from epiloop.cli.delivery import deliver
from epiloop.cli.options import DataFile, Options, with_options
from epiloop.cli.outputs import Outputs
from epiloop.settings.estimate import EstimateSettings


@with_options(EstimateSettings)
def estimate(file: DataFile, options: Options, outputs: Outputs) -> None:
    """Write the level and growth of each day and region as CSV."""
    from epiloop.api.estimate import estimate

    result = estimate(file, **options)
    deliver(result, outputs, tables={outputs.output: result.table})
