"""`epiloop plan`."""

from epiloop.cli.options import Json, Options, Report, with_options
from epiloop.cli.output import print_json, wrote
from epiloop.reporting.terminal.console import progress_bar, warn
from epiloop.settings.plan import PlanSettings


@with_options(PlanSettings)
def plan(options: Options, json: Json = None, report: Report = None) -> None:
    """Say how many tests a day a programme needs, and what they cost."""
    PlanSettings.resolve(options)  # a bad option is refused before the slow imports

    from epiloop.api.plan import plan
    from epiloop.reporting.terminal.plan import show_plan

    with progress_bar("Planning") as progress:
        result = plan(progress=progress, **options)
    if json:
        print_json(result.to_dict())
    else:
        show_plan(result)
    warn(result.warnings)
    if report:
        wrote(result.report(report))
