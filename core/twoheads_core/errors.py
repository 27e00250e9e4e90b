"""Every error that twoheads raises on purpose."""

from collections.abc import Iterable
from difflib import get_close_matches


class TwoheadsError(Exception):
    """Something that the user can put right. The message says how."""


class InputError(TwoheadsError):
    """A file, name or setting is wrong. Nothing was changed."""


class ServiceError(TwoheadsError):
    """The database, the broker or a process that twoheads started is out of reach."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    choices = list(known)
    if nearest := get_close_matches(word, choices, n=1):
        return f"did you mean {nearest[0]!r}?"
    return f"choose from {', '.join(choices)}" if choices else "there are none"
