"""The cheapest measures that tighten enough, or the most valuable easing that there is room for."""

from collections.abc import Sequence
from dataclasses import dataclass

from epiloop.control.advice import RegionAdvice
from epiloop.control.menu.knapsack import cheapest_cover, richest_within
from epiloop.control.menu.reading import MenuItem, read_menu
from epiloop.control.menu.results import MenuChoice, Move
from epiloop.estimation.effects.appraisal import MeasureEffect, measure_effects
from epiloop.estimation.effects.steps import kind_of
from epiloop.estimation.series import measures_by_region
from epiloop.settings.advise import AdviseSettings
from epiloop.surveillance.observations import Measure, Observations
from epiloop.words import growth_text, listed

_LIFTED = " lifted"


@dataclass(frozen=True)
class MenuView:
    choices: tuple[MenuChoice, ...] | None = None
    effects: tuple[MeasureEffect, ...] | None = None
    warnings: tuple[str, ...] = ()


def view_menu(
    regions: Sequence[RegionAdvice], observations: Observations, settings: AdviseSettings
) -> MenuView:
    if settings.menu is None:
        return MenuView()
    items, warnings = read_menu(settings.menu, settings)
    effects = measure_effects(observations, settings) if settings.learn_effects else None
    moves = {item: _taking(item, effects or ()) for item in items}
    if unknown := [f"'{item.name}'" for item, move in moves.items() if move is None]:
        warnings.append(
            f"The menu gives no growth_change for {listed(unknown)}, and none has been learned "
            "from --interventions, so that part of it was not used."
        )
    history = measures_by_region(observations)
    choices = [
        choose(advice.region, advice.growth_change, _open_moves(moves, history[advice.region]))
        for advice in regions
        if advice.action != "hold"
    ]
    return MenuView(tuple(choices), effects, tuple(warnings))


def choose(region: str, asked: float, moves: Sequence[Move]) -> MenuChoice:
    """`asked` is the change of growth: negative to tighten."""
    if asked < 0:
        moves = [move for move in moves if move.growth_change < 0]
        cuts, costs = [-move.growth_change for move in moves], [move.cost for move in moves]
        picked = cheapest_cover(cuts, costs, -asked)
    else:
        moves = [move for move in moves if move.growth_change >= 0]
        rises, savings = [move.growth_change for move in moves], [-move.cost for move in moves]
        picked = richest_within(rises, savings, asked)
    chosen = tuple(moves if picked is None else (moves[index] for index in picked))
    change, cost = sum(m.growth_change for m in chosen) + 0.0, sum(m.cost for m in chosen) + 0.0
    action = "tighten" if asked < 0 else "relax"
    summary = _summary(chosen, change, cost, asked, bool(picked))
    return MenuChoice(region, action, chosen, change, cost, bool(picked), summary)


def _taking(item: MenuItem, effects: Sequence[MeasureEffect]) -> Move | None:
    """The move of putting the item in force, at its learned effect where there is one."""
    stated = None if not item.growth_change else "tighten" if item.growth_change < 0 else "relax"
    learned = {
        effect.action: effect.next_time.median
        for effect in effects
        if effect.next_time and _folded(effect.name) == _folded(item.name)
    }
    action = next((a for a in ([stated] if stated else ["tighten", "relax"]) if a in learned), None)
    change = learned.get(action, item.growth_change)
    if change is None:
        return None
    source = "learned" if action in learned else "menu"
    if (stated or action or ("relax" if change > 0 else "tighten")) == "relax":
        return Move(item.name, "take", max(change, 0.0), -item.cost, source)
    return Move(item.name, "take", min(change, 0.0), item.cost, source)


def _open_moves(moves: dict[MenuItem, Move | None], history: Sequence[Measure]) -> list[Move]:
    """Take what is not in force, or lift what is, which is taken to undo its effect."""
    found = []
    for item, move in moves.items():
        if move is None:
            continue
        if _is_in_force(item, move, history):
            move = Move(move.name, "lift", 0.0 - move.growth_change, 0.0 - move.cost, move.source)
        # A restriction that does nothing is never worth taking, nor an idle easing worth ending.
        if move.growth_change != 0 or move.cost < 0:
            found.append(move)
    return found


def _is_in_force(item: MenuItem, move: Move, history: Sequence[Measure]) -> bool:
    if item.in_force is not None:
        return item.in_force
    name, undoing = _folded(item.name), "tighten" if move.cost < 0 else "relax"
    rows = [row for row in history if _folded(row.name) in (name, name + _LIFTED)]
    return bool(rows) and _folded(rows[-1].name) == name and rows[-1].action != undoing


def _folded(name: str) -> str:
    return kind_of(name, None)[0]


def _summary(
    chosen: Sequence[Move], change: float, cost: float, asked: float, delivers: bool
) -> str:
    if not chosen:
        return (
            "Nothing on the menu is left that would lower growth."
            if asked < 0
            else f"Nothing on the menu can be eased within {growth_text(asked)} a day: keep all."
        )
    names = {verb: [move.name for move in chosen if move.move == verb] for verb in ("take", "lift")}
    what = ", and ".join(
        f"{verb} {listed(each, len(each))}" for verb, each in names.items() if each
    )
    money = f"{'at a cost of' if asked < 0 else 'saving'} {abs(cost):,.10g}"
    sums = f"{growth_text(change)} a day, where {growth_text(asked)} is"
    sentence = f"{what}: {sums} {'needed' if asked < 0 else 'allowed'}, {money}."
    return sentence[0].upper() + sentence[1:] if delivers else f"Not enough, even if you {sentence}"
