"""The options of `effects`."""

from collections.abc import Collection, Mapping
from typing import ClassVar, Self

from pydantic import model_validator

from epiloop.settings.base import CommandSettings
from epiloop.settings.model import SHOWS_NO_R, GenerationSettings, ModelSettings
from epiloop.settings.reading import ReadingSettings


class EffectsSettings(GenerationSettings, ModelSettings, ReadingSettings, CommandSettings):
    command: ClassVar[str] = "effects"

    @model_validator(mode="after")
    def _has_measures(self) -> Self:
        if self.interventions is None:
            raise ValueError(
                "--interventions is needed: a file with the date and name of each measure taken."
            )
        return self

    def idle(self) -> Mapping[str, Collection[str]]:
        return SHOWS_NO_R
