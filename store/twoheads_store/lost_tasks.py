"""Tasks whose worker has died or fallen silent."""

import uuid
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, bindparam, delete, insert, select, update

from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.failing import MAX_CRASHES, count_crash, give_back
from twoheads_store.live_services import remove_service
from twoheads_store.plan import describe_seeds
from twoheads_store.tables import FAILED, OPEN, PENDING, QUEUED, runs, silent_tasks, tasks

_SILENCE_KEPT_SECONDS = 7 * 86_400


def abandon_silent(store: Store, token: str, *, blameless: bool = False) -> None:
    """Take a task from a worker whose lease has expired.

    `blameless` says that more than the worker went down, so that no run is under suspicion.
    """
    # The lease is tested again here, since the worker may have renewed it after the caller looked.
    expired = (tasks.c.id == token) & (tasks.c.lease_until < NOW)
    with store.writing() as connection:
        if blameless:
            _release(connection, expired)
        elif run := _abandon(connection, expired, "the worker fell silent"):
            forgotten = silent_tasks.c.abandoned_at < NOW - _SILENCE_KEPT_SECONDS
            connection.execute(delete(silent_tasks).where(forgotten))
            connection.execute(insert(silent_tasks).values(id=token, abandoned_at=NOW, run_id=run))


def abandon_dead(connection: Connection, token: str, worker: str, cause: str) -> None:
    """Take a task from a worker that has seen the task's process die."""
    _abandon(connection, (tasks.c.id == token) & (tasks.c.worker == worker), cause)


def release_worker(store: Store, worker: str) -> None:
    """Forget a worker that has ended with no way to say so, and give back its runs."""
    with store.writing() as connection:
        _release(connection, tasks.c.worker == worker)
        remove_service(connection, worker)


def forgive_silence(connection: Connection, token: str) -> bool:
    """Take back the crash that was charged for a silent task. Says whether there was one.

    A worker that comes back late was asleep or cut off, and so the run had not killed it.
    """
    silent = delete(silent_tasks).filter_by(id=token).returning(silent_tasks.c.run_id)
    found = connection.execute(silent).first()
    if found:
        charged = update(runs).where(runs.c.id == found.run_id, runs.c.crashes > 0)
        failed_by_it = charged.where(runs.c.state == FAILED, runs.c.crashes >= MAX_CRASHES)
        connection.execute(failed_by_it.values(state=PENDING, finished_at=None, error=None))
        still_open = charged.where(runs.c.state.in_(OPEN))
        connection.execute(still_open.values(crashes=runs.c.crashes - 1))
    return bool(found)


def _release(connection: Connection, which: ColumnElement[bool]) -> None:
    tokens = connection.scalars(delete(tasks).where(which).returning(tasks.c.id)).all()
    give_back(connection, runs.c.task_id.in_(tokens))


def _abandon(connection: Connection, which: ColumnElement[bool], cause: str) -> int | None:
    """End a task, and charge a crash to the run that was in hand. Gives that run's id, if any."""
    task = connection.execute(delete(tasks).where(which).returning(tasks)).first()
    if task is None:
        return None
    its_runs = select(runs.c.id, runs.c.seed).filter_by(task_id=task.id).order_by(runs.c.seed)
    held: list[tuple[int, int]] = [(run, seed) for run, seed in connection.execute(its_runs)]
    if not held:
        return None
    (in_hand, _), *later = held
    count_crash(connection, runs.c.id == in_hand, cause, task.host, avoid_host=False)
    if later:
        give_back(connection, runs.c.task_id == task.id)
        _queue_each_alone(connection, task, later)
    return in_hand


def _queue_each_alone(
    connection: Connection, task: Row[Any], later: Sequence[tuple[int, int]]
) -> None:
    """Make a task of each run, given by its id and seed. A scheduler then sends them.

    Outcomes are reported a moment late, so the run that killed the worker may be among these. In
    one task again, it would kill a worker for each run that comes before it.
    """
    shared = ("campaign_id", "case_id", "algorithm_id", "avoid_host")
    alike = {name: getattr(task, name) for name in shared}
    alike["seconds"] = task.seconds / (len(later) + 1)
    tokens = {run: str(uuid.uuid4()) for run, _ in later}
    rows = [
        {"id": tokens[run], "title": [*task.title[:2], describe_seeds(1, seed, seed)], **alike}
        for run, seed in later
    ]
    connection.execute(insert(tasks), rows)
    queue = update(runs).where(runs.c.id == bindparam("run"))
    queue = queue.values(state=QUEUED, task_id=bindparam("token"))
    connection.execute(queue, [{"run": run, "token": token} for run, token in tokens.items()])
