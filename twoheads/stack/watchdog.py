"""Runs one command, and ends it when its owner says so or dies, even by kill -9.

    python watchdog.py LIFELINE COMMAND...

LIFELINE is the reading end of a pipe. A byte on it means kill at once; its end means ask first.
This runs apart from the package and imports next to nothing, so that it starts in milliseconds.
"""

import ctypes
import os
import select
import signal
import sys
import time
from contextlib import suppress

_PATIENCE_SECONDS = 3.0
_PR_SET_CHILD_SUBREAPER = 36


def watch(lifeline: int, command: list[str]) -> int:
    """Run a command until it ends or the lifeline closes, and then end all that it started."""
    if sys.platform == "linux":  # adopt the command's orphans, so that we can wait for them too
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    os.set_inheritable(lifeline, False)
    signals, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup)
    for number in (signal.SIGCHLD, signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: None)
    child = os.posix_spawn(command[0], command, os.environ, setpgroup=0)

    status = _await_end(child, lifeline, signals)
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child, signal.SIGKILL)
    _await_orphans()
    return 0 if status == 0 else 1


def _await_end(child: int, lifeline: int, signals: int) -> int | None:
    """The child's exit status, or None if it is time to kill it."""
    give_up = None
    while give_up is None or time.monotonic() < give_up:
        if give_up is None:
            ready = select.select([signals, lifeline], [], [])[0]
        else:
            ready = select.select([signals], [], [], 0.1)[0]
        if lifeline in ready and os.read(lifeline, 1):
            break
        told = signals in ready and signal.SIGTERM in os.read(signals, 64)
        if (told or lifeline in ready) and give_up is None:
            os.kill(child, signal.SIGTERM)
            give_up = time.monotonic() + _PATIENCE_SECONDS
        ended, status = os.waitpid(child, os.WNOHANG)
        if ended:
            return status
    return None


def _await_orphans() -> None:
    """A worker's runs are in groups of their own, which end a moment after it."""
    give_up = time.monotonic() + _PATIENCE_SECONDS
    with suppress(ChildProcessError):
        while time.monotonic() < give_up:
            if not os.waitpid(-1, os.WNOHANG)[0]:
                time.sleep(0.001)


if __name__ == "__main__":
    sys.exit(watch(int(sys.argv[1]), sys.argv[2:]))
