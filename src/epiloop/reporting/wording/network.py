"""The view of all regions in words, the same in the terminal and on the page."""

from epiloop.control.advice import Assessment
from epiloop.control.regional.results import Link, Network
from epiloop.reporting.wording.quantities import growth_with_range, place
from epiloop.words import counted, listed, percent

_MOST_NAMED = 5
_TILT = " Give --populations before you follow it, or “All” will lean toward the most tested."


def network_facts(advice: Assessment, network: Network) -> dict[str, str]:
    """Labels, each with a sentence."""
    facts, noun, top = {}, place(advice._observations), network.top_growth
    if top:
        facts["In the long run"] = (
            "If nothing changes, the whole will follow its fastest part, at "
            f"{growth_with_range(top, ' a day')}."
        )
    if network.localisation:
        facts["Where it grows"] = _reach(network, len(advice.regions) - 1, noun)
    if network.relax_first:
        facts["May relax first"] = f"{listed(network.relax_first, _MOST_NAMED)}."
    if top and network.not_judged:
        facts["Too little data to tell"] = f"{listed(network.not_judged, _MOST_NAMED)}."
    shares = {each.region: each.test_share for each in advice.regions if each.test_share}
    if shares:
        order = sorted(shares, key=shares.__getitem__, reverse=True)
        named = [f"{name} {percent(shares[name])}" for name in order]
        least = f", down to {named[-1]}" if len(named) > _MOST_NAMED + 1 else ""
        tilt = "" if advice._observations.populations else _TILT
        split = ", ".join(named[:_MOST_NAMED] if least else named)
        facts["Best split of tomorrow's tests"] = f"{split}{least}.{tilt}"
    return facts


def _reach(network: Network, total: int, noun: str) -> str:
    count = round(1 / (network.localisation or 1))
    if count == total:
        return f"In all {counted(total, noun)}."
    if count == len(network.hot_spots) and network.strategy == "local":
        return f"Mostly in {listed(network.hot_spots, _MOST_NAMED)}."
    share = "Mostly in one" if count == 1 else f"In about {count:,}"
    return f"{share} of the {counted(total, noun)}."


def shown_links(network: Network) -> list[Link]:
    """Those out of hot spots, and then the strongest measured ones."""
    return list(dict.fromkeys([*network.links, *network.measured_links[:_MOST_NAMED]]))


def link_basis(link: Link) -> str:
    return "measured" if link.measured else "assumed from commuter flows"
