"""Reading all that a store holds of one run."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, func, select

from twoheads_core.algorithms.result import Result
from twoheads_core.errors import InputError
from twoheads_store.database import Store
from twoheads_store.outcomes import RunNotes
from twoheads_store.reports import Provenance
from twoheads_store.required_code import RequiredCode
from twoheads_store.tables import (
    CODE_COLUMNS,
    DONE,
    algorithms,
    campaign_cases,
    cases,
    details,
    environments,
    outputs,
    runs,
)


@dataclass(frozen=True)
class StoredRun:
    """All that the store holds of one run, in any state."""

    case_id: int
    case_name: str | None
    """Its name in some campaign, if any still has the case."""
    code: RequiredCode
    spec: str
    seed: int
    state: str
    result: Result | None
    """Its result, once it is done."""
    error: str | None
    provenance: Provenance
    """Where it was made, with empty text for what is not known."""
    notes: RunNotes


_RUN = (
    select(
        runs,
        *CODE_COLUMNS,
        algorithms.c.spec,
        *details.c["solution", "trace", "learned", "log", "host", "cpu", "version"],
        outputs.c.output,
        environments.c.versions,
        select(func.min(campaign_cases.c.name))
        .where(campaign_cases.c.case_id == runs.c.case_id)
        .scalar_subquery()
        .label("case_name"),
    )
    .join_from(runs, algorithms, algorithms.c.id == runs.c.algorithm_id)
    .join(cases, cases.c.id == runs.c.case_id)
    .outerjoin(details, details.c.run_id == runs.c.id)
    .outerjoin(outputs, outputs.c.run_id == runs.c.id)
    .outerjoin(
        environments,
        environments.c.digest == func.coalesce(details.c.environment, outputs.c.environment),
    )
)


def read_run(store: Store, run_id: int) -> StoredRun:
    """The run with this id. Raises InputError if there is none."""
    with store.reading() as connection:
        its_row = _RUN.where(runs.c.id == run_id)
        run = connection.execute(its_row).first() if 0 <= run_id < 2**63 else None
    if not run:
        raise InputError(f"there is no run {run_id}; the view run_results lists them")
    return StoredRun(
        case_id=run.case_id,
        case_name=run.case_name,
        code=RequiredCode(run.family, run.revision, run.kind, run.kind_revision),
        spec=run.spec,
        seed=run.seed,
        state=run.state,
        result=_result_of(run) if run.state == DONE else None,
        error=run.error,
        provenance=Provenance(run.host or run.failed_on or "", run.cpu or "", run.version or ""),
        notes=RunNotes(run.output or "", run.versions),
    )


def _result_of(run: Row[*tuple[Any, ...]]) -> Result:
    return Result(
        value=run.value,
        feasible=run.feasible,
        solution=tuple(run.solution),
        best_generation=run.best_generation,
        evaluations=run.evaluations,
        trace=tuple(map(tuple, run.trace)),
        learned=run.learned,
        invalid_evaluations=run.invalid_evaluations,
        log=tuple(map(tuple, run.log)),
        seconds=run.seconds,
    )
