"""Policies side by side, in one world and on the same luck."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from epiloop.estimation.records import Records
from epiloop.results import NOT_IN_JSON
from epiloop.settings.base import flag
from epiloop.settings.paper_rule import PaperRuleSettings
from epiloop.settings.policy import PolicySettings
from epiloop.settings.simulate import SimulateSettings
from epiloop.settings.world import SymptomSettings
from epiloop.simulation.performance import Performance
from epiloop.simulation.runs import Progress, check_policy, run_policy, trace
from epiloop.simulation.swabs_worth import SwabsWorth, swabs_worth
from epiloop.words import counted, listed

_EXAMPLE_RUNS = 20
_SIGNAL_OPTIONS = {
    "wastewater": ("samples_per_week", "wastewater_noise", "shedding_lag"),
    "survey": (
        *("tests_per_day", "counts", "weekend_tests", "day_noise"),
        *("sensitivity", "specificity"),
    ),
}
_POLICY_OPTIONS = {
    ("risk",): PolicySettings.model_fields.keys() - {"capacity", *PaperRuleSettings.model_fields},
    ("paper", "paper-oracle"): {
        *("alpha", "fit_method", "low_level", "high_level", "level_wait", "low_level_step")
    },
    ("symptomatic",): set(SymptomSettings.model_fields),
}


@dataclass(frozen=True)
class Comparison(Performance):
    """The figures of the first policy, and under `policies` those of each."""

    policies: tuple[Performance, ...]
    swabs_worth: SwabsWorth | None
    """When steering by wastewater: for the first policy that uses it."""
    warnings: tuple[str, ...]
    settings: SimulateSettings = field(metadata=NOT_IN_JSON, repr=False)
    examples: Mapping[str, list[Records]] = field(metadata=NOT_IN_JSON, repr=False, compare=False)
    """The first few runs of each policy."""


def compare(settings: SimulateSettings, progress: Progress | None = None) -> Comparison:
    for policy in settings.policy:
        check_policy(settings, policy)
    by_sewage = [p for p in settings.policy if p != "symptomatic" and settings.signal != "survey"]
    stages = len(settings.policy) + bool(by_sewage)

    def stage(number: int) -> Progress | None:
        if progress is None:
            return None
        return lambda done, total: progress(1000 * number + 1000 * done // total, 1000 * stages)

    policies = tuple(run_policy(settings, p, stage(n)) for n, p in enumerate(settings.policy))
    shown = range(min(settings.runs, _EXAMPLE_RUNS))
    return Comparison(
        **vars(policies[0]),
        policies=policies,
        swabs_worth=swabs_worth(settings, by_sewage[0], stage(stages - 1)) if by_sewage else None,
        warnings=tuple(_warnings(settings, policies)),
        settings=settings,
        examples={p: [trace(settings, p, run) for run in shown] for p in settings.policy},
    )


def _warnings(settings: SimulateSettings, policies: tuple[Performance, ...]) -> list[str]:
    warnings = list(_unused_options(settings))
    if settings.first_level > settings.capacity:
        warnings.append("--initial-level is above --capacity, so every run counts as overflowing.")
    for result in policies:
        if settings.until_settled and result.settled_share < 0.99:
            unsettled = counted(result.runs * (1 - result.settled_share), "run")
            warnings.append(
                f"With {result.policy}, {unsettled} of {result.runs:,} had not settled by day "
                f"{settings.longest_run:,} and stopped there."
            )
    return warnings


def idle_options(settings: SimulateSettings) -> dict[str, Collection[str]]:
    """The options that play no part in these runs, under the choice that would give them one."""
    idle: dict[str, Collection[str]] = {
        f"--signal {signal}": names
        for signal, names in _SIGNAL_OPTIONS.items()
        if signal != settings.signal
    }
    for policies, options in _POLICY_OPTIONS.items():
        if set(policies).isdisjoint(settings.policy):
            idle[f"--policy {policies[0]}"] = options
    return idle


def _unused_options(settings: SimulateSettings) -> Iterator[str]:
    for needed, names in idle_options(settings).items():
        if given := sorted(settings.model_fields_set.intersection(names)):
            yield f"{listed([flag(name) for name in given])} had no effect without {needed}."
