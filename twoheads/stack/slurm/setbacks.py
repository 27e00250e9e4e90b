"""When to try again after a job has failed, and when to give up."""

import math

_MOST_ROUNDS = 3
_FIRST_PAUSE_SECONDS = 1.0
_LONGEST_PAUSE_SECONDS = 300.0


class Setbacks:
    """Counts rounds of failure. Twenty jobs that fail for one passing cause are one round.

    Attributes:
        latest: The last failure, in words.
        resume_at: The moment before which no job should be submitted.
    """

    def __init__(self) -> None:
        self.latest = ""
        self.resume_at = -math.inf
        self._rounds = 0
        self._round_ended_at = -math.inf
        self._pause = 0.0

    @property
    def are_too_many(self) -> bool:
        """Whether jobs have failed again and again, with no run finished in between."""
        return self._rounds >= _MOST_ROUNDS

    def add(self, failure: str, *, submitted_at: float, now: float) -> bool:
        """Count a failure. Says whether it begins a round."""
        self.latest = failure
        if submitted_at < self._round_ended_at:
            return False
        # The pause grows even while other jobs work, or one broken node would eat jobs all day.
        is_repeated = now < self._round_ended_at + 2 * _LONGEST_PAUSE_SECONDS
        doubled = min(2 * self._pause, _LONGEST_PAUSE_SECONDS)
        self._pause = doubled if is_repeated else _FIRST_PAUSE_SECONDS
        self.resume_at = now + self._pause
        self._rounds += 1
        self._round_ended_at = now
        return True

    def forgive(self) -> None:
        """Start counting afresh, since a run has finished."""
        self._rounds = 0
