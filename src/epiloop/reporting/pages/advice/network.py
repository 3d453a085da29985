"""The advice page's section on hot spots and the links between regions."""

from collections.abc import Mapping

from epiloop.control.advice import Assessment
from epiloop.control.outlook import Outlook
from epiloop.control.regional.results import Link, Network
from epiloop.reporting.charts.network import MOST_WEEKS, growth_heat_map
from epiloop.reporting.pages.advice.table import worst_first
from epiloop.reporting.pages.parts import Block, Cell, Facts, Figure, Section, Table
from epiloop.reporting.wording.advice import place
from epiloop.reporting.wording.network import growth_range, link_basis, network_facts, shown_links
from epiloop.words import growth_text, significant

_MOST_ROWS = 30


def network_section(advice: Assessment, outlooks: Mapping[str, Outlook]) -> Section | None:
    network = advice.network
    if network is None:
        return None
    blocks: list[Block] = [network.summary, Facts(network_facts(advice, network))]
    if heat_map := _heat_map(advice, network, outlooks):
        blocks.append(heat_map)
    if links := shown_links(network):
        headers = ["Link", "Adds to daily growth", "Infections a day for 100 infected", "Basis"]
        blocks += ["These links are the most likely to carry infections on:"]
        blocks += [Table(headers, [_row(link) for link in links])]
    return Section("Hot spots and spread", blocks)


def _heat_map(
    advice: Assessment, network: Network, outlooks: Mapping[str, Outlook]
) -> Figure | None:
    names = list(dict.fromkeys([*network.hot_spots, *(r.region for r in worst_first(advice))]))
    noun = place(advice)
    which = f"the {_MOST_ROWS} worst {noun}s" if len(names) > _MOST_ROWS else f"each {noun}"
    chart = growth_heat_map(names[:_MOST_ROWS], outlooks)
    if chart is None:
        return None
    return Figure(
        chart,
        f"Growth in {which}, week by week",
        f"Up to {MOST_WEEKS} weeks, as known today. Arrows mark clear growth or decline, and a "
        f"blank week has too little data. {network.couplings_note}",
    )


def _row(link: Link) -> list[str | Cell]:
    rate, lower, upper = (significant(100 * end) for end in vars(link.rate).values())
    return [
        f"{link.from_} → {link.to}",
        Cell(growth_text(link.added_growth.median), note=growth_range(link.added_growth)),
        Cell(rate, note=f"{lower} to {upper}"),
        link_basis(link),
    ]
