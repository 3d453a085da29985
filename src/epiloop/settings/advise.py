"""The options of `advise` and `Controller`."""

from typing import ClassVar, Literal

from pydantic import Field

from epiloop.settings.base import CommandSettings
from epiloop.settings.estimating import EstimatingSettings
from epiloop.settings.measures import MenuSettings
from epiloop.settings.model import GenerationSettings, ModelSettings
from epiloop.settings.policy import PolicySettings
from epiloop.settings.regional import NetworkSettings


class AdviceSettings(PolicySettings):
    policy: Literal["risk", "paper"] = Field(
        "risk", description="Steer by the risk of passing capacity, or by the paper's rule."
    )


class ControllerSettings(AdviceSettings, GenerationSettings, ModelSettings):
    """Those of `advise` that are not about files."""


class AdviseSettings(
    MenuSettings, AdviceSettings, NetworkSettings, EstimatingSettings, CommandSettings
):
    command: ClassVar[str] = "advise"
