"""What can come of a run on a worker."""

from dataclasses import dataclass
from typing import NamedTuple

from twoheads_core.algorithms.result import Result
from twoheads_core.plugins.environment import Environment


@dataclass(frozen=True)
class Crash:
    """The outcome of a run whose process died. That need not be its fault, so it goes again."""

    cause: str


@dataclass(frozen=True)
class Timeout:
    """The outcome of a run that was stopped at `run_seconds`."""

    seconds: float

    def __str__(self) -> str:
        return f"took longer than run_seconds = {self.seconds:g}; submit with more to run it again"


Outcome = Result | str | Crash | Timeout
"""What came of a run. Text is the error that it raised."""


class RunNotes(NamedTuple):
    """What a worker saw of a run, whatever its outcome."""

    output: str = ""
    """The end of what it printed."""
    environment: Environment | None = None


def storable(text: str) -> str:
    """The text with escapes for NUL, which PostgreSQL refuses, and for lone surrogates."""
    return text.replace("\0", "\\0").encode(errors="backslashreplace").decode()
