"""The line protocol through which a program in any language has its vectors scored."""

import os
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import numpy as np

from twoheads_core import _native
from twoheads_core.algorithms.evaluator import Evaluator
from twoheads_core.algorithms.family import ENDLESS_BUDGET
from twoheads_core.algorithms.program import Program
from twoheads_core.problems.variables import Vectors

LARGEST_INT = 2**31 - 1
"""What a program can surely read as a whole number."""
_MOST_BYTES_A_NUMBER = 1_000
_SHOWN_CHARACTERS = 80


class Server:
    """Serves the programs of one run, from the plug-in's folder."""

    def __init__(self, evaluator: Evaluator, folder: Path, seed: int) -> None:
        self._evaluator = evaluator
        self._variables = evaluator.variables
        self._folder = folder
        self._seed = seed

    def serve(self, command: Sequence[str | os.PathLike[str]]) -> None:
        """Start the program, and answer it until it or the run is over."""
        if isinstance(command, str | os.PathLike) or not command:
            raise TypeError('serve takes a list of words, as in ["./mine", "--step=0.5"]')
        if not self._evaluator.remaining:
            return
        with closing(Program([str(word) for word in command], self._folder)) as program:
            program.send(self._greeting())
            self._converse(program)

    def _greeting(self) -> bytes:
        budget = self._evaluator.remaining
        if self._evaluator.budget == ENDLESS_BUDGET:
            budget = LARGEST_INT
        low, high = (" ".join(f"{x:.17g}" for x in each) for each in self._variables.bounds.T)
        return f"{self._variables.size} {budget} {self._seed}\n{low}\n{high}\n".encode()

    def _converse(self, program: Program) -> None:
        unfinished = b""
        while self._evaluator.remaining:
            received = program.receive()
            if received is None:
                program.check_exit()
                self._answer(program, unfinished)
                if not self._evaluator.evaluations:
                    raise program.error("ended without writing a vector")
                return
            if received:
                lines, _, unfinished = (unfinished + received).rpartition(b"\n")
                self._answer(program, lines)
                if len(unfinished) > _MOST_BYTES_A_NUMBER * self._variables.size:
                    raise program.error(f"wrote a line with no end: {_shown(unfinished)}")
            elif self._evaluator.is_out_of_time():
                return
        program.end_input()

    def _answer(self, program: Program, lines: bytes) -> None:
        """Score these lines, as far as the run goes, and send the answers. Blank ones get none."""
        try:
            vectors = self._read(lines)
        except ValueError as error:
            if b"\n" not in lines:
                raise program.error(f"wrote {_shown(lines)}, but {error}") from None
            for line in lines.split(b"\n"):  # a fault only matters if the run reaches it
                if self._evaluator.remaining:
                    self._answer(program, line)
            return
        if vectors.ndim == 1:
            _, cost, violation = self._evaluator.assess_one(vectors)
            program.send(b"%.17g %.17g\n" % (cost, violation))
        elif len(vectors):
            _, costs, violations = self._evaluator.assess_rows(vectors, is_one_batch=False)
            numbers = np.column_stack([costs, violations]).ravel().tolist()
            program.send(b"%.17g %.17g\n" * len(costs) % tuple(numbers))

    def _read(self, lines: bytes) -> Vectors:
        """The checked vector in these lines, or a row for each of several; else a ValueError."""
        size = self._variables.size
        numbers = _native.read_vectors(lines, size)
        if numbers is None:
            raise ValueError(f"a vector is {size} numbers, and messages go to standard error")
        flat = np.frombuffer(numbers)
        return self._variables.checked(flat if len(flat) == size else flat.reshape(-1, size))


def _shown(line: bytes) -> str:
    text = line[: _SHOWN_CHARACTERS + 1].decode(errors="replace").strip()
    return repr(text[:_SHOWN_CHARACTERS] + "…" if len(line) > _SHOWN_CHARACTERS else text)
