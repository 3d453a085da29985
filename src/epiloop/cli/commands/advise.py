"""`epiloop advise`."""

from pathlib import Path
from typing import TYPE_CHECKING

from epiloop.cli.options import DataFile, Json, Options, Report, with_options
from epiloop.cli.output import print_json, wrote
from epiloop.reporting.terminal.console import note, warn
from epiloop.settings.advise import AdviseSettings

if TYPE_CHECKING:
    from epiloop.api.advise import Advice


@with_options(AdviseSettings)
def advise(file: DataFile, options: Options, json: Json = None, report: Report = None) -> None:
    """Say whether to tighten, hold or relax, for each region."""
    from epiloop.api.advise import advise

    present(advise(file, **options), json, report)


def present(advice: "Advice", json: bool | None, report: Path | None) -> None:
    from epiloop.reporting.terminal.advise import show_advice

    note(advice._observations.summary)
    warn(advice.warnings)
    if json:
        print_json(advice.to_dict())
    else:
        show_advice(advice)
    if report:
        wrote(advice.report(report))
