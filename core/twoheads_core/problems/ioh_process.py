"""A large problem of ioh, kept in a process of its own.

Making one takes size³ steps, during which ioh holds the interpreter's lock: no time limit and no
Ctrl-C could be heeded in our own process. One evaluation takes far longer than the pipe does.
"""

import subprocess
import sys
import weakref
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.errors import ServiceError
from twoheads_core.interruption import interruptible


class BbobProcess:
    """A function of BBOB that takes one vector. Its process ends when this is dropped."""

    def __init__(self, function: int, size: int, instance: int) -> None:
        self._pipe, theirs = Pipe()
        numbers = map(str, (theirs.fileno(), function, size, instance))
        with theirs:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, *numbers],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                process_group=0,  # out of the reach of Ctrl-C, which we handle
            )
        end = weakref.finalize(self, _end, process)
        try:
            self.bounds, self.optimum = self._receive()
        except BaseException:
            end()
            raise

    def __call__(self, vector: Floats) -> float:
        self._pipe.send_bytes(vector.tobytes())
        return float(self._receive())

    @interruptible
    def _receive(self) -> Any:
        try:
            return self._pipe.recv()
        except EOFError:
            raise ServiceError("the process that computes this function of BBOB died") from None


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()


def _answer(descriptor: int, function: int, size: int, instance: int) -> None:
    import ioh

    problem = ioh.get_problem(function, instance, size, ioh.ProblemClass.BBOB)
    with Connection(descriptor) as pipe, suppress(EOFError, ConnectionError):
        pipe.send((np.column_stack([problem.bounds.lb, problem.bounds.ub]), problem.optimum.y))
        while True:
            pipe.send(problem(np.frombuffer(pipe.recv_bytes()).tolist()))


if __name__ == "__main__":
    _answer(*map(int, sys.argv[1:]))
