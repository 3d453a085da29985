"""What can be done with each item of the menu, and what that is expected to do to growth."""

from collections.abc import Sequence
from dataclasses import dataclass

from epiloop.control.menu.reading import MenuItem
from epiloop.control.menu.results import Move
from epiloop.estimation.effects.evidence import Evidence
from epiloop.estimation.effects.repeats import Normal
from epiloop.estimation.effects.steps import Kind, kind_of
from epiloop.surveillance.observations import Measure

_LIFTED = " lifted"


@dataclass(frozen=True)
class Lever:
    item: MenuItem
    is_easing: bool
    take: Move
    lift: Move

    def open_move(self, history: Sequence[Measure]) -> Move:
        """Take it if it is not in force, by the menu or else by the measures so far, or lift it."""
        in_force = self.item.in_force
        if in_force is None:
            taking, lifting = _kinds(self.item, self.is_easing)
            kinds = (kind_of(row.name, row.action) for row in reversed(history))
            in_force = next((kind for kind in kinds if kind in taking + lifting), None) in taking
        return self.lift if in_force else self.take


def levers_of(items: Sequence[MenuItem], evidence: Evidence | None) -> list[Lever]:
    """Those of the items whose effect is either stated or learned."""
    stated: dict[Kind, float] = {}
    for item in items:
        if item.growth_change is not None:
            taking, lifting = _kinds(item, item.growth_change > 0)
            stated |= dict.fromkeys(taking, item.growth_change)
            stated |= dict.fromkeys(lifting, -item.growth_change)
    pooled = evidence and evidence.informed(stated)

    def learned(kinds: Sequence[Kind]) -> Normal | None:
        return (
            next(filter(None, (pooled.expected([kind]) for kind in kinds)), None)
            if pooled
            else None
        )

    levers = []
    for item in items:
        is_easing = _is_easing(item, evidence, learned([kind_of(item.name, None)]))
        taken, lifted = map(learned, _kinds(item, is_easing))
        if taken or item.growth_change is not None:
            levers.append(_lever(item, is_easing, taken, lifted))
    return levers


def _lever(item: MenuItem, is_easing: bool, taken: Normal | None, lifted: Normal | None) -> Lever:
    """Lifting undoes taking, until it has been seen to do otherwise. Neither works backwards."""
    sign = 1.0 if is_easing else -1.0
    size = max(sign * taken.mean if taken else abs(item.growth_change or 0.0), 0.0)
    undone = max(-sign * lifted.mean, 0.0) if lifted else size

    def move(verb: str, change: float, cost: float, known: Normal | None) -> Move:
        source = "learned" if known else "menu"
        return Move(item.name, verb, change + 0.0, known.sd if known else None, cost + 0.0, source)

    take = move("take", sign * size, -sign * item.cost, taken)
    return Lever(
        item, is_easing, take, move("lift", -sign * undone, sign * item.cost, lifted or taken)
    )


def _is_easing(item: MenuItem, evidence: Evidence | None, undirected: Normal | None) -> bool:
    if item.growth_change is not None:
        return item.growth_change > 0
    seen = {step.kind for step in evidence.steps} if evidence else set()
    if kind_of(item.name, "tighten") in seen:
        return False
    return kind_of(item.name, "relax") in seen or bool(undirected and undirected.mean > 0)


def _kinds(item: MenuItem, is_easing: bool) -> tuple[list[Kind], list[Kind]]:
    """The rows of an interventions file that take this measure, and those that lift it."""
    doing, undoing = ("relax", "tighten") if is_easing else ("tighten", "relax")
    lifting = [(item.name, undoing), (item.name + _LIFTED, undoing), (item.name + _LIFTED, None)]
    return [kind_of(item.name, doing), kind_of(item.name, None)], [kind_of(*row) for row in lifting]
