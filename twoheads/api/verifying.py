"""The API for checking that a campaign's stored runs come out the same again."""

import random
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from twoheads.api.locations import PathLike, database_url
from twoheads.api.replaying import differing_parts, is_timed, require_code, run_again
from twoheads_core.algorithms.result import Result
from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Results
from twoheads_core.catalogue import Catalogue
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.plugins.environment import differences_from_here
from twoheads_core.problems.case import Case
from twoheads_core.problems.optimum import is_proved
from twoheads_core.ranges import check_number
from twoheads_store.frozen_cases import load_case
from twoheads_store.required_code import RequiredCode
from twoheads_store.schema import open_store
from twoheads_store.stored_results import read_results
from twoheads_store.stored_run import StoredRun, read_run
from twoheads_store.time_limits import may_have_timed_out


class _DoneRun(NamedTuple):
    id: int
    seconds: float
    case: CaseInfo
    algorithm: AlgorithmInfo

    @property
    def code(self) -> RequiredCode:
        algorithm = self.algorithm
        return RequiredCode(
            algorithm.family, algorithm.revision, self.case.kind, self.case.kind_revision
        )


def verify(
    name: str,
    *,
    sample: int | None = None,
    db: PathLike | None = None,
    plugins: Iterable[PathLike] = (),
    on_progress: Callable[[int, int], None] | None = None,
) -> dict[str, Any]:
    """Make a campaign's done runs again in this process, and name each that differs.

    Args:
        name: The campaign's name.
        sample: Replay only this many runs, drawn afresh at random on each call.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.
        plugins: The files or modules with its algorithms and benchmarks, beyond those built in.
        on_progress: Called after each run, with the number checked and the number to check.

    Returns:
        A dict of `same`, which is true if no run differs; `done`, the campaign's done runs;
        `checked`, those that were looked at; `timed_out`, those of them that cannot be made
        again, since the clock may have ended them, and whose solution alone was checked; `timed`,
        those among these that have `budget_seconds`; `different`, a record of `run_id`,
        `case_name`, `algorithm`, `seed` and `differences` for each run that differs; and
        `environment_differences`, a sentence for each library whose version is another here.

    Raises:
        InputError: There is no such store or campaign; no run is done; or some run's code is not
            here at its revision. That is found before any run is made.
        ServiceError: The database is out of reach.
    """
    if sample is not None:
        check_number("sample", sample, 1, whole=True)
    with open_store(database_url(db)) as store:
        results = read_results(store, name)
        if only_read := [each.label for each in results.algorithms if each.source != "computed"]:
            notices.warning("left out %s, whose code is not run here", ", ".join(only_read))
        done = _done_runs(results)
        if not done:
            raise InputError(f"campaign {name!r} has no done run to verify")
        chosen = done
        if sample is not None and sample < len(done):
            chosen = [done[index] for index in sorted(random.sample(range(len(done)), sample))]
        catalogue = Catalogue(plugins)
        for code in sorted({run.code for run in chosen}):
            require_code(f"campaign {name!r}", code, catalogue)

        @lru_cache(maxsize=1)  # runs come case by case
        def case_of(case_id: int) -> Case:
            return load_case(store, catalogue.kinds, case_id)

        different = []
        timed_out = 0
        timed = 0
        environment_differences = set()
        for checked, run in enumerate(chosen, 1):
            stored = read_run(store, run.id)
            in_doubt = run.algorithm.family == run.case.solver and may_have_timed_out(
                run.algorithm.parameters, run.seconds, run.case.proved
            )
            has_time_budget = is_timed(stored, catalogue)
            differences = _check(
                stored,
                case_of(stored.case_id),
                catalogue,
                replayable=not (in_doubt or has_time_budget),
            )
            environment_differences.update(differences_from_here(stored.notes.environment or {}))
            if differences is None:
                timed_out += 1
                timed += has_time_budget
            elif differences:
                names = {
                    "run_id": run.id,
                    "case_name": run.case.name,
                    "algorithm": run.algorithm.label,
                }
                different.append(names | {"seed": stored.seed, "differences": differences})
            if on_progress:
                on_progress(checked, len(chosen))
    return {
        "same": not different,
        "done": len(done),
        "checked": len(chosen),
        "timed_out": timed_out,
        "timed": timed,
        "different": different,
        "environment_differences": sorted(environment_differences),
    }


def _done_runs(results: Results) -> list[_DoneRun]:
    """The campaign's done runs, in its order. Those of a case with two names come once."""
    found: dict[int, _DoneRun] = {}
    for case in results.cases:
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True):
            if algorithm.source != "computed":  # its code is not here
                continue
            for run_id, seconds in zip(cell.run_ids.tolist(), cell.seconds.tolist(), strict=True):
                found.setdefault(run_id, _DoneRun(run_id, seconds, case, algorithm))
    return list(found.values())


def _check(
    stored: StoredRun, case: Case, catalogue: Catalogue, *, replayable: bool
) -> list[str] | None:
    """Make a run again, and compare.

    What differs. None for a sound result that depends on the speed of its machine.
    """
    result = stored.result
    assert result
    try:
        if replayable:
            again = run_again(stored, case, catalogue)
            differences = differing_parts(stored, again, case.kind)
            if not (differences and _fell_short_of_proof(again)):
                return differences
        if result.value is None:
            return ["value"] if result.feasible else None
        case.check(result.solution, result.value)
    except Exception as error:  # the stored run ended well, so any error is a difference
        return [f"{type(error).__name__}: {error}"]
    return None


def _fell_short_of_proof(result: Result) -> bool:
    """Whether it is a result of a solver, which ran out of time on this machine."""
    if result.value is None or result.bound is None:
        return False
    return not is_proved(result.value, result.bound)
