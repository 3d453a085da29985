"""The lines on all regions together, below the advice for each."""

from rich.text import Text

from epiloop.control.advice import Assessment
from epiloop.reporting.terminal.console import show, text
from epiloop.reporting.wording.network import growth_range, link_basis, network_facts, shown_links
from epiloop.words import growth_text

_MOST_LINKS = 5


def show_network(advice: Assessment) -> None:
    network = advice.network
    if network is None:
        return
    show("", text(network.summary, "bold"))
    for label, fact in network_facts(advice, network).items():
        show(Text.assemble(text(f"{label}: ", "bold"), text(fact)))
    for link in shown_links(network)[:_MOST_LINKS]:
        added = f"{growth_text(link.added_growth.median)} a day ({growth_range(link.added_growth)})"
        effect = f"adds {added} to growth there; {link_basis(link)}."
        show(Text.assemble(text(f"Link from {link.from_} to {link.to}: ", "bold"), text(effect)))
    show(text(network.couplings_note, "dim"))
