"""`epiloop.draw`."""

from typing import Any

from epiloop.planning.invitations.drawing import Draw, draw_lists
from epiloop.settings.base import accepts
from epiloop.settings.draw import DrawSettings


@accepts(DrawSettings)
def draw(roster: Any, **options: Any) -> Draw:
    """Write each day's invitation list: a random sample of a roster, given as a path or a frame.

    `shares` may also be the result of `advise`, or a dictionary of regions and shares.
    """
    return draw_lists(roster, DrawSettings.resolve(options))
