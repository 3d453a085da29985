"""`epiloop fit`."""

from epiloop.cli.options import DataFile, Json, Options, with_options
from epiloop.cli.output import print_json
from epiloop.reporting.terminal.console import note, warn
from epiloop.settings.fit import FitSettings


@with_options(FitSettings)
def fit(file: DataFile, options: Options, json: Json = None) -> None:
    """Fit constant growth over a window of days."""
    from epiloop.api.fit import fit
    from epiloop.reporting.terminal.fit import show_fit

    fitted = fit(file, **options)
    note(fitted._observations.summary)
    warn(fitted.warnings)
    if json:
        print_json(fitted.to_dict())
    else:
        show_fit(fitted)
