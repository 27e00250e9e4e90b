"""A step that a thread repeats for as long as the process lives."""

import threading
import time
from collections.abc import Callable

from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices

_HURRY_SECONDS = 0.02


class Heartbeat:
    """Repeats a step in a thread of its own.

    No error ends it, and none passes in silence: each is logged when it first appears.
    """

    def __init__(self, purpose: str, step: Callable[[], None], seconds: float) -> None:
        self.lock = threading.Lock()
        """Held during a step."""
        self._purpose = purpose
        self._step = step
        self._seconds = seconds
        self._complaint = ""
        self._hurried = threading.Event()

    def start(self) -> None:
        """Start the thread."""
        threading.Thread(target=self._repeat, name=self._purpose, daemon=True).start()

    def hurry(self) -> None:
        """Have the next step come in a moment."""
        self._hurried.set()

    def beat(self) -> None:
        """Take the step once, now."""
        with self.lock:
            try:
                self._step()
                self._complaint = ""
            except Exception as error:
                if self._complaint != repr(error):
                    unexpected = not isinstance(error, ServiceError)
                    notices.warning("could not %s: %s", self._purpose, error, exc_info=unexpected)
                self._complaint = repr(error)

    def _repeat(self) -> None:
        while True:
            self.beat()
            if self._hurried.wait(self._seconds):
                time.sleep(_HURRY_SECONDS)
                self._hurried.clear()
