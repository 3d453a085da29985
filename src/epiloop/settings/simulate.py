"""The options of `simulate`."""

from collections.abc import Collection, Mapping
from typing import ClassVar

from pydantic import Field

from epiloop.settings.base import JSON, REPORT, CommandSettings, Settings
from epiloop.settings.paper_rule import PaperRuleSettings
from epiloop.settings.policy import PolicySettings
from epiloop.settings.regional import RegionalWorldSettings
from epiloop.settings.world import Policies, SymptomSettings, WorldSettings


class PolicyChoice(Settings):
    policy: Policies = Field(
        ("risk",),
        min_length=1,
        description="risk, paper, paper-oracle or symptomatic. Repeatable, to compare policies.",
    )


_OF_SIGNAL = {
    "wastewater": ("samples_per_week", "wastewater_noise", "shedding_lag"),
    "survey": (
        *("tests_per_day", "counts", "weekend_tests", "day_noise"),
        *("sensitivity", "specificity", "test_shares", "test_floor"),
    ),
}
_OF_POLICIES = {
    ("risk",): PolicySettings.model_fields.keys() - {"capacity", *PaperRuleSettings.model_fields},
    ("paper", "paper-oracle"): {
        *("alpha", "fit_method", "low_level", "high_level", "level_wait", "low_level_step")
    },
    ("symptomatic",): set(SymptomSettings.model_fields),
}
_OF_REGIONS = RegionalWorldSettings.model_fields.keys() - {"regions", *WorldSettings.model_fields}


class SimulateSettings(RegionalWorldSettings, WorldSettings, PolicyChoice, CommandSettings):
    command: ClassVar[str] = "simulate"
    outputs = JSON | REPORT | {"save_run": "Write the first run and its measures, for advise."}

    def idle(self) -> Mapping[str, Collection[str]]:
        idle: dict[str, Collection[str]] = {
            f"without --signal {signal}": names
            for signal, names in _OF_SIGNAL.items()
            if signal != self.signal
        }
        for policies, options in _OF_POLICIES.items():
            if set(policies).isdisjoint(self.policy):
                idle[f"without --policy {policies[0]}"] = sorted(options)
        if self.regions == 1:
            idle["without --regions"] = sorted(_OF_REGIONS)
        elif self.signal == "survey" and self.test_shares != "advised":
            idle["without --test-shares advised"] = ("test_floor",)
        return idle
