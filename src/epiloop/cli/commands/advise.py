"""`epiloop advise`."""

from epiloop.cli.delivery import deliver
from epiloop.cli.options import DataFile, Options, with_options
from epiloop.cli.outputs import Outputs
from epiloop.settings.advise import AdviseSettings


@with_options(AdviseSettings)
def advise(file: DataFile, options: Options, outputs: Outputs) -> None:
    """Say whether to tighten, hold or relax, for each region."""
    from epiloop.api.advise import advise
    from epiloop.reporting.terminal.advise import show_advice

    deliver(advise(file, **options), outputs, show_advice)
