"""The scheduler's side of a task: gather pending runs into tasks, the lowest seeds first.

In that order a campaign's grid fills evenly, so that its unfinished results are a fair sample.
"""

import heapq
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, delete, exists, func, insert, select, update

from twoheads_store.backlogs import IN_TURN, Backlog, Task
from twoheads_store.database import Store
from twoheads_store.failing import give_back
from twoheads_store.plan import describe_seeds
from twoheads_store.prepared import Prepared
from twoheads_store.tables import (
    DONE,
    OPEN,
    PENDING,
    QUEUED,
    algorithms,
    campaign_cases,
    campaign_seeds,
    campaigns,
    cases,
    runs,
    tasks,
)

_TIMED_RUNS = 20
_MOST_COUNTED_SEEDS = 4_000


class CellTiming(NamedTuple):
    """What tells how long a run of one algorithm on one case takes."""

    case_name: str
    variables: int
    parameters: dict[str, Any]
    measured_seconds: float | None
    """The mean of its first runs, once any is done."""
    is_tried: bool
    """Whether any of those has ended, well or badly."""


Sizing = Callable[[Backlog, CellTiming, int], tuple[int, float]]
"""Given also how many of the campaign's seeds come before a task's: how many runs to put in it,
and the seconds of each."""


class _Run(NamedTuple):
    seed: int
    case_id: int
    crashes: int
    failed_on: str | None


_SUBMISSION = select(*campaigns.c["submitted_at", "first_seed", "last_seed"]).filter_by(
    id=bindparam("campaign"), cancelled=False
)
_OF_BACKLOG: dict[str, Any] = {
    "campaign_id": bindparam("campaign"),
    "algorithm_id": bindparam("algorithm"),
}
_NEXT = IN_TURN.with_only_columns(*runs.c[_Run._fields]).filter_by(**_OF_BACKLOG)
_NEXT_RUN = Prepared(_NEXT)
# Adding 0 keeps the database from sorting all the runs of these cases.
_NEXT_RUN_ON_CASES = _NEXT.where((runs.c.case_id + 0).in_(bindparam("cases", expanding=True)))
_others = runs.alias("others")
_ALIKE = (
    select(_others.c.id)
    .filter_by(state=PENDING, case_id=bindparam("case"), crashes=bindparam("lost"), **_OF_BACKLOG)
    .where(_others.c.seed >= bindparam("first"))
    .order_by(_others.c.seed)
    .limit(bindparam("most"))
)
_QUEUE = update(runs).values(state=QUEUED, task_id=bindparam("token")).returning(runs.c.seed)
# Two statements, since PostgreSQL expects no row of IS NOT DISTINCT FROM, and sorts the whole cell.
_QUEUE_RUNS = Prepared(_QUEUE.where(runs.c.id.in_(_ALIKE.filter_by(failed_on=None))))
_QUEUE_RETRIES = Prepared(
    _QUEUE.where(runs.c.id.in_(_ALIKE.filter_by(failed_on=bindparam("avoid_host"))))
)
_NEW_TASK = ("id", "campaign_id", "case_id", "algorithm_id", "title", "seconds", "avoid_host")
_ADD_TASK = Prepared(insert(tasks).values({name: bindparam(name) for name in _NEW_TASK}))
_FIRST_RUNS = (
    select(*runs.c["state", "seconds"])
    .filter_by(case_id=bindparam("case"), algorithm_id=bindparam("algorithm"))
    .order_by(runs.c.seed)
    .limit(_TIMED_RUNS)
    .subquery()
)
_CELL = (
    select(
        campaign_cases.c.name,
        cases.c.variables,
        select(algorithms.c.parameters).filter_by(id=bindparam("algorithm")).scalar_subquery(),
        select(func.avg(_FIRST_RUNS.c.seconds))
        .where(_FIRST_RUNS.c.state == DONE)
        .scalar_subquery(),
        exists().where(_FIRST_RUNS.c.state.not_in(OPEN)),
    )
    .join_from(campaign_cases, cases)
    .where(campaign_cases.c.campaign_id == bindparam("campaign"), cases.c.id == bindparam("case"))
    .limit(1)
)
_SEEDS_BEFORE = Prepared(
    select(func.count()).select_from(
        select(campaign_seeds.c.seed)
        .filter_by(campaign_id=bindparam("campaign"))
        .where(campaign_seeds.c.seed < bindparam("seed"))
        .limit(_MOST_COUNTED_SEEDS)
        .subquery()
    )
)


def make_tasks(
    connection: Connection, backlogs: Sequence[Backlog], sizing: Sizing
) -> Iterator[Task]:
    """Queue the runs of one campaign's backlogs, one task each time that one is asked for."""
    campaign_id = backlogs[0].campaign_id
    # The backlogs were read in an earlier transaction. A cancel or a new submission may have come
    # since, but none can come during this one, because writers take turns.
    campaign = connection.execute(_SUBMISSION, {"campaign": campaign_id}).first()
    if campaign is None or campaign.submitted_at != backlogs[0].submitted_at:
        return

    @cache
    def timing(case_id: int, algorithm_id: int) -> CellTiming:
        keys = {"campaign": campaign_id, "case": case_id, "algorithm": algorithm_id}
        return CellTiming(*connection.execute(_CELL, keys).one())

    @cache
    def seeds_before(seed: int) -> int:
        if campaign.last_seed is not None:  # the seeds have no gaps
            return max(0, int(seed - campaign.first_seed))
        return int(_SEEDS_BEFORE.rows(connection, campaign=campaign_id, seed=seed)[0][0])

    for backlog, run in _in_turn(connection, backlogs):
        cell = timing(run.case_id, backlog.algorithm_id)
        count, seconds = sizing(backlog, cell, seeds_before(run.seed))
        # A run that has lost a worker goes alone, so that it cannot take others down again.
        yield _queue(connection, backlog, run, cell.case_name, 1 if run.crashes else count, seconds)


def _in_turn(connection: Connection, backlogs: Sequence[Backlog]) -> Iterator[tuple[Backlog, _Run]]:
    """The first pending run, by seed, case and algorithm. Queue it before asking for the next."""
    by_algorithm = defaultdict(list)
    for backlog in backlogs:
        by_algorithm[backlog.algorithm_id].append(backlog)
    # An algorithm's next run is no earlier than its place in the heap says. It is looked up only
    # when it comes to the top, since a sweep may have thousands of algorithms.
    heap = [(its[0].first_run, order, its) for order, its in enumerate(by_algorithm.values())]
    heapq.heapify(heap)
    while heap:
        _, order, its = heapq.heappop(heap)
        if found := _next_run(connection, its):
            _, run = found
            place = ((run.seed, run.case_id), order, its)
            if not heap or place < heap[0]:
                yield found
            heapq.heappush(heap, place)


def _next_run(connection: Connection, backlogs: Sequence[Backlog]) -> tuple[Backlog, _Run] | None:
    """The first pending run in these backlogs of one algorithm, beside the one that holds it."""
    keys = {"campaign": backlogs[0].campaign_id, "algorithm": backlogs[0].algorithm_id}
    rows: Sequence[Any] = _NEXT_RUN.rows(connection, **keys)
    if rows and not any(backlog.has_case(_Run(*rows[0]).case_id) for backlog in backlogs):
        # It is on a kind of problem that other workers serve, or none.
        case_ids = [case_id for backlog in backlogs for case_id in backlog.case_ids or ()]
        rows = connection.execute(_NEXT_RUN_ON_CASES, keys | {"cases": case_ids}).all()
    if not rows:
        return None
    run = _Run(*rows[0])
    return next(backlog for backlog in backlogs if backlog.has_case(run.case_id)), run


def _queue(
    connection: Connection, backlog: Backlog, first: _Run, case_name: str, most: int, seconds: float
) -> Task:
    """Make a task of this run and the next of its cell that have the same past failures."""
    token = str(uuid.uuid4())
    queue = _QUEUE_RUNS if first.failed_on is None else _QUEUE_RETRIES
    queued = queue.rows(
        connection,
        token=token,
        campaign=backlog.campaign_id,
        algorithm=backlog.algorithm_id,
        case=first.case_id,
        first=first.seed,
        lost=first.crashes,
        avoid_host=first.failed_on,
        most=most,
    )
    (last_seed,) = max(queued)
    title = [case_name, backlog.label, describe_seeds(len(queued), first.seed, last_seed)]
    task = Task(
        backlog.code, token, backlog.campaign_id, title, seconds * len(queued), first.failed_on
    )
    _ADD_TASK.rows(
        connection, case_id=first.case_id, algorithm_id=backlog.algorithm_id, **task._asdict()
    )
    return task


def withdraw(store: Store) -> None:
    """Take back every task that is not yet claimed."""
    with store.writing() as connection:
        unclaimed = delete(tasks).where(tasks.c.lease_until.is_(None)).returning(tasks.c.id)
        give_back(connection, runs.c.task_id.in_(connection.scalars(unclaimed).all()))
