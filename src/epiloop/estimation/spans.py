"""What a sample that covers several days sees: the mean level over them."""

from epiloop.compiling import portable
from epiloop.estimation.gaussian import Covariances, covariances_before, level_before
from epiloop.estimation.records import Record


@portable
def level_over(
    member: Record, span: float, days_unseen: float, response: float
) -> tuple[float, float, Covariances]:
    """The mean and variance of that level, and its covariances with today's state.

    A straight line back from today misplaces the drift inside the span: a turn on its last day
    has not yet moved the mean at all. Left so, weekly totals would seem calmer than they are.
    """
    middle = 0.5 * (span - 1.0)
    mean, variance = level_before(member, middle)
    with_level, with_growth, with_pending = covariances_before(member, middle)
    if 1.0 < span <= days_unseen:
        slow = member.slow_drift
        # Follow one day's drift of each kind as it ages through the span.
        for growth, pending in ((member.drift, 0.0), (slow * response, slow * (1.0 - response))):
            level = total = 0.0
            for _ in range(int(span)):
                total += level
                straight = level - middle * growth
                error = total / span - straight
                variance += error * (error + 2.0 * straight)
                with_level += error * level
                with_growth += error * growth
                with_pending += error * pending
                level += growth
                growth = member.damping * growth + response * pending
                pending *= 1.0 - response
    return mean, variance, (with_level, with_growth, with_pending)
