"""When the next request may go to a server that limits how often it is asked."""

import math
import threading
import time
from email.utils import mktime_tz, parsedate_tz
from urllib.error import HTTPError

GAP_SECONDS = (0.0, 0.1, 0.3, 1.05)
"""The gaps between requests, from which each refusal takes the next. The last suits the public
servers, which allow one request a second. A stricter server is left to the pauses."""
_ANSWERS_TO_SPEED_UP = 20
_LONGEST_PAUSE_SECONDS = 16


class Pace:
    """Spaces out the requests of several threads. There is no gap until the server refuses one.

    Moments are on the monotonic clock.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._level = 0
        """The present gap's place in `GAP_SECONDS`."""
        self._next_turn = -math.inf
        self._slowed_at = -math.inf
        self._pause = 0.0
        self._answers_in_a_row = 0
        self.answered_at = time.monotonic()

    @property
    def is_slowed(self) -> bool:
        """Whether requests are being held back."""
        return self._level > 0

    def take_turn(self) -> float:
        """Take the turn and give 0, if a request may go now. Else give the seconds until then."""
        with self._lock:
            now = time.monotonic()
            if now < self._next_turn:
                return self._next_turn - now
            self._next_turn = now + GAP_SECONDS[self._level]
            return 0

    def note_answer(self) -> None:
        """Speed up after many answers in a row, since a limit may pass."""
        with self._lock:
            self.answered_at = time.monotonic()
            self._pause = 0
            self._answers_in_a_row += 1
            if self._answers_in_a_row == _ANSWERS_TO_SPEED_UP:
                self._answers_in_a_row = 0
                self._level = max(0, self._level - 1)

    def note_refusal(self, sent_at: float, asked_pause: float) -> None:
        """Slow down, and pause: as long as the server asks, and longer at each refusal in a row."""
        with self._lock:
            now = time.monotonic()
            self._answers_in_a_row = 0
            if sent_at >= self._slowed_at:  # requests that were under way together count as one
                self._slowed_at = now
                self._level = min(self._level + 1, len(GAP_SECONDS) - 1)
                doubled = min(2 * self._pause, _LONGEST_PAUSE_SECONDS)
                self._pause = max(GAP_SECONDS[self._level], doubled)
            self._next_turn = max(self._next_turn, now + self._pause, now + asked_pause)


def retry_after(error: HTTPError) -> float:
    """The seconds for which a refusal asks us to wait, as a number or a date. Else 0."""
    text = error.headers.get("Retry-After", "").strip()
    if text.replace(".", "", 1).isdecimal():
        return float(text)
    if (until := _timestamp(text)) is None:
        return 0
    # By the server's own clock where it tells it, since ours may differ.
    now = _timestamp(error.headers.get("Date", "")) or time.time()
    return max(0, until - now)


def _timestamp(http_date: str) -> float | None:
    try:
        parts = parsedate_tz(http_date)
        return mktime_tz(parts) if parts else None
    except (ValueError, OverflowError):
        return None
