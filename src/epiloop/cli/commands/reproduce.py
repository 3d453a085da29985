from pathlib import Path

from epiloop.cli.options import Json, Options, Report, with_options
from epiloop.cli.output import print_json, wrote
from epiloop.reporting.terminal.console import note, progress_bar
from epiloop.settings.reproduce import ReproduceSettings


@with_options(ReproduceSettings)
def reproduce(options: Options, json: Json = None, report: Report = None) -> None:
    """Measure the paper's claims again, and redraw its figures."""
    folder = ReproduceSettings.resolve(options).folder or Path("paper-figures")

    from epiloop.api.reproduce import reproduce
    from epiloop.reporting.terminal.reproduce import show_claims

    with progress_bar("Simulating") as progress:
        result = reproduce(progress=progress, **options | {"folder": folder})
    if json:
        print_json(result.to_dict())
    else:
        show_claims(result)
    note(f"Wrote claims.csv and figures 2 to 6, each with its CSV, to {folder}")
    if report:
        wrote(result.report(report))
