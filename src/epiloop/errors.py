"""The errors that a user can mend. Each message says where, what, and how to mend it."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches


class EpiloopError(Exception):
    """Bad input of any kind. The command line prints the message and exits 2."""


class DataError(EpiloopError, ValueError):
    """A file or data frame cannot be used as it is."""


class SettingError(EpiloopError, ValueError):
    """An option is unknown, out of range or at odds with another."""


class OutputError(EpiloopError):
    """A result cannot be written where it was asked for."""


class MissingExtraError(EpiloopError, ImportError):
    """An optional dependency is not installed."""

    def __init__(self, purpose: str, extra: str) -> None:
        super().__init__(
            f"{purpose} needs the '{extra}' extra. "
            f'In the epiloop checkout, run: pip install ".[{extra}]"'
        )


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known name, with a leading space, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    return f" Did you mean '{by_folded[nearest[0]]}'?" if nearest else ""


def check_region(name: str, known: Collection[str]) -> None:
    if name not in known:
        raise SettingError(f"There is no region '{name}'.{did_you_mean(name, known)}")
