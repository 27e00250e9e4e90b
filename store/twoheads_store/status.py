"""How far campaigns have come, and what holds them up."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Row, func, select

from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.grid import (
    Campaign,
    find_campaign,
    grid_of,
    has_open_runs,
    in_grid_of,
    optima_of,
    wanted_by,
)
from twoheads_store.live_services import read_services
from twoheads_store.obstacles import find_barred_hosts, find_obstacles
from twoheads_store.plan import describe_seeds
from twoheads_store.progress import count_runs, read_rate
from twoheads_store.service_facts import Service
from twoheads_store.tables import (
    CANCELLED,
    DONE,
    FAILED,
    OPEN,
    RUNNING,
    campaign_algorithms,
    campaign_cases,
    cases,
    runs,
    tasks,
)
from twoheads_store.time_left import read_seconds_left

_MOST_CAUSES = 20


@dataclass(frozen=True)
class Failure:
    """The runs that failed for one cause, and the first of them.

    Attributes:
        runs: How many failed for this cause.
        cause: The error, with its traceback if it has one.
        run_id: The first of those runs.
        case: The name of its case.
        algorithm: The label of its algorithm.
        seed: Its seed.
        hosts: The hosts on which those runs failed last.
    """

    runs: int
    cause: str
    run_id: int
    case: str
    algorithm: str
    seed: int
    hosts: tuple[str, ...] = ()


@dataclass(frozen=True)
class UnderWay:
    """The runs that one process of a worker has in hand. It makes them one after another.

    Attributes:
        case: The name of their case.
        algorithm: The label of their algorithm.
        seeds: Their seeds, in words: "seed 2" or "seeds 1-20".
        runs: How many they are.
        host: The worker's machine.
        worker: The worker's name.
        age: The seconds since it claimed them.
    """

    case: str
    algorithm: str
    seeds: str
    runs: int
    host: str
    worker: str
    age: float


@dataclass(frozen=True)
class Status:
    """How far a campaign has come, at one moment.

    Attributes:
        name: The campaign's name.
        state: "running", "waiting" (for a scheduler, a worker or Redis), "cancelled", "failed"
            (it has ended, and some runs failed) or "done".
        total: Its runs: cases × algorithms × seeds. Of published runs and earlier revisions, it
            counts those that the store has. The next six counts add up to this.
        pending: Runs that wait for the scheduler.
        queued: Runs that wait for a worker.
        running: Runs that a worker has claimed.
        done: Runs that have a result.
        failed: Runs that have an error in place of one.
        cancelled: Runs that were still open when the campaign was cancelled.
        optima_missing: Cases whose optimum their solver has yet to seek.
        unproved: The cases whose optimum their solver could not prove in time.
        rate: Runs a second, of late. None before the first, and once the campaign has ended.
        seconds_left: An estimate from the times of its runs so far, while the campaign is running.
            None until a run of each algorithm has been timed.
        workers: The number of processes of each live worker, by its name.
        schedulers: The number of live schedulers.
        obstacles: What holds the campaign up, in words: a missing worker or plug-in, a broker
            that is out of reach, a host that fails its runs.
        failures: The commonest causes of failure, the commonest first.
        under_way: The runs that workers have in hand, the oldest first.
    """

    name: str
    state: str
    total: int
    pending: int
    queued: int
    running: int
    done: int
    failed: int
    cancelled: int
    optima_missing: int
    unproved: tuple[str, ...]
    rate: float | None
    seconds_left: float | None
    workers: dict[str, int]
    schedulers: int
    obstacles: tuple[str, ...]
    failures: tuple[Failure, ...]
    under_way: tuple[UnderWay, ...] = ()

    @property
    def finished(self) -> bool:
        """Whether nothing more will happen unless it is retried or submitted again."""
        return self.state not in ("running", "waiting")


def is_busy(store: Store, name: str) -> bool:
    """Whether the campaign has open runs of its own. If not, it may still wait for shared ones."""
    with store.reading() as connection:
        campaign = find_campaign(connection, name)
        return not campaign.cancelled and has_open_runs(connection, campaign.id)


def read_status(store: Store, name: str) -> Status:
    """How far the campaign has come."""
    with store.reading() as connection:
        campaign = find_campaign(connection, name)
        return status_of(connection, campaign, count_runs(connection, campaign))


def status_of(connection: Connection, campaign: Campaign, counts: Counter[str]) -> Status:
    """The status of a campaign whose runs the caller has counted by state."""
    optima = _optima(connection, campaign)
    failures = _failures(connection, campaign) if counts[FAILED] else []
    failures += [_failed_optimum(run) for run in optima if run.state == FAILED]
    workers = read_services(connection, "worker")
    schedulers = read_services(connection, "scheduler")
    left = sum(counts[state] for state in OPEN)
    if not left and not any(run.state in OPEN for run in optima):
        state = FAILED if failures else DONE
    elif campaign.cancelled:
        state = CANCELLED
    else:
        state = "running" if _serving(workers) and _serving(schedulers) else "waiting"
    live = state in ("running", "waiting")
    obstacles = list(find_obstacles(connection, campaign, workers, schedulers)) if live else []
    obstacles += find_barred_hosts(connection, campaign, workers)
    under_way = _under_way(connection, campaign) if live else []
    rate = read_rate(connection, campaign) if live else None
    if campaign.cancelled:
        counts = Counter({DONE: counts[DONE], FAILED: counts[FAILED], CANCELLED: left})
    return Status(
        name=campaign.name,
        state=state,
        total=counts.total(),
        **{key: counts[key] for key in (*OPEN, DONE, FAILED, CANCELLED)},
        optima_missing=sum(run.optimum is None for run in optima),
        unproved=tuple(run.name for run in optima if run.optimum is not None and not run.proved),
        rate=rate,
        seconds_left=read_seconds_left(connection, campaign, left) if state == "running" else None,
        workers=dict(Counter(worker.name for worker in workers)),
        schedulers=len(schedulers),
        obstacles=tuple(obstacles),
        failures=tuple(failures),
        under_way=tuple(under_way),
    )


def _serving(services: Sequence[Service]) -> bool:
    return any(not service.broker_error for service in services)


def _optima(connection: Connection, campaign: Campaign) -> Sequence[Row[Any]]:
    """Each case that seeks an optimum, beside the run that seeks it."""
    return connection.execute(
        select(
            campaign_cases.c.name,
            *cases.c["solver", "optimum", "proved"],
            *runs.c["id", "state", "error", "failed_on"],
        )
        .select_from(optima_of(campaign))
        .order_by(campaign_cases.c.position)
    ).all()


def _failed_optimum(run: Row[Any]) -> Failure:
    hosts = (run.failed_on,) if run.failed_on else ()
    return Failure(1, run.error, run.id, run.name, run.solver, 0, hosts)


def _failures(connection: Connection, campaign: Campaign) -> list[Failure]:
    first = func.min(runs.c.id)
    its_own = select(runs.c.error).where(runs.c.state == FAILED, in_grid_of(campaign))
    commonest = (
        its_own.add_columns(func.count(), first)
        .group_by(runs.c.error)
        .order_by(func.count().desc(), first)
        .limit(_MOST_CAUSES)
    )
    causes = connection.execute(commonest).all()
    hosts = defaultdict(list)
    places = its_own.add_columns(runs.c.failed_on).where(runs.c.failed_on.is_not(None))
    for cause, host in connection.execute(places.distinct()):
        hosts[cause].append(host)
    names = select(campaign_cases.c.name, campaign_algorithms.c.label, runs.c.seed)
    names = names.select_from(grid_of(campaign)).limit(1)
    failures = []
    for cause, count, run_id in causes:
        case, algorithm, seed = connection.execute(names.where(runs.c.id == run_id)).one()
        its_hosts = tuple(sorted(hosts[cause]))
        failures.append(Failure(count, cause, run_id, case, algorithm, seed, its_hosts))
    return failures


def _under_way(connection: Connection, campaign: Campaign) -> list[UnderWay]:
    """The campaign's claimed runs. Their task may be another's, so its title will not do."""
    case = select(func.min(campaign_cases.c.name)).filter_by(
        campaign_id=campaign.id, case_id=tasks.c.case_id
    )
    label = select(campaign_algorithms.c.label).filter_by(
        campaign_id=campaign.id, algorithm_id=tasks.c.algorithm_id
    )
    solver = select(cases.c.solver).filter_by(id=tasks.c.case_id)
    held = (
        select(
            case.scalar_subquery().label("case"),
            func.coalesce(label.scalar_subquery(), solver.scalar_subquery()).label("algorithm"),
            func.count().label("runs"),
            func.min(runs.c.seed).label("first"),
            func.max(runs.c.seed).label("last"),
            *tasks.c["host", "worker"],
            (NOW - tasks.c.claimed_at).label("age"),
        )
        .join_from(tasks, runs, runs.c.task_id == tasks.c.id)
        .where(tasks.c.claimed_at.is_not(None), runs.c.state == RUNNING, wanted_by(campaign))
        .group_by(tasks.c.id)
        .order_by(tasks.c.claimed_at)
    )
    return [
        UnderWay(
            row.case,
            row.algorithm,
            describe_seeds(row.runs, row.first, row.last),
            row.runs,
            row.host,
            row.worker,
            max(0.0, row.age),
        )
        for row in connection.execute(held)
    ]
