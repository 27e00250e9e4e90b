"""The processor: which kernel runs on it, and how many cores we may use."""

import os

from twoheads_core import _native
from twoheads_core.errors import InputError


def cpu_path() -> str:
    """The fastest kernel, unless TWOHEADS_CPU names another."""
    usable = _native.cpu_paths()
    path = os.environ.get("TWOHEADS_CPU") or usable[0]
    if path not in usable:
        raise InputError(f"TWOHEADS_CPU is {path!r}, but this processor runs {', '.join(usable)}")
    return path


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
