"""What would help, where no number of tests is enough."""

from dataclasses import dataclass

from epiloop.planning.programme.search import verdict
from epiloop.planning.programme.trials import Trial, Trials
from epiloop.settings.base import flag
from epiloop.settings.world import WorldSettings

_SURE_EFFECT = 0.9


@dataclass(frozen=True)
class Remedy(Trial):
    """A trial of the most tests there can be, with something else changed."""

    change: str
    options: str
    """The flags that plan with this change."""
    enough: bool | None
    """None where the runs cannot tell."""


def remedies(trials: Trials, failed: Trial, risk: float, runs: int) -> tuple[Remedy, ...]:
    """The changes that clearly lower the risk, the most helpful first."""
    changes = _changes(trials.world)
    variants = {words: (failed.policy, change) for words, change in changes.items()}
    if failed.policy != "risk":
        variants["Steer by the risk policy"] = ("risk", {})
    tried = _tried(trials, failed, variants, risk, runs)
    helpful = [r for r in tried if r.overflow_interval.upper < failed.overflow_interval.lower]
    if not any(remedy.enough for remedy in tried):
        # Some changes, such as a lower level in a small population, do harm.
        useful = [r.change for r in helpful or tried]
        together = {name: v for words in useful for name, v in variants[words][1].items()}
        if len(useful) > 1:
            words = "All of these together" if helpful else "Several changes together"
            last = _tried(trials, failed, {words: ("risk", together)}, risk, runs)
            helpful += [r for r in last if r.overflow_probability < failed.overflow_probability]
    shown = {r.change: r for r in [*helpful, *(r for r in tried if r.enough)]}
    return tuple(sorted(shown.values(), key=lambda remedy: remedy.overflow_probability))


def _changes(world: WorldSettings) -> dict[str, dict[str, float]]:
    level = world.first_level
    changes: dict[str, dict[str, float]] = {
        "Reopen in smaller steps, with half the growth": {
            "initial_growth": world.initial_growth / 2
        },
        "Reopen at a quarter of the level": {"initial_level": min(level, world.capacity) / 4},
        "Double the capacity": {"capacity": 2 * world.capacity, "initial_level": level},
        "Use measures that act at once": {"response_lag": 0},
        "Get results on the same day": {"result_delay": 0},
        "Confirm positives with a second test": {"specificity": 1},
        "Use a more sensitive test": {"sensitivity": 1},
        "Use measures whose effect is well known": {
            "effect_certainty": max(world.effect_certainty, _SURE_EFFECT)
        },
        "Halve the imported cases": {"influx": world.influx / 2},
    }
    return {
        words: {name: float(f"{value:.6g}") for name, value in change.items()}
        for words, change in changes.items()
        if any(getattr(world, name) != value for name, value in change.items())
        and change.get("capacity", 0) < 0.99
    }


def _tried(
    trials: Trials,
    failed: Trial,
    variants: dict[str, tuple[str, dict[str, float]]],
    risk: float,
    runs: int,
) -> list[Remedy]:
    rate = {"tests_per_day": failed.tests_per_day}
    results = trials.batch([(policy, c | rate) for policy, c in variants.values()], runs)
    found = []
    for (words, (policy, change)), trial in zip(variants.items(), results, strict=True):
        options = [f"{flag(name)} {value:g}" for name, value in change.items()]
        options += [f"--policy {policy}"] if policy != failed.policy else []
        enough = verdict(trial, risk)
        found.append(Remedy(**vars(trial), change=words, options=" ".join(options), enough=enough))
    return found
