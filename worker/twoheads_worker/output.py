"""What runs print. It goes down a pipe to the pool process, which keeps the end of each run's."""

import ctypes
import os
import secrets
import sys
from collections import deque
from contextlib import suppress

MOST_BYTES = 16_000
"""How much is kept of one run's output."""
_READ_BYTES = 1 << 16
_MOST_READS = 32
"""The most reads at one time, so that a run that prints without pause cannot hold us up."""
_LIBC = ctypes.CDLL(None)


class OutputPipe:
    """A runner's standard output and error. The runner writes a marker after each run.

    Make it before the fork. The runner then calls `connect` and `end_run`, and its parent the rest.
    """

    def __init__(self) -> None:
        self.reading_end, self._writing_end = os.pipe()
        os.set_blocking(self.reading_end, False)
        self._marker = secrets.token_bytes(16)
        self._ended: deque[bytes] = deque()
        self._current = b""

    def connect(self) -> None:
        """Send down the pipe all that this process and its children print."""
        os.close(self.reading_end)
        os.dup2(self._writing_end, 1)
        os.dup2(self._writing_end, 2)

    def end_run(self) -> None:
        """Mark what has been printed so far as the output of one run."""
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError, AttributeError):  # a run may close or replace it
                stream.flush()
        _LIBC.fflush(None)  # what a library has printed from C
        os.write(self._writing_end, self._marker)

    def close(self) -> None:
        os.close(self.reading_end)
        os.close(self._writing_end)

    def drain(self) -> None:
        """Take in what waits in the pipe, so that the runner can go on printing."""
        for _ in range(_MOST_READS):
            try:
                received = os.read(self.reading_end, _READ_BYTES)
            except BlockingIOError:
                return
            *ended, current = (self._current + received).split(self._marker)
            self._ended.extend(output[-MOST_BYTES:] for output in ended)
            self._current = current[-MOST_BYTES - len(self._marker) :]

    def take(self) -> str:
        """The output of the oldest run that has ended; or if none has, all that there is."""
        if not self._ended:
            self.drain()
        output = self._ended.popleft() if self._ended else self._current[-MOST_BYTES:]
        return output.decode(errors="replace")
