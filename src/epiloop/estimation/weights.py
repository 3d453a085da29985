"""Weighing the bank's members by how well they predicted, and merging them into one belief."""

import math

from epiloop.compiling import kernel, portable
from epiloop.estimation.gaussian import blend
from epiloop.estimation.records import Record

KEPT_A_SAMPLE = 0.995
LOWEST_LOG_WEIGHT = -8.0
"""No member falls so far behind that it cannot take over when the epidemic changes its ways."""

_KEPT_A_DAY_OVERDUE = 0.8  # after a gap, a calm past says little about the present


@portable
def reweigh(bank: Record) -> None:
    """Add each member's evidence to its log weight."""
    best = best_evidence = -math.inf
    for member in bank.members[: bank.size]:
        earlier = max(KEPT_A_SAMPLE * member.log_weight, LOWEST_LOG_WEIGHT)
        member.log_weight = earlier + member.evidence
        best = max(best, member.log_weight)
        best_evidence = max(best_evidence, member.evidence)
    for member in bank.members[: bank.size]:
        member.log_weight -= best
        member.evidence -= best_evidence
        member.weight = math.exp(member.log_weight)


@portable
def loosen(bank: Record, days_overdue: float) -> None:
    """Even out today's weights, for as long as no sample comes."""
    for member in bank.members[: bank.size]:
        earlier = max(member.log_weight, LOWEST_LOG_WEIGHT)
        member.weight = math.exp(earlier * _KEPT_A_DAY_OVERDUE**days_overdue)


@kernel
def merge(bank: Record) -> None:
    """Set the bank's belief to the mean and covariance of its members."""
    belief = bank.belief
    total = drift = damping = noise = 0.0
    for member in bank.members[: bank.size]:
        total += member.weight + 1e-300
        blend(belief, member, (member.weight + 1e-300) / total)
        drift += member.weight * (member.drift**2 + member.slow_drift**2)
        damping += member.weight * member.damping
        noise += member.weight * member.noise**2
    belief.drift = math.sqrt(drift / total)
    belief.damping = damping / total
    belief.noise = math.sqrt(noise / total)
