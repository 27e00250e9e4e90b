"""Stopping users' code that does not look at the clock, such as a slow set-up or objective."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any, TypeVar

from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError

_SIGNAL = signal.SIGURG
"""The signal that interrupts users' code.

It is ignored by default, so one that comes late does no harm. Users' code may need SIGALRM.
"""
_LOOK_SECONDS = 0.05
_GRACE_SECONDS = 0.25
"""Code that is about to stop by itself loses nothing."""

_interruptible: set[CodeType] = set()

Function = TypeVar("Function", bound=Callable[..., Any])


class BudgetSpent(BaseException):
    """Ends users' code. It is no Exception, so that `except Exception` lets it through."""


def interruptible(function: Function) -> Function:
    """Mark a function of ours as ready for a BudgetSpent out of any foreign code that it calls."""
    _interruptible.add(function.__code__)
    return function


@contextmanager
def interrupting(is_due: Callable[[], bool]) -> Iterator[None]:
    """Once `is_due`, raise BudgetSpent within users' code, again and again until the block ends.

    Only the main thread can be interrupted, and a call into C only if it waits or returns.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    ended = threading.Event()
    watcher = threading.Thread(target=_watch, args=(is_due, ended), daemon=True)
    previous = signal.signal(_SIGNAL, _on_signal)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()
        signal.signal(_SIGNAL, signal.SIG_DFL if previous is None else previous)


@contextmanager
def setting_up(deadline: Deadline) -> Iterator[None]:
    """Interrupt a case's set-up at the deadline. There is no best so far, so that is an error."""
    try:
        with interrupting(lambda: deadline.passed):
            yield
    except BudgetSpent:
        if deadline.stop.is_set():
            raise KeyboardInterrupt from None
        raise InputError(
            "the time limit passed while the case was being set up; give more time"
        ) from None


def _watch(is_due: Callable[[], bool], ended: threading.Event) -> None:
    while not is_due():
        if ended.wait(_LOOK_SECONDS):
            return
    ended.wait(_GRACE_SECONDS)
    main = threading.main_thread().ident
    assert main
    while not ended.wait(_LOOK_SECONDS):
        signal.pthread_kill(main, _SIGNAL)


def _on_signal(number: int, frame: FrameType | None) -> None:
    if frame is None or is_ours(frame):
        return
    while frame and not is_ours(frame):
        if frame.f_code.co_name == "<module>":  # half an import would spoil later runs
            return
        frame = frame.f_back
    if frame and frame.f_code in _interruptible:
        raise BudgetSpent


def is_ours(frame: FrameType) -> bool:
    """Whether the frame runs the platform's code."""
    return str(frame.f_globals.get("__name__")).startswith("twoheads_core.")
