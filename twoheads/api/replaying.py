"""The API for making a stored run again, to see that it comes out the same."""

import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from functools import partial
from typing import Any

from twoheads.api.locations import PathLike, database_url
from twoheads_core import __version__
from twoheads_core.algorithms.result import Result
from twoheads_core.algorithms.same_trace import is_same_trace
from twoheads_core.catalogue import Catalogue
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.plugins.environment import differences_from_here
from twoheads_core.problems import suites
from twoheads_core.problems.case import Case, Kind
from twoheads_core.published.published_runs import PUBLISHED
from twoheads_store.frozen_cases import load_case
from twoheads_store.required_code import RequiredCode
from twoheads_store.schema import open_store
from twoheads_store.stored_run import StoredRun, read_run
from twoheads_store.tables import DONE, FAILED

_PARTS = (
    "value",
    "feasible",
    "solution",
    "best_generation",
    "evaluations",
    "invalid_evaluations",
    "trace",
    "learned",
)


def replay(
    run_id: int, *, db: PathLike | None = None, plugins: Iterable[PathLike] = ()
) -> dict[str, Any]:
    """Make one stored run again in this process, and compare it with what is stored.

    A failed run is made again too, with its code as it is now. What the run raises is not caught,
    so a debugger stops where it should.

    Args:
        run_id: The `run_id` of a done or failed run, from `results` or the view run_results.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.
        plugins: The files or modules with its algorithm or benchmark, unless those are built in.

    Returns:
        A dict of `same`; `differences`, the parts of the result that differ, or "state" alone if
        a failed run now ends well; `repeatable`, which is false for a run with `budget_seconds`;
        `algorithm` and `seed`; `stored_value`, `stored_savings` and `stored_cpu`, each beside its
        `replayed_` twin; and `environment_differences`, a sentence for each library whose version
        is another here. Savings are None where the values are not savings.

    Raises:
        InputError: There is no such store or run; the run has not ended; or its code is not here,
            which for a done run means at its revision.
        ServiceError: The database is out of reach.
    """
    return prepare_replay(run_id, db=db, plugins=plugins)()


def prepare_replay(
    run_id: int, *, db: PathLike | None, plugins: Iterable[PathLike]
) -> Callable[[], dict[str, Any]]:
    """`replay` in two steps, so that a command can tell bad input from a run that raises."""
    with open_store(database_url(db)) as store:
        stored = read_run(store, run_id)
        if stored.state not in (DONE, FAILED):
            raise InputError(f"run {run_id} is {stored.state}, so it has no result to compare with")
        if stored.spec.startswith(PUBLISHED):
            raise InputError(f"run {run_id} of {stored.spec} was imported, and cannot be replayed")
        catalogue = Catalogue(plugins)
        require_code(f"run {run_id}", stored.code, catalogue, may_differ=stored.state == FAILED)
        catalogue.parse(stored.spec)
        case = load_case(store, catalogue.kinds, stored.case_id)
    return partial(_replay, stored, case, catalogue)


def _replay(stored: StoredRun, case: Case, catalogue: Catalogue) -> dict[str, Any]:
    again = run_again(stored, case, catalogue)
    differences = differing_parts(stored, again, case.kind)
    stored_value = stored.result.value if stored.result else None
    are_savings = case.kind.value_name == "savings"
    return {
        "same": not differences,
        "differences": differences,
        "repeatable": not is_timed(stored, catalogue),
        "algorithm": stored.spec,
        "seed": stored.seed,
        "stored_value": stored_value,
        "replayed_value": again.value,
        "stored_savings": stored_value if are_savings else None,
        "replayed_savings": again.value if are_savings else None,
        "stored_cpu": stored.provenance.cpu,
        "replayed_cpu": cpu_path(),
        "environment_differences": differences_from_here(stored.notes.environment or {}),
    }


def is_timed(stored: StoredRun, catalogue: Catalogue) -> bool:
    """Whether the run has a budget in seconds, so that no other can be expected to equal it."""
    return catalogue.parse(stored.spec).search_parameter("budget_seconds") is not None


def run_again(stored: StoredRun, case: Case, catalogue: Catalogue) -> Result:
    """The result of the same algorithm and seed on the case, made in this process."""
    with redirect_stdout(sys.stderr):  # a plug-in may print, and standard output is for results
        return catalogue.parse(stored.spec).run(case, stored.seed)


def differing_parts(stored: StoredRun, again: Result, kind: Kind) -> list[str]:
    """The parts in which a new result differs from the stored one, in the kind's own words."""
    if not stored.result:
        return ["state"]
    parts = [part for part in _PARTS if getattr(again, part) != getattr(stored.result, part)]
    stored_trace = stored.result.trace, stored.provenance.version
    if "trace" in parts and is_same_trace(*stored_trace, again.trace, __version__):
        parts.remove("trace")
    names = {"value": kind.value_name, "solution": kind.solution_name}
    return [names.get(part, part) for part in parts]


def require_code(
    who: str, code: RequiredCode, catalogue: Catalogue, *, may_differ: bool = False
) -> None:
    """Raise InputError unless the catalogue has the code, perhaps at other revisions."""
    needs = (
        (code.family, code.revision, catalogue.revisions),
        (code.kind, code.kind_revision, catalogue.kind_revisions),
    )
    for name, revision, at_hand in needs:
        if at_hand.get(name) == revision or catalogue.has_file_hash(name, revision):
            continue
        if name in at_hand and may_differ:
            notices.warning("%s has changed since %s failed, and runs as it is now", name, who)
            continue
        if name in at_hand:
            advice = f"this is revision {at_hand[name]}"
            if any(plugin.found.name == name for plugin in catalogue.plugins):
                advice += f". `twoheads revisions {name}@{revision} -o DIR` writes the other out"
        elif name in catalogue.kinds:  # a built-in suite, without its package
            advice = suites.extra_advice(name)
        else:
            advice = "give it with --plugin"
        raise InputError(f"{who} needs revision {revision} of {name}; {advice}")
