"""`epiloop demo`."""

from epiloop.cli.commands.advise import present
from epiloop.cli.options import Json, Options, Report, with_options
from epiloop.reporting.terminal.console import note
from epiloop.settings.demo import DemoSettings


@with_options(DemoSettings)
def demo(options: Options, json: Json = None, report: Report = None) -> None:
    """Advise on a simulated survey of five regions."""
    from epiloop.api.demo import demo

    present(demo(**options), json, report)
    if "examples" in options:
        note(f"Wrote the simulated files to {options['examples']}")
