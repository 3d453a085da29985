"""The options of `reproduce`."""

from typing import ClassVar, Literal

from pydantic import Field

from epiloop.settings.base import CommandSettings
from epiloop.settings.kinds import OptionalPath


class ReproduceSettings(CommandSettings):
    command: ClassVar[str] = "reproduce"

    folder: OptionalPath = Field(
        None,
        description="Where to write the figures and their CSV. "
        "The command's default is paper-figures; Python writes only when this is given.",
    )
    format: Literal["svg", "png"] = Field("svg", description="The kind of picture.")
    runs: int = Field(4000, ge=100, le=10**7, description="Epidemics simulated for each point.")
    seed: int = Field(0, ge=0, lt=2**63, description="The same seed gives the same numbers.")
    workers: int | None = Field(
        None, ge=1, le=1024, description="Cores to use, which changes no number. Default: all."
    )
