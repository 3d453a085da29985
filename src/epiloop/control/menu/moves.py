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
    """Those of the items whose effect is stated or learned. Lifting one undoes taking it."""
    seen = {step.kind for step in evidence.steps} if evidence else set()
    easing = {item: _is_easing(item, seen) for item in items}
    taken_as: dict[MenuItem, Kind] = {}
    undoes: dict[Kind, Kind] = {}
    for item in items:
        taking, lifting = _kinds(item, easing[item])
        taken_as[item] = next((kind for kind in taking if kind in seen), taking[0])
        undoes |= dict.fromkeys(lifting, taken_as[item])
    undoes = {kind: undone for kind, undone in undoes.items() if kind not in taken_as.values()}
    stated = {taken_as[i]: i.growth_change for i in items if i.growth_change is not None}
    pooled = evidence.informed(stated, undoes) if evidence else None
    learned = {item: pooled.expected([taken_as[item]]) if pooled else None for item in items}
    return [
        _lever(item, easing[item], learned[item])
        for item in items
        if learned[item] or item.growth_change is not None
    ]


def _lever(item: MenuItem, is_easing: bool, learned: Normal | None) -> Lever:
    """A measure that seems to work backwards is taken to do nothing."""
    sign = 1.0 if is_easing else -1.0
    size = max(sign * learned.mean, 0.0) if learned else abs(item.growth_change or 0.0)
    sd, source = (learned.sd, "learned") if learned else (None, "menu")
    take, lift = (
        Move(item.name, verb, way * size + 0.0, sd, 0.0 - way * item.cost, source)
        for verb, way in (("take", sign), ("lift", -sign))
    )
    return Lever(item, is_easing, take, lift)


def _is_easing(item: MenuItem, seen: set[Kind]) -> bool:
    if item.growth_change is not None:
        return item.growth_change > 0
    return kind_of(item.name, "relax") in seen and kind_of(item.name, "tighten") not in seen


def _kinds(item: MenuItem, is_easing: bool) -> tuple[list[Kind], list[Kind]]:
    """The rows of an interventions file that take this measure, and those that lift it."""
    doing, undoing = ("relax", "tighten") if is_easing else ("tighten", "relax")
    lifting = [(item.name, undoing), (item.name + _LIFTED, undoing), (item.name + _LIFTED, None)]
    return [kind_of(item.name, doing), kind_of(item.name, None)], [kind_of(*row) for row in lifting]
