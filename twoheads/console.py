"""How a program of ours starts, gives notices on standard error, and exits."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Callable

from twoheads_core.errors import InputError, TwoheadsError
from twoheads_dashboards.text.escaping import for_terminal


def run_as_program(work: Callable[[], object]) -> None:
    """Do the whole work of this process. An error exits with 2 for bad input, or else with 1."""
    # A worker has a process for each core already, and starting threads slows every command.
    for library in ("OPENBLAS", "OMP", "MKL", "NUMBA"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # at the usual 700, collections are a third of the time to import
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    _show_notices()
    try:
        work()
    except TwoheadsError as error:
        say(f"error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # the process is ending: a last collection would only delay it


def say(message: str) -> None:
    """Print a notice. Control characters in users' text are spelled out."""
    print("\n".join(map(for_terminal, message.split("\n"))), file=sys.stderr, flush=True)


class _Handler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "note: " if record.levelno >= logging.WARNING else ""
        say(prefix + record.getMessage())


def _show_notices() -> None:
    logger = logging.getLogger("twoheads")
    logger.handlers = [_Handler()]
    logger.propagate = False
    logger.setLevel(logging.INFO)
