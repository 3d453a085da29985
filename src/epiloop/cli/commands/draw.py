"""`epiloop draw`."""

from typing import Annotated

import typer

from epiloop.cli.options import Json, Options, with_options
from epiloop.cli.output import print_json
from epiloop.reporting.terminal.console import warn
from epiloop.settings.draw import DrawSettings

RosterFile = Annotated[
    str, typer.Argument(metavar="ROSTER", help="One row a person: CSV, Excel or Parquet.")
]


@with_options(DrawSettings)
def draw(roster: RosterFile, options: Options, json: Json = None) -> None:
    """Write each day's invitation list: a random sample of a roster."""
    from epiloop.api.draw import draw
    from epiloop.reporting.terminal.draw import show_draw

    result = draw(roster, **options)
    warn(result.warnings)
    if json:
        print_json(result.to_dict())
    else:
        show_draw(result)
