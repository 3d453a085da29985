"""What is known about the tests, the measures and the disease."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from epiloop.settings.base import Settings
from epiloop.settings.kinds import Fraction

SHOWS_NO_R: dict[str, tuple[str, ...]] = {
    "here: advise, estimate and fit show R": ("generation_mean", "generation_sd")
}


class ModelSettings(Settings):
    heading: ClassVar[str] = "Tests and measures"

    sensitivity: Fraction = Field(
        1.0, gt=0, le=1, description="The chance that an infected sample tests positive."
    )
    specificity: Fraction = Field(
        1.0, gt=0, le=1, description="The chance that an uninfected sample tests negative."
    )
    response_lag: float = Field(
        5.0, ge=0, le=60, description="Days that growth takes to follow a measure."
    )
    effect_certainty: Fraction = Field(
        0.5, gt=0, le=1, description="b, where a measure's effect is from b to 1/b times its aim."
    )

    @model_validator(mode="after")
    def _tests_beat_chance(self) -> Self:
        if self.sensitivity + self.specificity <= 1:
            raise ValueError(
                f"--sensitivity {self.sensitivity:g} and --specificity {self.specificity:g} "
                "describe a test that is no better than chance. They must add up to more than 1."
            )
        return self


class GenerationSettings(Settings):
    heading: ClassVar[str] = "Reproduction number"

    generation_mean: float | None = Field(
        None, gt=0, le=365, description="Mean generation time in days. With its sd, R is shown."
    )
    generation_sd: float | None = Field(
        None, ge=0, le=365, description="Standard deviation of the generation time in days."
    )

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        if (self.generation_mean is None) != (self.generation_sd is None):
            raise ValueError("R needs both --generation-mean and --generation-sd. Give the other.")
        return self
