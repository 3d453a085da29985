"""What would work, when a roster is too small for the request."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from epiloop.errors import DataError
from epiloop.planning.invitations.roster import Roster
from epiloop.planning.invitations.sampling import Invited, free_by_stratum
from epiloop.settings.draw import DrawSettings
from epiloop.words import counted


@dataclass(frozen=True)
class Request:
    roster: Roster
    shares: NDArray[np.float64] | None
    dates: Sequence[date]
    invitations: int
    settings: DrawSettings


def too_small(request: Request, earlier: Invited, day: date, free: NDArray[np.bool_]) -> DataError:
    """The error for the first day on which too few are free."""
    roster, settings = request.roster, request.settings
    available = free_by_stratum(free, roster.sizes)
    needed, left, size, where = request.invitations, available.sum(), len(roster), ""
    if request.shares is not None:
        worst = int(np.argmax(request.shares * needed - available))
        needed = math.ceil(round(request.shares[worst] * needed, 9))
        left, size, where = available[worst], roster.sizes[worst], f" in '{roster.strata[worst]}'"
    resting = f", of whom {size - left:,} have an invitation within {settings.rest_days} days"
    return DataError(
        f"{roster.name} is too small: {day} needs {counted(needed, 'invitation')}{where}, and it "
        f"has {counted(size, 'person', 'people')}{resting if left < size else ''}. No list was "
        f"written. What would work: {', or '.join(_remedies(request, earlier, day))}."
    )


def running_out(request: Request) -> list[str]:
    """A warning, if today's lists can be drawn but the same request cannot go on for ever."""
    rest_days = request.settings.rest_days
    lasting = _most_invitations(request, request.roster.sizes, rest_days + 1)
    if request.invitations <= lasting:
        return []
    return [
        f"Drawn every day, {counted(request.invitations, 'invitation')} will use up the roster. "
        f"With --rest-days {rest_days} it lasts for "
        f"{counted(_tests(lasting, request.settings), 'test')} a day."
    ]


def _remedies(request: Request, earlier: Invited, day: date) -> list[str]:
    def most(rest_days: int) -> int:
        roster = request.roster
        return min(
            _most_invitations(
                request,
                free_by_stratum(earlier.free_on(each, rest_days, len(roster)), roster.sizes),
                min(index, rest_days) + 1,
            )
            for index, each in enumerate(request.dates)
        )

    rest_days = request.settings.rest_days
    tests = _tests(most(rest_days), request.settings)
    rest = bisect_left(range(rest_days), True, key=lambda n: most(n) < request.invitations) - 1
    days = request.dates.index(day)
    remedies = {
        f"--tests-per-day {tests}": tests > 0,
        f"--rest-days {rest}": rest >= 0,
        f"--days {days}": days > 0,
        "other --shares": request.shares is not None,
        "a longer roster": True,
    }
    return [remedy for remedy, works in remedies.items() if works]


def _most_invitations(request: Request, available: NDArray[np.int64], lists: int) -> int:
    """The length at which so many lists surely fit, with nobody on two of them."""
    if request.shares is None:
        return int(available.sum()) // lists
    drawn = request.shares > 0
    return math.floor(np.min(available[drawn] // lists / request.shares[drawn]) + 1e-9)


def _tests(invitations: int, settings: DrawSettings) -> int:
    return math.floor(invitations * settings.response_rate + 1e-9)
