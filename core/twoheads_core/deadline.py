"""How long work is told to stop."""

import math
import threading
import time
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock, which setting `stop` brings forward to now."""

    at: float = math.inf
    stop: threading.Event = field(default_factory=threading.Event)

    @property
    def left(self) -> float:
        """The seconds that remain."""
        return 0.0 if self.stop.is_set() else max(0.0, self.at - time.monotonic())

    @property
    def passed(self) -> bool:
        """Whether the time is up, or the run was told to stop."""
        return self.stop.is_set() or time.monotonic() >= self.at

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or one that many seconds from now if that is sooner."""
        return Deadline(min(self.at, time.monotonic() + seconds), self.stop)

    def part(self, fraction: float) -> "Deadline":
        """A deadline that leaves this fraction of the time that is left now."""
        return self.within(fraction * self.left)


NO_DEADLINE = Deadline()
"""For a run that was given none, and so need not look at the clock. Its `stop` is never set."""
