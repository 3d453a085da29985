"""`epiloop plan`."""

from epiloop.cli.delivery import deliver
from epiloop.cli.options import Options, with_options
from epiloop.cli.outputs import Outputs
from epiloop.reporting.terminal.console import progress_bar
from epiloop.settings.plan import PlanSettings


@with_options(PlanSettings)
def plan(options: Options, outputs: Outputs) -> None:
    """Say how many tests a day a programme needs, and what they cost."""
    from epiloop.api.plan import plan
    from epiloop.reporting.terminal.plan import show_plan

    with progress_bar("Planning") as progress:
        result = plan(progress=progress, **options)
    deliver(result, outputs, show_plan)
