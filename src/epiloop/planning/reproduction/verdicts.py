"""A claim of the paper beside our measurement, and how the two are judged."""

from dataclasses import dataclass
from typing import Literal

from epiloop.simulation.performance import Performance

Verdict = Literal["holds", "roughly", "does not hold"]

VERDICT_RULE = (
    "A number holds within 10% of the paper's, and roughly within 35%. "
    "A promise holds if at most 1% of runs break it, and roughly if at most 5% do."
)


@dataclass(frozen=True)
class Claim:
    name: str
    """A short key that stays the same from version to version."""
    claim: str
    paper: str
    measured: str
    value: float
    """The first number in `measured`, as a plain number."""
    verdict: Verdict


def nearness(value: float, one_end: float, other_end: float | None = None) -> Verdict:
    """How near a value is to the paper's number or range."""
    low, high = sorted((one_end, one_end if other_end is None else other_end))
    miss = abs(value / min(max(value, low), high) - 1)
    return "holds" if miss <= 0.1 else "roughly" if miss <= 0.35 else "does not hold"


def promise(broken_share: float) -> Verdict:
    return (
        "holds" if broken_share <= 0.01 else "roughly" if broken_share <= 0.05 else "does not hold"
    )


def mean(result: Performance, cost: str) -> float:
    value: float | None = getattr(result, cost).mean
    return float("nan") if value is None else value


def is_clearly_worse(one: Performance, other: Performance, cost: str) -> bool:
    """By over three Monte Carlo errors of the difference."""
    error = sum((result.monte_carlo_error[cost] or 0.0) ** 2 for result in (one, other)) ** 0.5
    return bool(mean(one, cost) - mean(other, cost) > 3 * error)
