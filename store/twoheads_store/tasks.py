"""Tasks in workers' hands: claiming them, keeping their leases, and recording what came of them.

A task's row says which process holds it. Once the row is gone, its token is worth nothing: a
repeated message or a late result changes no run.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Double, bindparam, delete, exists, insert, select, update

from twoheads_core.algorithms.result import Result
from twoheads_store import hosts
from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.failing import give_back, record_failures
from twoheads_store.optima import note_optimum
from twoheads_store.outcomes import Crash, Timeout
from twoheads_store.prepared import Prepared, among
from twoheads_store.reports import Claim, Progress, Provenance, Sender
from twoheads_store.required_code import RequiredCode
from twoheads_store.run_notes import save_environments, save_outputs
from twoheads_store.run_seconds import RUN_SECONDS, allowed_seconds
from twoheads_store.tables import (
    CODE_COLUMNS,
    DONE,
    FAILED,
    RUNNING,
    algorithms,
    campaigns,
    cases,
    details,
    host_failures,
    runs,
    tasks,
)


@dataclass
class _Task:
    """A task's row, with what its runs need."""

    code: RequiredCode
    seeds: dict[int, int]
    """The seed of each run that it holds, by the run's id."""
    token: str
    is_claimed: bool
    process: str | None
    case_id: int
    case_digest: str
    spec: str
    task_seconds: float
    run_seconds: float | None
    """The limit of its campaign. Another that shares a run may allow more."""
    failed_on: str | None
    """The host on which its runs have failed before."""
    host_is_failing: bool
    """Whether the last run of this code failed on the host that holds it."""


_TASKS = Prepared(
    select(
        *CODE_COLUMNS,
        tasks.c.id,
        tasks.c.lease_until.is_not(None),
        tasks.c.process,
        *cases.c["id", "digest"],
        algorithms.c.spec,
        campaigns.c.task_seconds,
        RUN_SECONDS,
        tasks.c.avoid_host,
        exists().where(
            host_failures.c.host == tasks.c.host,
            *(host_failures.c[column.name] == column for column in CODE_COLUMNS),
        ),
    )
    .join_from(tasks, algorithms, algorithms.c.id == tasks.c.algorithm_id)
    .join(cases, cases.c.id == tasks.c.case_id)
    .join(campaigns, campaigns.c.id == tasks.c.campaign_id)
    .where(among(tasks.c.id, "tokens"))
)
_HELD = among(runs.c.task_id, "tokens")
_HELD_RUNS = Prepared(select(*runs.c["seed", "id", "task_id"]).where(_HELD))
_LEASE = update(tasks).values(lease_until=NOW + bindparam("lease", type_=Double))
_RENEW = Prepared(_LEASE.where(among(tasks.c.id, "tokens")))
_TAKE = Prepared(
    _LEASE.where(tasks.c.id == bindparam("token")).values(
        claimed_at=NOW, host=bindparam("here"), worker=bindparam("name"), process=bindparam("by")
    )
)
_START = Prepared(update(runs).where(_HELD).values(state=RUNNING, attempts=runs.c.attempts + 1))
_END = Prepared(delete(tasks).where(among(tasks.c.id, "tokens")))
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


class TaskLedger:
    """Some tasks, within one writing transaction.

    It reads them all at once, and keeps what can wait for `write`, so that a thousand renewals
    take as few statements as one.
    """

    def __init__(self, store: Store, connection: Connection, tokens: Collection[str]) -> None:
        self._store = store
        self._connection = connection
        self._tasks = _read_tasks(connection, list(tokens)) if tokens else {}
        self._claims: list[dict[str, Any]] = []
        self._renewals: dict[float, list[str]] = defaultdict(list)
        self._ended: list[_Task] = []
        self._results: list[dict[str, Any]] = []

    def claim(self, token: str, sender: Sender, lease: float) -> Claim | None:
        """Give the task to the sender. None if it is gone, or another's."""
        task = self._tasks.get(token)
        if task is None:
            return None
        if not task.is_claimed:
            task.is_claimed = True
            task.process = sender.id
            holder = {"here": sender.where.host, "name": sender.worker, "by": sender.id}
            self._claims.append({"token": token, "lease": lease, **holder})
        elif task.process == sender.id:  # our first answer was lost
            self._renewals[lease].append(token)
        else:
            return None
        limits = allowed_seconds(self._connection, list(task.seeds)) if task.run_seconds else {}
        return Claim(
            token, task.code, task.case_digest, task.spec, task.task_seconds, limits, task.seeds
        )

    def is_held_by(self, token: str, sender: Sender) -> bool:
        """Whether the task is the sender's own."""
        return token in self._tasks and self._tasks[token].process == sender.id

    def take_back_unclaimed(self, token: str) -> None:
        """End the task if nobody has it: a worker took its message, and gave up on the claim."""
        if token in self._tasks and not self._tasks[token].is_claimed:
            self._ended.append(self._tasks.pop(token))

    def advance(self, progress: Progress, sender: Sender, lease: float) -> list[int] | None:
        """Record progress on a task that the sender holds.

        Gives the runs that it still holds, or None if it has ended.
        """
        task = self._tasks[progress.token]
        if progress.outcomes:
            self._record(task, progress, sender.where)
        if progress.ended:
            self._ended.append(self._tasks.pop(task.token))
            return None
        self._renewals[lease].append(task.token)
        return list(task.seeds)

    def write(self) -> None:
        """Write the results, claims, renewals and ends."""
        connection = self._connection
        if self._results:
            _COMPLETE.for_each(connection, self._results)
            _ADD_DETAILS.for_each(connection, self._results)
        if self._claims:
            _TAKE.for_each(connection, self._claims)
            _START.rows(connection, tokens=[claim["token"] for claim in self._claims])
        for lease, tokens in self._renewals.items():
            _RENEW.rows(connection, tokens=tokens, lease=lease)
        if self._ended:
            _END.rows(connection, tokens=[task.token for task in self._ended])
        if unfinished := [task.token for task in self._ended if task.seeds]:
            give_back(connection, runs.c.task_id.in_(unfinished))

    def _record(self, task: _Task, progress: Progress, where: Provenance) -> None:
        results = {}
        failures = {}
        for run, outcome in progress.outcomes.items():
            # A run is no longer held once it is recorded, or once a cancel has taken it away.
            if task.seeds.pop(run, None) is None:
                continue
            if isinstance(outcome, Result):
                results[run] = outcome
            else:
                failures[run] = outcome
        notes = progress.notes
        environments = save_environments(self._store, self._connection, notes)
        if results:
            self._record_results(task, results, where, environments)
        ended = [run for run in results if run in notes and notes[run].output]
        if failures:
            ended += self._record_failures(task, failures, where.host)
        save_outputs(self._connection, ended, notes, environments)

    def _record_results(
        self,
        task: _Task,
        results: Mapping[int, Result],
        where: Provenance,
        environments: Mapping[int, str],
    ) -> None:
        connection = self._connection
        for run, result in results.items():
            row = {"run_id": run, "environment": environments.get(run)}
            self._results.append({**row, **vars(result), **vars(where)})
            if result.value is not None and result.bound is not None:
                note_optimum(connection, task.case_id, task.spec, result.value, result.bound)
        if task.host_is_failing:
            hosts.note_success(connection, where.host, task.code)
        if task.failed_on is not None and task.failed_on != where.host:
            hosts.note_completed_elsewhere(connection, task.failed_on, task.code, len(results))

    def _record_failures(
        self, task: _Task, failures: Mapping[int, str | Crash | Timeout], host: str
    ) -> list[int]:
        """Record them, and give the runs that will not be tried again."""
        connection = self._connection
        before = task.failed_on is not None
        record_failures(self._store, connection, failures, task.code, host, failed_before=before)
        for_good = select(runs.c.id).where(runs.c.id.in_(failures), runs.c.state == FAILED)
        return list(connection.scalars(for_good))


def _read_tasks(connection: Connection, tokens: list[str]) -> dict[str, _Task]:
    found = {}
    for family, revision, kind, kind_revision, *rest in _TASKS.rows(connection, tokens=tokens):
        task = _Task(RequiredCode(family, revision, kind, kind_revision), {}, *rest)
        found[task.token] = task
    for seed, run, token in sorted(_HELD_RUNS.rows(connection, tokens=list(found))):
        found[token].seeds[run] = seed
    return found
