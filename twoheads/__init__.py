"""Trust-based ridesharing, differential evolution, and a platform for experiments with both.

The names in `__all__` are the public API. Each is imported when it is first used, so that the
command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from twoheads_core import __version__
from twoheads_core.errors import InputError, ServiceError, TwoheadsError

if TYPE_CHECKING:
    from twoheads._analysis import compare, query, report, results, summary
    from twoheads._campaigns import cancel, replay, retry, status, submit
    from twoheads._cases import algorithms, generate, load_case, solve
    from twoheads._running import run
    from twoheads_core.algorithms.problem import Problem
    from twoheads_core.answer import Answer
    from twoheads_core.case import Case
    from twoheads_store.status import Status

__all__ = [
    "Answer",
    "Case",
    "InputError",
    "Problem",
    "ServiceError",
    "Status",
    "TwoheadsError",
    "__version__",
    "algorithms",
    "cancel",
    "compare",
    "generate",
    "load_case",
    "query",
    "replay",
    "report",
    "results",
    "retry",
    "run",
    "solve",
    "status",
    "submit",
    "summary",
]

_HOMES = {
    "twoheads._analysis": ("compare", "query", "report", "results", "summary"),
    "twoheads._campaigns": ("cancel", "replay", "retry", "status", "submit"),
    "twoheads._running": ("run",),
    "twoheads._cases": ("algorithms", "generate", "load_case", "solve"),
    "twoheads_core.algorithms.problem": ("Problem",),
    "twoheads_core.answer": ("Answer",),
    "twoheads_core.case": ("Case",),
    "twoheads_store.status": ("Status",),
}

if not TYPE_CHECKING:  # or else a type checker would accept any name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'twoheads' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
