"""HiGHS in a process of its own.

On a large model HiGHS can go minutes without looking at its clock or its callbacks. A process can
be killed on time, and what it had found has already been sent.
"""

import math
import multiprocessing
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING, Any, Self

from twoheads_core.arrays import Indices
from twoheads_core.deadline import Deadline
from twoheads_core.errors import ServiceError
from twoheads_core.ridesharing.bids import Bids
from twoheads_core.ridesharing.exact.packing import Packing
from twoheads_core.ridesharing.exact.resources import resident_bytes

if TYPE_CHECKING:
    from twoheads_core.ridesharing.exact.highs import Options

_POLL_SECONDS = 0.05


class HighsProcess:
    """HiGHS in a process of its own, which starts at once and is killed on closing.

    Attributes:
        most_bytes: The memory that the process may hold.
        out_of_memory: Whether it came to hold more.
    """

    def __init__(self, most_bytes: float = math.inf) -> None:
        self.most_bytes = most_bytes
        self.out_of_memory = False
        # Unlike socket.socketpair, this blocks whatever socket.setdefaulttimeout has set.
        self._connection, theirs = multiprocessing.Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                # Under a number of its own, it would be lost if the caller had closed 0 or 1.
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._connection, self._process:
            self._process.kill()

    def solve(
        self,
        bids: Bids,
        start: Indices,
        deadline: Deadline,
        report: Callable[[Packing], None],
        *,
        options: "Options | None" = None,
        on_poll: Callable[[], None] = lambda: None,
    ) -> None:
        """Run `solve_program` there. Past the deadline, or out of memory, the process is spent."""
        if deadline.passed:
            return
        self._talk(self._connection.send, (bids, start, deadline.left, options))
        done = False
        while not (done or deadline.passed or self.out_of_memory):
            if self._talk(self._connection.poll, _POLL_SECONDS):
                best, done = self._talk(self._connection.recv)
                report(best)
            on_poll()
            self.out_of_memory = resident_bytes(self._process.pid) > self.most_bytes

    def _talk(self, method: Callable[..., Any], *arguments: object) -> Any:
        """Send or receive, and raise ServiceError if HiGHS has gone.

        Only these errors mean that HiGHS has gone. One from a caller's callback does not.
        """
        try:
            return method(*arguments)
        except (EOFError, OSError):
            code = self._process.wait()
            raise ServiceError(f"HiGHS ended unexpectedly, with code {code}") from None


def _serve(connection: Connection) -> None:
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        # In a thread, so that the parent's end is noticed while HiGHS is deaf.
        try:
            while True:
                requests.put(connection.recv())
        finally:
            os._exit(0)

    from twoheads_core.ridesharing.exact.highs import solve_program

    threading.Thread(target=listen, daemon=True).start()
    while True:
        bids, start, seconds, options = requests.get()
        deadline = Deadline().within(seconds)
        best = solve_program(
            bids, start, deadline, lambda found: connection.send((found, False)), options
        )
        connection.send((best, True))


if __name__ == "__main__":
    try:
        _serve(Connection(sys.stdin.fileno()))
    except ConnectionError:
        os._exit(0)
