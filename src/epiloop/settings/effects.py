"""The options of `effects`."""

from typing import ClassVar, Self

from pydantic import model_validator

from epiloop.settings.base import CommandSettings
from epiloop.settings.model import ModelSettings
from epiloop.settings.reading import ReadingSettings


class EffectsSettings(ModelSettings, ReadingSettings, CommandSettings):
    command: ClassVar[str] = "effects"

    @model_validator(mode="after")
    def _has_measures(self) -> Self:
        if self.interventions is None:
            raise ValueError(
                "--interventions is needed: a file with the date and name of each measure taken."
            )
        return self
