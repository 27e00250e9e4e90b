"""Following a campaign to its end."""

import time
from collections.abc import Callable
from contextlib import suppress

from twoheads_core.errors import ServiceError
from twoheads_store.database import Store
from twoheads_store.status import Status, is_busy, read_status
from twoheads_store.submitters import check_still_ours

_POLL_SECONDS = 0.5
_QUICK_POLL_SECONDS = 0.05
"""The pause near the end, and at the start: a small campaign is over before it has a rate."""
_START_SECONDS = 10.0
_END_SECONDS = 2.0
_STATUS_SECONDS = 1.0


def wait_until_finished(
    store: Store,
    name: str,
    on_progress: Callable[[Status], None] | None,
    tend: Callable[[], None] = lambda: None,
) -> Status:
    """Read the status of a campaign that we have submitted, until it has finished.

    Counting a large campaign takes long, so it gets a twentieth of the time at most.
    """
    start = time.monotonic()
    due = 0.0
    was_busy = True
    pause = _QUICK_POLL_SECONDS
    while True:
        tend()
        with suppress(ServiceError):  # the database may be restarting
            busy = is_busy(store, name)
            began = time.monotonic()
            if began >= due or (was_busy and not busy):
                now = read_status(store, name)
                check_still_ours(store, name)  # second, so that no other's status gets through
                if on_progress:
                    on_progress(now)
                if now.finished:
                    store.checkpoint()
                    return now
                due = began + max(_STATUS_SECONDS, 20 * (time.monotonic() - began))
                pause = poll_seconds(began - start, now.seconds_left)
            was_busy = busy
        time.sleep(pause)


def poll_seconds(waited: float, seconds_left: float | None) -> float:
    """How long to sleep before the next look at a campaign.

    There may be no estimate for hours, while the workers wait in a batch scheduler's queue.
    """
    may_end_soon = waited < _START_SECONDS if seconds_left is None else seconds_left <= _END_SECONDS
    return _QUICK_POLL_SECONDS if may_end_soon else _POLL_SECONDS
