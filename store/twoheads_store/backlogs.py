"""What the scheduler sees of a store: runs that wait, tasks in flight, and workers."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, literal, literal_column, not_, select

from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.hosts import FailingHost, read_failing_hosts
from twoheads_store.live_services import read_recent_workers
from twoheads_store.required_code import RequiredCode
from twoheads_store.service_facts import Service
from twoheads_store.tables import (
    CODE_COLUMNS,
    PENDING,
    algorithms,
    campaign_algorithms,
    campaign_cases,
    campaigns,
    cases,
    runs,
    tasks,
)


class Backlog(NamedTuple):
    """A live campaign's pending runs of one algorithm, on one kind of problem."""

    campaign_id: int
    submitted_at: float
    task_seconds: float
    algorithm_id: int
    code: RequiredCode
    label: str
    first_run: tuple[int, int]
    """The seed and the case's id of the algorithm's first pending run, on any kind."""
    case_ids: frozenset[int] | None = None
    """The campaign's cases of that kind, where it has other kinds too."""

    def has_case(self, case_id: int) -> bool:
        """Whether this case of the campaign is of the backlog's kind."""
        return self.case_ids is None or case_id in self.case_ids


class Task(NamedTuple):
    """Some runs of one cell, which wait for a worker or are in its hands."""

    code: RequiredCode
    id: str
    campaign_id: int
    title: list[str]
    seconds: float
    avoid_host: str | None = None
    worker: str | None = None
    expired: bool = False
    lease_until: float | None = None

    @property
    def claimed(self) -> bool:
        """Whether a worker has taken it."""
        return self.lease_until is not None


@dataclass(frozen=True)
class Work:
    """All that the scheduler decides on at one tick."""

    backlogs: list[Backlog]
    in_flight: list[Task]
    workers: list[Service]
    failing_hosts: list[FailingHost]
    recent_workers: list[Service]
    """The live ones, and those that may yet return."""


IN_TURN = (
    select(runs.c.seed)
    # Only a literal state lets the database use the partial index runs_in_turn.
    .where(runs.c.state == literal_column(f"'{PENDING}'"))
    .order_by(runs.c.seed, runs.c.case_id)
    .limit(1)
)
"""The first pending run. Once narrowed to a campaign and an algorithm, it is one look-up."""

_WANTED = (
    select(*campaign_algorithms.c["campaign_id", "algorithm_id", "label", "position"])
    .union(
        select(
            *campaign_cases.c["campaign_id", "solver_id"], cases.c.solver, literal(-1)
        ).join_from(campaign_cases, cases)
    )
    .subquery()
)
_FIRST_PENDING = (
    # As a subquery with a limit, this stays one look into the index on PostgreSQL too.
    select(runs.c.case_id)
    .filter_by(state=PENDING, campaign_id=campaigns.c.id, algorithm_id=algorithms.c.id)
    .order_by(runs.c.case_id)
    .limit(1)
)
_LIVE = (
    select(
        *_WANTED.c["campaign_id", "algorithm_id", "label"],
        *campaigns.c["submitted_at", "task_seconds"],
        *algorithms.c["family", "revision"],
    )
    .join_from(campaigns, _WANTED, _WANTED.c.campaign_id == campaigns.c.id)
    .join(algorithms, algorithms.c.id == _WANTED.c.algorithm_id)
    .where(not_(campaigns.c.cancelled))
    .order_by(campaigns.c.id, _WANTED.c.position)
)
_ITS_FIRST = IN_TURN.filter_by(campaign_id=campaigns.c.id, algorithm_id=algorithms.c.id)
_BACKLOGS = _LIVE.add_columns(
    _ITS_FIRST.scalar_subquery().label("seed"),
    _ITS_FIRST.with_only_columns(runs.c.case_id).scalar_subquery().label("case_id"),
).where(_ITS_FIRST.scalar_subquery().is_not(None))
_PENDING_ON_CASES = _LIVE.with_only_columns(algorithms.c.id).where(
    campaigns.c.id == bindparam("campaign"),
    _FIRST_PENDING.where(runs.c.case_id.in_(bindparam("cases", expanding=True)))
    .scalar_subquery()
    .is_not(None),
)
_KINDS = (
    select(campaign_cases.c.campaign_id, *cases.c["id", "kind", "kind_revision"])
    .join_from(campaign_cases, cases)
    .where(campaign_cases.c.campaign_id.in_(bindparam("campaigns", expanding=True)))
)
_IN_FLIGHT = (
    select(
        *CODE_COLUMNS,
        *tasks.c["id", "campaign_id", "title", "seconds", "avoid_host", "worker"],
        func.coalesce(tasks.c.lease_until < NOW, False),
        tasks.c.lease_until,
    )
    .join_from(tasks, algorithms, algorithms.c.id == tasks.c.algorithm_id)
    .join(cases, cases.c.id == tasks.c.case_id)
)


def read_work(store: Store, backlogs: list[Backlog] | None = None) -> Work:
    """Take a snapshot. Giving backlogs that were read lately saves most of its cost."""
    with store.reading() as connection:
        if backlogs is None:
            backlogs = list(_backlogs(connection))
        in_flight = list(_in_flight(connection))
        workers, recent = read_recent_workers(connection)
        failing = read_failing_hosts(connection)
    return Work(backlogs, in_flight, workers, failing, recent)


def _in_flight(connection: Connection) -> Iterator[Task]:
    for family, revision, kind, kind_revision, *rest in connection.execute(_IN_FLIGHT):
        yield Task(RequiredCode(family, revision, kind, kind_revision), *rest)


def _backlogs(connection: Connection) -> Iterator[Backlog]:
    rows = connection.execute(_BACKLOGS).all()
    if not rows:
        return
    listed: dict[int, dict[tuple[str, str], list[int]]] = defaultdict(lambda: defaultdict(list))
    for case in connection.execute(_KINDS, {"campaigns": list({row.campaign_id for row in rows})}):
        listed[case.campaign_id][case.kind, case.kind_revision].append(case.id)

    @cache
    def on_kind(campaign_id: int, kind: tuple[str, str]) -> tuple[frozenset[int], set[int]]:
        """The ids of its cases, and of the algorithms that have pending runs on them."""
        keys = {"campaign": campaign_id, "cases": listed[campaign_id][kind]}
        waiting = set(connection.scalars(_PENDING_ON_CASES, keys))
        return frozenset(listed[campaign_id][kind]), waiting

    for row in rows:
        for kind in listed[row.campaign_id]:
            case_ids = None
            if len(listed[row.campaign_id]) > 1:
                case_ids, waiting = on_kind(row.campaign_id, kind)
                if row.algorithm_id not in waiting:  # or it would be searched at every tick
                    continue
            yield Backlog(
                row.campaign_id,
                row.submitted_at,
                row.task_seconds,
                row.algorithm_id,
                RequiredCode(row.family, row.revision, *kind),
                row.label,
                (row.seed, row.case_id),
                case_ids,
            )
