"""Telling what is lost from what is only late."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

_LONGEST_GAP_SECONDS = 2.0

Key = TypeVar("Key", bound=Hashable)


class Overdue(Generic[Key]):
    """Counts the time for which each task has been amiss, in look after look.

    A single look proves little. When a laptop wakes, or the database returns, every lease has
    expired at once, and each healthy worker renews its own a moment later.
    """

    def __init__(self, grace: float) -> None:
        self._grace = grace
        self._since: dict[Key, float] = {}
        self._looked = 0.0

    def look(self, amiss: Iterable[Key], now: float) -> set[Key]:
        """Note which tasks are amiss now, and give those whose grace is over. They start afresh."""
        if now - self._looked > _LONGEST_GAP_SECONDS:
            # What held us up may have held the workers up too. It counts as one second,
            # rather than as nothing, so that a slow scheduler still gets there.
            unseen = now - self._looked - _LONGEST_GAP_SECONDS / 2
            self._since = {each: since + unseen for each, since in self._since.items()}
        self._looked = now
        self._since = {each: self._since.get(each, now) for each in amiss}
        lost = {each for each, since in self._since.items() if now - since > self._grace}
        for each in lost:
            del self._since[each]
        return lost
