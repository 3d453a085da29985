"""`epiloop effects`."""

from epiloop.cli.options import DataFile, Json, Options, Report, with_options
from epiloop.cli.output import print_json, wrote
from epiloop.reporting.terminal.console import note, warn
from epiloop.settings.effects import EffectsSettings


@with_options(EffectsSettings)
def effects(file: DataFile, options: Options, json: Json = None, report: Report = None) -> None:
    """Estimate by how much each measure changed the growth rate."""
    from epiloop.api.effects import effects
    from epiloop.reporting.terminal.effects import show_effects

    found = effects(file, **options)
    note(found._observations.summary)
    warn(found.warnings)
    if report:
        wrote(found.report(report))
    if json:
        print_json(found.to_dict())
    else:
        show_effects(found)
