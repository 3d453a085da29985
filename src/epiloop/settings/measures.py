"""Learning from the measures taken, and choosing the next ones."""

from typing import ClassVar

from pydantic import Field

from epiloop.settings.base import Settings
from epiloop.settings.kinds import Source


class LearningSettings(Settings):
    heading: ClassVar[str] = "Tests and measures"

    learn_effects: bool = Field(
        True, description="Expect of a repeated measure what it did on earlier occasions."
    )


class MenuSettings(Settings):
    heading: ClassVar[str] = "The advice"

    menu: Source = Field(
        None,
        description="Measures to choose from: name, cost, and optional growth_change, in_force.",
    )
