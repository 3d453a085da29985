"""The options of `simulate`."""

from typing import ClassVar

from pydantic import Field

from epiloop.settings.base import JSON, REPORT, CommandSettings, Settings
from epiloop.settings.regional import RegionalWorldSettings
from epiloop.settings.world import Policies, WorldSettings


class PolicyChoice(Settings):
    policy: Policies = Field(
        ("risk",),
        min_length=1,
        description="risk, paper, paper-oracle or symptomatic. Repeatable, to compare policies.",
    )


class SimulateSettings(RegionalWorldSettings, WorldSettings, PolicyChoice, CommandSettings):
    command: ClassVar[str] = "simulate"
    outputs = JSON | REPORT | {"save_run": "Write the first run and its measures, for advise."}
