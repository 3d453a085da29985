"""The options of `demo`."""

from typing import ClassVar

from pydantic import Field

from epiloop.settings.base import CommandSettings
from epiloop.settings.kinds import OptionalPath


class DemoSettings(CommandSettings):
    command: ClassVar[str] = "demo"

    seed: int = Field(1, ge=0, description="Another seed draws other test results.")
    examples: OptionalPath = Field(
        None, description="Save the simulated files in this folder, to try other commands on."
    )
