"""The runs of an import. Two are the same run if they share their case, algorithm and seed."""

import json
from collections.abc import Iterator
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Row,
    Table,
    Text,
    and_,
    cast,
    delete,
    exists,
    func,
    insert,
    or_,
    select,
    update,
)

from twoheads_core.algorithms.same_trace import is_same_trace
from twoheads_core.errors import InputError
from twoheads_store.grid import seeks_optimum
from twoheads_store.tables import DONE, algorithms, campaign_cases, cases, details, outputs, runs
from twoheads_store.time_limits import has_time_budget, may_have_timed_out
from twoheads_store.transfer.staging import THEIRS

_NUMBERS = ("value", "feasible", "best_generation", "evaluations", "invalid_evaluations")
_DOCUMENTS = ("solution", "trace", "learned")
"""The parts of a result that are JSON. Its time and its host are no part of it."""
_MOST_NAMED = 5

_their_cases = THEIRS[cases]
_their_algorithms = THEIRS[algorithms]
_their_details = THEIRS[details]
_their_runs = (
    select(
        _their_cases.c.our_id.label("case_id"),
        _their_algorithms.c.our_id.label("algorithm_id"),
        *(column for column in THEIRS[runs].c if column.name not in ("case_id", "algorithm_id")),
        _their_cases.c.proved.label("case_is_proved"),
    )
    .join_from(THEIRS[runs], _their_cases, _their_cases.c.id == THEIRS[runs].c.case_id)
    .join(_their_algorithms, _their_algorithms.c.id == THEIRS[runs].c.algorithm_id)
    .subquery("arriving")
)
"""Their runs, with our ids of cases and algorithms. `id` is still theirs."""
_IDENTITY = ("case_id", "algorithm_id", "seed")
_SAME_RUN = and_(*(runs.c[name] == _their_runs.c[name] for name in _IDENTITY))


def refuse_conflicts(connection: Connection) -> None:
    """Raise InputError if the two stores have different results for one run."""
    named: list[str] = []
    count = 0
    for run, parts in _conflicts(connection):
        count += 1
        if count <= _MOST_NAMED:
            case = connection.scalar(select(campaign_cases.c.name).filter_by(case_id=run.case_id))
            named.append(
                f"\n  run {run.id} here and {run.their_id} there, {run.spec} on "
                f"{case or 'a case of no campaign'} with seed {run.seed}: {', '.join(parts)}"
            )
    if count:
        raise InputError(
            f"the two stores have different results for {count:,} of their runs, so nothing was "
            f"imported. `twoheads verify` on each store shows which is right.{''.join(named)}"
        )


def _conflicts(connection: Connection) -> Iterator[tuple[Row[*tuple[Any, ...]], list[str]]]:
    """Each run with two results, and the parts in which they differ."""
    parts: dict[str, tuple[ColumnElement[Any], ColumnElement[Any]]] = {}
    for name in _NUMBERS:
        parts[name] = runs.c[name], _their_runs.c[name]
    for name in _DOCUMENTS:  # as text, since PostgreSQL cannot compare JSON
        parts[name] = cast(details.c[name], Text), cast(_their_details.c[name], Text)
    suspects = (
        select(
            *runs.c["id", "case_id", "seed", "seconds"],
            *algorithms.c["spec", "family", "parameters"],
            *cases.c["solver", "proved"],
            _their_runs.c.id.label("their_id"),
            _their_runs.c.seconds.label("their_seconds"),
            _their_runs.c.case_is_proved,
            details.c.version,
            _their_details.c.version.label("their_version"),
            *(ours.label(name) for name, (ours, _) in parts.items()),
            *(theirs.label(f"their_{name}") for name, (_, theirs) in parts.items()),
        )
        .join_from(_their_runs, runs, _SAME_RUN)
        .join(details, details.c.run_id == runs.c.id)
        .join(_their_details, _their_details.c.run_id == _their_runs.c.id)
        .join(algorithms, algorithms.c.id == runs.c.algorithm_id)
        .join(cases, cases.c.id == runs.c.case_id)
        .where(or_(*(ours.is_distinct_from(theirs) for ours, theirs in parts.values())))
    )
    for run in connection.execute(suspects.execution_options(yield_per=1_000)):
        timed_out = run.family == run.solver and (
            may_have_timed_out(run.parameters, run.seconds, run.proved)
            or may_have_timed_out(run.parameters, run.their_seconds, run.case_is_proved)
        )
        differences = [name for name in parts if _differs(run, name)]
        if differences and not (timed_out or has_time_budget(run.parameters)):
            yield run, differences


def _differs(run: Row[*tuple[Any, ...]], part: str) -> bool:
    ours = getattr(run, part)
    theirs = getattr(run, f"their_{part}")
    if part == "trace":
        return not is_same_trace(
            json.loads(ours), run.version, json.loads(theirs), run.their_version
        )
    if ours != theirs and part in _DOCUMENTS:  # 1 and 1.0 are one number, in two texts
        return bool(json.loads(ours) != json.loads(theirs))
    return bool(ours != theirs)


def merge_runs(connection: Connection) -> tuple[int, int]:
    """Take in their runs. A result beats a failure or an open run; otherwise ours stays.

    Says how many results were added, and how many we held already, those of optima aside.
    """
    theirs_is_done = _their_runs.c.state == DONE
    their_results = select(func.count()).where(theirs_is_done, ~seeks_optimum(_their_runs))
    results = connection.scalars(their_results).one()
    already_held = connection.scalars(their_results.where(_SAME_RUN, runs.c.state == DONE)).one()

    names = [column.name for column in runs.columns if column.name != "id"]
    replaced = select(runs.c.id).where(_SAME_RUN, theirs_is_done, runs.c.state != DONE)
    connection.execute(delete(outputs).where(outputs.c.run_id.in_(replaced)))
    # This clears task_id too, so a worker that holds the run now will find that it has lost it.
    finished = {name: _their_runs.c[name] for name in names if name not in _IDENTITY}
    connection.execute(
        update(runs).where(_SAME_RUN, theirs_is_done, runs.c.state != DONE).values(finished)
    )
    new_runs = select(*_their_runs.c[*names]).where(~exists().where(_SAME_RUN))
    connection.execute(insert(runs).from_select(names, new_runs.order_by(_their_runs.c.id)))

    for table in (details, outputs):
        _add_rows_of_runs(connection, table)
    return results - already_held, already_held


def _add_rows_of_runs(connection: Connection, table: Table) -> None:
    """Copy this table's rows for the runs that we took from them."""
    theirs = THEIRS[table]
    names = [column.name for column in table.columns if column.name != "run_id"]
    rows = (
        select(runs.c.id, *theirs.c[*names])
        .join_from(theirs, _their_runs, _their_runs.c.id == theirs.c.run_id)
        .join(runs, _SAME_RUN & runs.c.finished_at.is_not_distinct_from(_their_runs.c.finished_at))
        .where(~exists().where(table.c.run_id == runs.c.id))
    )
    connection.execute(insert(table).from_select(["run_id", *names], rows))
