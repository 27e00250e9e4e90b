"""How a worker's main process comes to an end."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from celery.worker import state

from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices

CLOSE = signal.SIGUSR2
"""What a worker sends its pool when it shuts down."""
_PATIENCE_SECONDS = 6.0
_LOOK_SECONDS = 0.1


def like_sigterm(*, nohup: bool) -> list[signal.Signals]:
    """The other signals that end a worker: a terminal's, and batch schedulers' warnings."""
    others = [signal.SIGQUIT, signal.SIGUSR1, signal.SIGUSR2]
    return others if nohup else [signal.SIGHUP, *others]


@contextmanager
def ending_on_signals(*, nohup: bool) -> Iterator[None]:
    """While a worker waits for its first scheduler, each signal that ends one exits with 0."""
    numbers = [signal.SIGTERM, *like_sigterm(nohup=nohup)]
    usual = [signal.signal(number, lambda *_: sys.exit(0)) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, usual, strict=True):
            signal.signal(number, handler)


def replace_celery_signals(worker: Any, *, nohup: bool) -> None:
    """Make the other signals that end a worker act as SIGTERM does.

    Celery's own handlers restart the worker on SIGHUP, even under nohup; abandon its runs on
    SIGQUIT; and on SIGUSR1 log every frame's variables, with the passwords in them.
    """
    install_celerys = worker.install_platform_tweaks

    def install(*arguments: object) -> None:
        install_celerys(*arguments)
        if nohup:
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
        for number in like_sigterm(nohup=nohup):
            signal.signal(number, lambda *_: signal.raise_signal(signal.SIGTERM))

    worker.install_platform_tweaks = install


class Shutdown:
    """Ends the worker promptly after a signal.

    Celery ends in its own time, and while Redis is out of reach that may be never.
    """

    def __init__(self, pool: Callable[[], Iterable[int]], retire: Callable[[], None]) -> None:
        self.signal: str | None = None
        """The name of the one that began it."""
        self.error: ServiceError | None = None
        """Why the worker had to end, if it had to."""
        self._pool = pool
        self._retire = retire

    def ask(self, reason: str) -> None:
        """Have the worker end well. A task that arrives just now is given back."""
        if not self.signal:
            notices.warning("%s; exiting", reason)
            os.kill(os.getpid(), signal.SIGTERM)

    def fail(self, error: ServiceError) -> None:
        """Have the worker end, and then raise the error."""
        self.error = error
        self.ask(str(error))

    def begin(self, sig: str, **_: object) -> None:
        """Tell the pool to give back its runs. Celery calls this within its signal handler."""
        self._signal_pool(CLOSE)
        if not self.signal:
            self.signal = sig
            threading.Thread(target=self._end_regardless, daemon=True).start()

    def _end_regardless(self) -> None:
        time.sleep(_PATIENCE_SECONDS)
        notices.warning("Redis is holding up the worker's end; leaving without it")
        self._signal_pool(signal.SIGKILL)
        retiring = threading.Thread(target=self._retire, daemon=True)
        retiring.start()
        retiring.join(0.5)
        os._exit(130 if self.signal == signal.SIGINT.name else int(bool(self.error)))

    def _signal_pool(self, number: int) -> None:
        for pid in self._pool():
            with suppress(ProcessLookupError):
                os.kill(pid, number)


class IdleWatch:
    """Says when a worker has had no task for long enough."""

    def __init__(self, seconds: float, now: float) -> None:
        self._seconds = seconds
        self._active_at = now
        self._accepted = 0

    def is_over(self, now: float, *, in_hand: int, accepted: int) -> bool:
        """Whether the worker has now been idle for long enough.

        The count of tasks ever accepted shows those that came and went between two looks.
        """
        if in_hand or accepted != self._accepted:
            self._active_at = now
        self._accepted = accepted
        return now - self._active_at > self._seconds


def exit_when_idle(seconds: float, shutdown: Shutdown) -> None:
    """Start a thread that ends the worker once it has had no task for this long."""

    def watch() -> None:
        idle = IdleWatch(seconds, time.monotonic())
        while not idle.is_over(
            time.monotonic(),
            in_hand=len(state.reserved_requests),
            accepted=state.all_total_count[0],
        ):
            time.sleep(_LOOK_SECONDS)
        shutdown.ask(f"no task for {seconds:g} s")

    threading.Thread(target=watch, daemon=True).start()
