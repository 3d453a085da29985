"""The view of all regions in plain words."""

from collections.abc import Sequence

from epiloop.estimation.regional.coupling_window import SHORTEST_WINDOW
from epiloop.estimation.regional.couplings import TOO_NOISY, TOO_SHORT, UNSTEADY
from epiloop.words import listed

_OBSTACLES = {
    TOO_SHORT: f"there are fewer than {SHORTEST_WINDOW} days of it under unchanged measures",
    UNSTEADY: "growth has changed too much for other reasons",
    TOO_NOISY: "no link stands out from the noise",
}


def summary_of(strategy: str, hot_spots: Sequence[str], judged: int, place: str) -> str:
    if strategy == "global":
        where = f"most {place}s" if hot_spots or judged > 1 else "the whole"
        return f"Growth is widespread, showing in {where}, so any measures fit best everywhere."
    if strategy == "local":
        found = "is a hot spot" if len(hot_spots) == 1 else "are hot spots"
        return f"{listed(hot_spots)} {found}, so measures there alone should do."
    if not judged:
        return f"No {place} has enough recent data to look for hot spots."
    return f"No {place} stands out as a hot spot."


def couplings_note(obstacle: str | None, has_flows: bool, place: str) -> str:
    if obstacle is None:
        return (
            f"The measured links assume that each {place}'s own rate of spread has stayed the "
            "same: a rise of its own can pass for an import."
        )
    instead = (
        "The links rest on the commuter flows."
        if has_flows
        else f"The {place}s are taken as separate. Commuter flows (--mobility) would suggest links."
    )
    why = _OBSTACLES[obstacle]
    return f"The data cannot show how the {place}s infect each other: {why}. {instead}"
