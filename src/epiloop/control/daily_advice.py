"""What a `Controller` answers."""

from functools import cached_property
from typing import Any

from epiloop.control.advice import RegionAdvice
from epiloop.control.describe import ACTION_NAMES, describe
from epiloop.control.rule import Decision
from epiloop.estimation.records import Records
from epiloop.results import ALL, Interval, plain
from epiloop.settings.model import GenerationSettings

_ONLY_IN_FILES = ("region", "last_sample", "outliers", "test_share")


class DailyAdvice:
    """One day's advice. The fields mean what they do for a region of `advise`.

    All but the action and its size are worked out on first use, since most days of a simulation
    need no more.
    """

    def __init__(
        self,
        decision: tuple[int, float, int, int, float],
        beliefs: Records,
        rules: Records,
        settings: GenerationSettings,
    ) -> None:
        self.action: str = ACTION_NAMES[decision[0]]
        self.growth_change: float = decision[1]
        self._basis = (decision, beliefs, rules, settings)

    @cached_property
    def _full(self) -> RegionAdvice:
        decision, beliefs, rules, settings = self._basis
        return describe(ALL, None, beliefs[0], Decision(*decision), rules[0], settings)

    @property
    def data(self) -> str:
        return self._full.data

    @property
    def level(self) -> Interval | None:
        return self._full.level

    @property
    def growth(self) -> Interval | None:
        return self._full.growth

    @property
    def r(self) -> Interval | None:
        return self._full.r

    @property
    def p_growing(self) -> float | None:
        return self._full.p_growing

    @property
    def trend(self) -> str:
        return self._full.trend

    @property
    def pace(self) -> str | None:
        return self._full.pace

    @property
    def overflow_risk(self) -> float | None:
        return self._full.overflow_risk

    @property
    def days_to_capacity(self) -> int | None:
        return self._full.days_to_capacity

    @property
    def reason(self) -> str:
        return self._full.reason

    def to_dict(self) -> dict[str, Any]:
        return {key: item for key, item in plain(self._full).items() if key not in _ONLY_IN_FILES}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DailyAdvice) and self._full == other._full

    def __hash__(self) -> int:
        return hash(self._full)

    def __repr__(self) -> str:
        return (
            f"DailyAdvice(action={self.action!r}, growth_change={self.growth_change:.3g}, "
            f"reason={self.reason!r})"
        )
