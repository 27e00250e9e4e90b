"""The processes that users' code starts. None outlives its run."""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress

import psutil

_PR_SET_CHILD_SUBREAPER = 36
_TIDY_SECONDS = 0.5


def adopt_orphans() -> None:
    """Keep even a daemon, which leaves its parent and its group, below this process."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def describe_exit(code: int) -> str:
    """How a process ended, from an exit code that is negative for a signal."""
    if -code in set(signal.Signals):
        return f"signal {-code} ({signal.Signals(-code).name})"
    return f"exitcode {code}"


def has_children() -> bool:
    """Whether this process has any child, alive or just ended."""
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True


class ProcessGroup:
    """A new group, which is killed when this process closes it or dies, even by kill -9.

    Its leader is a shell that waits for the end of a pipe from us.
    """

    def __init__(self) -> None:
        script = "trap '' TERM INT HUP QUIT USR1 USR2; read _; kill -9 0"
        self._leader = subprocess.Popen(
            ["/bin/sh", "-c", script], stdin=subprocess.PIPE, process_group=0
        )

    def join(self) -> None:
        """Move this process, which the group's maker has forked, into the group."""
        assert self._leader.stdin
        os.setpgid(0, self._leader.pid)
        self._leader.stdin.close()  # last: if the maker is dead already, this ends us

    def close(self) -> None:
        """End the group, and whatever else is below this process."""
        below = [each for each in _descendants() if each.pid != self._leader.pid]
        # SIGTERM first. The resource trackers of multiprocessing and joblib ignore it, and then
        # free the shared memory of those that it ended.
        for process in below:
            with suppress(psutil.Error):
                process.terminate()
        psutil.wait_procs(below, _TIDY_SECONDS)
        self._leader.communicate()
        _kill(_descendants())
        _kill(_descendants())  # those that were forked meanwhile


def _descendants() -> list[psutil.Process]:
    return list(psutil.Process().children(recursive=True))


def _kill(processes: Iterable[psutil.Process]) -> None:
    processes = list(processes)
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(processes, _TIDY_SECONDS)
