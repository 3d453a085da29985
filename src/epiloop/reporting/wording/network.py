"""The view of all regions in words, the same in the terminal and on the page."""

from epiloop.control.advice import Assessment
from epiloop.control.regional.results import Link, Network
from epiloop.reporting.wording.advice import place
from epiloop.results import Interval
from epiloop.words import counted, growth_text, listed, percent

_MOST_NAMED = 5


def growth_range(growth: Interval) -> str:
    return f"{growth_text(growth.lower)} to {growth_text(growth.upper)}"


def network_facts(advice: Assessment, network: Network) -> dict[str, str]:
    """Labels, each with a sentence."""
    facts, noun, top = {}, place(advice), network.top_growth
    if top:
        facts["Fastest growth"] = (
            f"{growth_text(top.median)} a day ({growth_range(top)}), allowing for the chance "
            f"that some {noun} only looks fast."
        )
    if network.localisation:
        facts["Its reach"] = _reach(network, len(advice.regions) - 1, noun)
    if network.relax_first:
        facts["May relax first"] = f"{listed(network.relax_first, _MOST_NAMED)}."
    if top and network.not_judged:
        facts["Too little data to tell"] = f"{listed(network.not_judged, _MOST_NAMED)}."
    shares = {each.region: each.test_share for each in advice.regions if each.test_share}
    if shares:
        order = sorted(shares, key=shares.__getitem__, reverse=True)
        named = [f"{name} {percent(shares[name])}" for name in order]
        least = f", down to {named[-1]}" if len(named) > _MOST_NAMED + 1 else ""
        facts["Tomorrow's tests"] = f"{', '.join(named[:_MOST_NAMED] if least else named)}{least}."
        if not advice._observations.populations:
            facts["Tomorrow's tests"] += " Uneven shares tilt All unless you give --populations."
    return facts


def _reach(network: Network, total: int, noun: str) -> str:
    count = round(1 / (network.localisation or 1))
    if count == total:
        return f"All {counted(total, noun)}."
    if count == len(network.hot_spots) and network.strategy == "local":
        return f"Mostly {listed(network.hot_spots, _MOST_NAMED)}."
    return f"About {count:,} of the {counted(total, noun)}."


def shown_links(network: Network) -> list[Link]:
    """Those out of hot spots, and then the strongest measured ones."""
    return list(dict.fromkeys([*network.links, *network.measured_links[:_MOST_NAMED]]))


def link_basis(link: Link) -> str:
    return "measured" if link.measured else "from commuter flows"
