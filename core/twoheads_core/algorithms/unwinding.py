"""Getting out of a plug-in that swallows our stop, as a bare `except:` in an endless loop does."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from twoheads_core.interruption import BudgetSpent, is_ours


def unwind_plugin() -> None:
    """Make each of the plug-in's frames in this thread raise once it has swallowed the next stop.

    While they handle it, they are left alone, so that `finally` and `with` still tidy up.
    """
    older = _errors_in_hand()
    frame: FrameType | None = sys._getframe()
    while frame and is_ours(frame):
        frame = frame.f_back
    while frame and not is_ours(frame):
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package not in sys.stdlib_module_names:  # a pool of threads must live to report
            frame.f_trace = _Tripwire(older)
        frame = frame.f_back
    sys.settrace(_trace_no_new_frame)


@contextmanager
def keeping_tracer() -> Iterator[None]:
    """Give a debugger or a coverage tool its place back, if `unwind_plugin` took it."""
    tracer = sys.gettrace()
    try:
        yield
    finally:
        if sys.gettrace() is _trace_no_new_frame:
            sys.settrace(tracer)


class _Tripwire:
    """A frame's trace function. It raises at the first line that handles no newer error."""

    def __init__(self, older: list[BaseException]) -> None:
        self._older = older
        self._tripped: FrameType | None = None
        self._is_entering_handler = False

    def __call__(self, frame: FrameType, event: str, argument: object) -> Any:
        # At a handler's first line, sys.exception() may not show its error yet.
        is_entering_handler = self._is_entering_handler
        self._is_entering_handler = event == "exception"
        handled = sys.exception()
        is_tidying = handled is not None and not any(handled is each for each in self._older)
        if event != "line" or is_entering_handler or is_tidying:
            return self
        self._tripped = frame
        del self  # or else the traceback would keep it alive
        raise BudgetSpent

    def __del__(self) -> None:
        # Python ends all tracing when a trace function raises, and then drops that function. This
        # is the only moment at which to set the wire again, for an `except:` further out.
        if self._tripped:
            wire = self._tripped.f_trace = _Tripwire(self._older)
            wire._is_entering_handler = True
            sys.settrace(_trace_no_new_frame)


def _errors_in_hand() -> list[BaseException]:
    """The error that this thread is handling, and those that it was handling when that came."""
    errors: list[BaseException] = []
    error = sys.exception()
    while error is not None and not any(error is each for each in errors):
        errors.append(error)
        error = error.__context__
    return errors


def _trace_no_new_frame(frame: FrameType, event: str, argument: object) -> None:
    return None
