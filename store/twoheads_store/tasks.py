"""A worker's side of a task: claim it, keep its lease, and record what came of it.

Each step first writes to the task's row, which locks it. So of two steps that race, one waits for
the other, and then finds the row as that left it. Once the row is gone, the token is worth nothing:
a repeated message or a late result changes no run.
"""

from collections.abc import Container, Mapping
from dataclasses import dataclass

from sqlalchemy import Connection, Double, bindparam, delete, exists, insert, select, update

from twoheads_core.algorithms.result import Result
from twoheads_core.problems.case import Case, Kind
from twoheads_store import hosts
from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.failing import count_crash, give_back, record_failures
from twoheads_store.optima import note_optimum
from twoheads_store.outcomes import Outcome, RunNotes
from twoheads_store.prepared import Prepared
from twoheads_store.required_code import CODE_COLUMNS, RequiredCode
from twoheads_store.run_notes import save_environments, save_outputs
from twoheads_store.run_seconds import RUN_SECONDS
from twoheads_store.tables import (
    DONE,
    FAILED,
    OPEN,
    RUNNING,
    algorithms,
    campaigns,
    cases,
    details,
    host_failures,
    runs,
    silent_tasks,
    tasks,
)


@dataclass(frozen=True)
class Claim:
    """A task as its worker gets it: what to run, and within which limits."""

    token: str
    code: RequiredCode
    case_id: int
    case_digest: str
    """What to cache a case by. SQLite gives the id of a deleted case to the next."""
    spec: str
    task_seconds: float
    run_seconds: float | None
    """The limit of the task's campaign. Another that shares a run may allow more."""
    failed_on: str | None
    """The host on which its runs have failed before."""
    host_is_failing: bool
    """Whether the last run of this code failed on the host that claims."""
    seeds: Mapping[int, int]
    """The seed of each run, by its id."""


@dataclass(frozen=True)
class Provenance:
    """Where a run was made: the host, the CPU path and the version of twoheads."""

    host: str
    cpu: str
    version: str


_SILENCE_KEPT_SECONDS = 7 * 86_400
_TOKEN = tasks.c.id == bindparam("token")
_HELD = runs.c.task_id == bindparam("token")
_LEASE = update(tasks).where(_TOKEN).values(lease_until=NOW + bindparam("lease", type_=Double))
_RENEW = Prepared(_LEASE)
_TAKE = Prepared(_LEASE.values(claimed_at=NOW, host=bindparam("here"), worker=bindparam("name")))
_HOST_IS_FAILING = exists().where(
    host_failures.c.host == bindparam("here"),
    *(host_failures.c[column.name] == column for column in CODE_COLUMNS),
)
_UNCLAIMED = Prepared(
    select(
        *cases.c["id", "digest"],
        algorithms.c.spec,
        campaigns.c.task_seconds,
        RUN_SECONDS,
        tasks.c.avoid_host,
        _HOST_IS_FAILING,
        *CODE_COLUMNS,
    )
    .join_from(tasks, algorithms, algorithms.c.id == tasks.c.algorithm_id)
    .join(cases, cases.c.id == tasks.c.case_id)
    .join(campaigns, campaigns.c.id == tasks.c.campaign_id)
    .where(_TOKEN, tasks.c.lease_until.is_(None))
    # Of two workers with copies of one message, the second waits here, and then finds a lease.
    .with_for_update(of=tasks)
)
_START = Prepared(
    update(runs)
    .where(_HELD)
    .values(state=RUNNING, attempts=runs.c.attempts + 1)
    .returning(runs.c.seed, runs.c.id)
)
_HELD_RUNS = Prepared(select(runs.c.id).where(_HELD))
_END = Prepared(delete(tasks).where(_TOKEN).returning(tasks.c.id))
_MEASURES = (
    "value",
    "feasible",
    "best_generation",
    "evaluations",
    "invalid_evaluations",
    "seconds",
)
_COMPLETE = Prepared(
    update(runs)
    .where(runs.c.id == bindparam("run_id"))
    .values(state=DONE, task_id=None, campaign_id=None, finished_at=NOW)
    .values({name: bindparam(name) for name in _MEASURES})
)
_ADD_DETAILS = Prepared(insert(details).inline())


def claim(
    store: Store, token: str, codes: Container[RequiredCode], lease: float, host: str, worker: str
) -> Claim | None:
    """Take a task for this worker, and start its lease.

    None if the task is taken or gone, or needs code that is not among `codes`.
    """
    with store.writing() as connection:
        found = _UNCLAIMED.rows(connection, token=token, here=host)
        if not found:
            return None
        case_id, digest, spec, task_seconds, run_seconds, failed_on, failing, *code = found[0]
        if RequiredCode(*code) not in codes:
            return None
        _TAKE.rows(connection, token=token, lease=lease, here=host, name=worker)
        started = _START.rows(connection, token=token)
    return Claim(
        token=token,
        code=RequiredCode(*code),
        case_id=case_id,
        case_digest=digest,
        spec=spec,
        task_seconds=task_seconds,
        run_seconds=run_seconds,
        failed_on=failed_on,
        host_is_failing=bool(failing),
        seeds={run: seed for seed, run in sorted(started)},
    )


def renew(store: Store, token: str, lease: float) -> set[int]:
    """Extend the task's lease, and give the runs that it still holds."""
    with store.writing() as connection:
        _RENEW.rows(connection, token=token, lease=lease)
        return _held(connection, token)


def finish(
    store: Store,
    claim: Claim,
    outcomes: Mapping[int, Outcome],
    where: Provenance,
    notes: Mapping[int, RunNotes] | None = None,
) -> int:
    """Record the outcomes, by run id, and give back the other runs. Says how many counted.

    It is safe to repeat, as a worker must if the connection breaks during the commit.
    """
    with store.writing() as connection:
        # This races with `abandon`. Only one of the two can delete the row, and that one decides.
        if not _END.rows(connection, token=claim.token):
            _forgive_silence(connection, claim)
            return 0
        # A cancel may have taken some of the runs away, and another task may hold them by now.
        held = _held(connection, claim.token)
        results = {}
        failures = {}
        for run, outcome in outcomes.items():
            if run not in held:
                continue
            if isinstance(outcome, Result):
                results[run] = outcome
            else:
                failures[run] = outcome
        notes = notes or {}
        digests = save_environments(store, connection, notes)
        if results:
            _record_results(connection, claim, results, where, digests)
            have_printed = [run for run in results if run in notes and notes[run].output]
            save_outputs(connection, have_printed, notes, digests)
        if failures:
            before = claim.failed_on is not None
            record_failures(
                store, connection, failures, claim.code, where.host, failed_before=before
            )
            for_good = select(runs.c.id).where(runs.c.id.in_(failures), runs.c.state == FAILED)
            save_outputs(connection, connection.scalars(for_good).all(), notes, digests)
        recorded = len(results) + len(failures)
        if recorded < len(held):
            give_back(connection, runs.c.task_id == claim.token)
        return recorded


def _held(connection: Connection, token: str) -> set[int]:
    return {run for (run,) in _HELD_RUNS.rows(connection, token=token)}


def _record_results(
    connection: Connection,
    claim: Claim,
    results: Mapping[int, Result],
    where: Provenance,
    environments: Mapping[int, str],
) -> None:
    rows = [
        {"run_id": run, "environment": environments.get(run), **vars(result), **vars(where)}
        for run, result in results.items()
    ]
    _COMPLETE.for_each(connection, rows)
    _ADD_DETAILS.for_each(connection, rows)
    for result in results.values():
        if result.value is not None and result.bound is not None:
            note_optimum(connection, claim.case_id, claim.spec, result.value, result.bound)
    if claim.host_is_failing:
        hosts.note_success(connection, where.host, claim.code)
    if claim.failed_on is not None and claim.failed_on != where.host:
        hosts.note_completed_elsewhere(connection, claim.failed_on, claim.code, len(results))


def _forgive_silence(connection: Connection, claim: Claim) -> None:
    """A worker that comes back late was asleep or cut off, and so its runs had not killed it."""
    # With no such row, this is a repeat of a finish that did commit, and any crash is a real one.
    if not connection.execute(delete(silent_tasks).filter_by(id=claim.token)).rowcount:
        return
    counted = update(runs).where(runs.c.id.in_(claim.seeds), runs.c.crashes > 0)
    connection.execute(counted.where(runs.c.state.in_(OPEN)).values(crashes=runs.c.crashes - 1))


def abandon(store: Store, token: str, cause: str, *, only_if_expired: bool = False) -> None:
    """Take a task from its lost worker. Its runs go again, unless they have lost too many."""
    # The lease is tested again here, since the worker may have renewed it after the caller looked.
    lost = tasks.c.lease_until < NOW if only_if_expired else tasks.c.lease_until.is_not(None)
    end = delete(tasks).where(tasks.c.id == token, lost).returning(tasks.c.host)
    with store.writing() as connection:
        if task := connection.execute(end).first():
            count_crash(connection, runs.c.task_id == token, cause, task.host, avoid_host=False)
            forgotten = silent_tasks.c.abandoned_at < NOW - _SILENCE_KEPT_SECONDS
            connection.execute(delete(silent_tasks).where(forgotten))
            connection.execute(insert(silent_tasks).values(id=token, abandoned_at=NOW))


def read_frozen_case(store: Store, digest: str) -> bytes:
    """The bytes of the case with this digest."""
    with store.reading() as connection:
        return bytes(connection.scalars(select(cases.c.content).filter_by(digest=digest)).one())


def load_case(store: Store, kinds: Mapping[str, Kind], case_id: int) -> Case:
    """Thaw a stored case.

    The caller has made sure that `kinds` holds the case's kind, at its revision.
    """
    frozen = select(cases.c.kind, cases.c.content).filter_by(id=case_id)
    with store.reading() as connection:
        kind, content = connection.execute(frozen).one()
    return kinds[kind].thaw(f"case {case_id}", content)
