"""A platform for testing claims about search algorithms, on ridesharing or on your own problem.

The names in `__all__` are the public API. Each is imported when it is first used, so that the
command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from twoheads.api.notebook import register_displays
from twoheads_core import __version__
from twoheads_core.errors import InputError, ServiceError, TwoheadsError

if TYPE_CHECKING:
    from twoheads.api.available import algorithms, problems
    from twoheads.api.campaigns import campaigns, cancel, retry, status, submit
    from twoheads.api.cases import Case, generate, generate_files, load_case
    from twoheads.api.comparing import compare
    from twoheads.api.inspecting import logs, revisions, show
    from twoheads.api.replaying import replay
    from twoheads.api.results import query, report, results, summary, verdict
    from twoheads.api.running import run
    from twoheads.api.sharing import delete, export, import_, traces
    from twoheads.api.solving import solve
    from twoheads.api.verifying import verify
    from twoheads_core.algorithms.problem import PermutationProblem, Problem, RealProblem
    from twoheads_core.plugins.used_files import uses
    from twoheads_core.problems.objective import Objective, benchmark
    from twoheads_core.ridesharing.answer import Answer
    from twoheads_core.vector_answer import VectorAnswer
    from twoheads_store.status import Status

__all__ = [
    "Answer",
    "Case",
    "InputError",
    "Objective",
    "PermutationProblem",
    "Problem",
    "RealProblem",
    "ServiceError",
    "Status",
    "TwoheadsError",
    "VectorAnswer",
    "__version__",
    "algorithms",
    "benchmark",
    "campaigns",
    "cancel",
    "compare",
    "delete",
    "export",
    "generate",
    "generate_files",
    "import_",
    "load_case",
    "logs",
    "problems",
    "query",
    "replay",
    "report",
    "results",
    "retry",
    "revisions",
    "run",
    "show",
    "solve",
    "status",
    "submit",
    "summary",
    "traces",
    "uses",
    "verdict",
    "verify",
]

_HOMES = {
    "twoheads.api.campaigns": ("campaigns", "cancel", "retry", "status", "submit"),
    "twoheads.api.cases": ("Case", "generate", "generate_files", "load_case"),
    "twoheads.api.available": ("algorithms", "problems"),
    "twoheads.api.comparing": ("compare",),
    "twoheads.api.inspecting": ("logs", "revisions", "show"),
    "twoheads.api.replaying": ("replay",),
    "twoheads.api.verifying": ("verify",),
    "twoheads.api.results": ("query", "report", "results", "summary", "verdict"),
    "twoheads.api.running": ("run",),
    "twoheads.api.solving": ("solve",),
    "twoheads.api.sharing": ("delete", "export", "import_", "traces"),
    "twoheads_core.algorithms.problem": ("PermutationProblem", "Problem", "RealProblem"),
    "twoheads_core.plugins.used_files": ("uses",),
    "twoheads_core.problems.objective": ("Objective", "benchmark"),
    "twoheads_core.vector_answer": ("VectorAnswer",),
    "twoheads_core.ridesharing.answer": ("Answer",),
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


register_displays()
