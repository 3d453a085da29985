"""The constants of the paper's rule, with the values of its Appendix B."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from epiloop.settings.base import Settings
from epiloop.settings.kinds import Fraction


class PaperRuleSettings(Settings):
    heading: ClassVar[str] = "The paper's rule"

    alpha: float = Field(
        3.0,
        gt=0,
        le=100,
        description="Standard deviations by which growth must pass a threshold (α).",
    )
    kappa_plus: Fraction = Field(
        0.0, ge=-1, le=1, description="Tighten when growth a day is clearly above this (κ+)."
    )
    kappa_minus: Fraction = Field(
        0.0, ge=-1, le=1, description="Relax when growth a day is clearly below this (κ-)."
    )
    fit_method: Literal["split-half", "ml"] = Field(
        "split-half", description="How growth since the last measure is fitted."
    )
    reference_share: Fraction = Field(
        0.25, gt=0, le=1, description="The level to hover at, as a share of capacity (i*/i_c)."
    )
    low_level: Fraction = Field(
        0.2, ge=0, description="Relax below this multiple of the level to hover at (i_low)."
    )
    high_level: Fraction = Field(
        3.0, gt=0, description="Tighten above this multiple of the level to hover at (i_high)."
    )
    level_wait: int = Field(
        3, ge=0, le=365, description="Days after a measure before the level triggers one (T_min)."
    )
    growth_tolerance: Fraction = Field(
        0.005, ge=0, le=1, description="Growth this near its threshold is left alone (k_min)."
    )
    low_level_step: Fraction = Field(
        0.1, ge=0, le=1, description="A low level raises growth by up to this (the paper's k1)."
    )
    growth_ceiling: Fraction = Field(
        0.23,
        gt=0,
        le=1,
        description="Growth with no measures at all (k_high). "
        "A high level cuts growth by half to all of this.",
    )

    @model_validator(mode="after")
    def _thresholds_are_in_order(self) -> Self:
        if self.kappa_minus > self.kappa_plus:
            raise ValueError(
                f"--kappa-minus is {self.kappa_minus:g}, "
                f"but it must be at most --kappa-plus, which is {self.kappa_plus:g}."
            )
        if self.low_level >= self.high_level:
            raise ValueError(
                f"--low-level is {self.low_level:g}, "
                f"but it must be below --high-level, which is {self.high_level:g}."
            )
        return self
