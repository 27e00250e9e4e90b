"""Every error that twoheads raises on purpose."""

import traceback
from collections.abc import Collection, Iterable
from difflib import get_close_matches

_MOST_FRAMES = 8


class TwoheadsError(Exception):
    """The base of twoheads' errors: something that the user can put right. The message says how."""


class InputError(TwoheadsError):
    """A file, name or value is wrong. Nothing was changed."""


class ServiceError(TwoheadsError):
    """The database, the broker or a process that twoheads started is out of reach."""


class OutOfReachError(ServiceError):
    """A server does not answer, as opposed to refusing us. It may be starting."""


class DamagedStoreError(TwoheadsError):
    """The store's file is corrupt. This is no ServiceError, since trying again cannot help."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    choices = list(known)
    if nearest := get_close_matches(word, choices, n=1):
        return f"did you mean {nearest[0]!r}?"
    return f"choose from {', '.join(choices)}" if choices else "there are none"


def check_choice(what: str, given: object, choices: Collection[str]) -> None:
    """Raise InputError, with a suggestion, unless the value is one of the choices."""
    if given not in choices:
        raise InputError(f"unknown {what} {given!r}; {suggest(str(given), choices)}")


def describe_user_error(error: BaseException) -> str:
    """An error that was caught where a user's function was called, and the lines that led to it."""
    theirs = traceback.extract_tb(error.__traceback__)[1:]
    places = [f"  {frame.filename}, line {frame.lineno}, in {frame.name}" for frame in theirs]
    if len(places) > _MOST_FRAMES:
        places[_MOST_FRAMES // 2 : -_MOST_FRAMES // 2] = ["  …"]
    return "\n".join([f"{type(error).__name__}: {error}", *places])
