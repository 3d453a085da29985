"""The options of `fit`."""

from collections.abc import Collection, Mapping
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from epiloop.settings.base import CommandSettings
from epiloop.settings.kinds import Day, OptionalDay
from epiloop.settings.model import GenerationSettings, ModelSettings
from epiloop.settings.reading import ReadingSettings


class FitSettings(GenerationSettings, ModelSettings, ReadingSettings, CommandSettings):
    command: ClassVar[str] = "fit"
    heading: ClassVar[str] = "Options"

    from_: Day = Field(description="The first day of the window.")
    to: OptionalDay = Field(None, description="Its last day. Default: the last date.")
    method: Literal["ml", "split-half"] = Field(
        "ml", description="Maximum likelihood, or the paper's comparison of two halves."
    )

    @model_validator(mode="after")
    def _window_is_in_order(self) -> Self:
        if self.to is not None and self.to <= self.from_:
            raise ValueError(f"--to is {self.to}, but it must be after --from, {self.from_}.")
        return self

    def idle(self) -> Mapping[str, Collection[str]]:
        return {"here: fit takes growth to be constant": ("response_lag", "effect_certainty")}
