"""How long a campaign has yet to go: the work that is left, over the speed at which it is done.

Work is counted in seconds of one process. A count of runs would mislead, since quick runs finish
first, and one algorithm's may take a thousand times as long as another's.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, ScalarSelect, and_, case, func, select

from twoheads_store.clock import NOW
from twoheads_store.grid import IS_COMPUTED, Campaign, has_seed, in_grid_of
from twoheads_store.progress import RATE_SECONDS, look_back_limit
from twoheads_store.tables import (
    DONE,
    FAILED,
    RUNNING,
    campaign_algorithms,
    campaign_cases,
    runs,
    tasks,
)

_BOOKKEEPING_SECONDS = 3e-4
"""What a run costs beyond its own time."""
_SAMPLED_CELLS = 1_000
_TIMED_RUNS = 20
_ENOUGH_ALGORITHMS = 20
"""This many timed algorithms speak for those that are yet to be timed, as in a sweep."""

_case = campaign_cases.c
_algorithm = campaign_algorithms.c


class _Cell(NamedTuple):
    """A cell that has open runs."""

    open_runs: int
    has_begun: bool
    """Whether any of its runs has ended, well or badly."""
    seconds: float | None
    """The mean time of some of its done runs."""
    algorithm_seconds: float | None
    """The mean time of some of its algorithm's, on any of the campaign's cases."""


_Key = tuple[int, int]
"""The ids of a cell's case and algorithm."""


def read_seconds_left(connection: Connection, campaign: Campaign, open_runs: int) -> float | None:
    """An estimate, or None while too little has been timed to make one."""
    cells = _sample_cells(connection, campaign, open_runs)
    ages = _ages_of_tasks(connection, campaign)
    lengths = _run_lengths(connection, campaign, cells, ages)
    if not lengths:
        return None
    sampled_runs = sum(cell.open_runs for cell in cells.values())
    sampled_work = sum(cell.open_runs * lengths[key] for key, cell in cells.items())
    work = sampled_work * open_runs / sampled_runs
    # A task may be older than its present run, whose forerunners are counted as done.
    under_way = [min(age, lengths.get(key, age)) for key in ages for age in ages[key]]
    speed = _speed(connection, campaign, under_way)
    if not speed:
        return None
    # However many processes there are, each cell's last run takes as long as it takes.
    last_runs = []
    for key, cell in cells.items():
        its_ages = ages.get(key, [])
        last_runs.append(lengths[key] - (min(its_ages) if len(its_ages) >= cell.open_runs else 0))
    return max((work - sum(under_way)) / speed, *last_runs, 0.0)


def _sample_cells(connection: Connection, campaign: Campaign, open_runs: int) -> dict[_Key, _Cell]:
    """The cells with open runs: all of them, or about a thousand from all over a larger grid."""
    cases, algorithms = (
        connection.scalars(select(func.count()).where(table.campaign_id == campaign.id)).one()
        for table in (_case, _algorithm)
    )
    seeds = campaign.size // (cases * algorithms)
    stride = max(1, math.ceil(min(open_runs, cases * algorithms) / _SAMPLED_CELLS))
    while math.gcd(stride, algorithms) > 1:  # or some algorithms would never be met
        stride += 1
    in_cell = select(func.count()).where(
        runs.c.algorithm_id == _algorithm.algorithm_id,
        runs.c.case_id == _case.case_id,
        has_seed(campaign),
    )
    # A run that failed by losing its workers stays on its campaign's turn.
    lost = in_cell.where(runs.c.state == FAILED, runs.c.campaign_id == campaign.id)
    ended = in_cell.where(_on_no_turn(DONE, FAILED)).scalar_subquery() + lost.scalar_subquery()
    sample = (
        select(_case.case_id, _algorithm.algorithm_id, ended.label("ended"))
        .join_from(campaign_algorithms, campaign_cases, _case.campaign_id == campaign.id)
        .where(_algorithm.campaign_id == campaign.id, IS_COMPUTED)
        .where((_case.position * algorithms + _algorithm.position) % stride == 0)
        .cte("sample")
        .prefix_with("MATERIALIZED")  # so that each cell is counted once
    )
    its_cases = select(_case.case_id).filter_by(campaign_id=campaign.id)
    its_algorithm = runs.c.algorithm_id == sample.c.algorithm_id
    timed = select(
        *sample.c,
        _mean_seconds(its_algorithm, runs.c.case_id == sample.c.case_id),
        # Adding 0 keeps SQLite from trying each of the cases in turn.
        _mean_seconds(its_algorithm, (runs.c.case_id + 0).in_(its_cases)),
    )
    rows = connection.execute(timed.where(sample.c.ended < seeds))
    return {
        (case_id, algorithm_id): _Cell(seeds - ended, ended > 0, *means)
        for case_id, algorithm_id, ended, *means in rows
    }


def _on_no_turn(*states: str) -> ColumnElement[bool]:
    """Runs that have ended. Saying that they are on no turn opens the index runs_to_dispatch."""
    return and_(runs.c.state.in_(states), runs.c.campaign_id.is_(None))


def _mean_seconds(*conditions: ColumnElement[bool]) -> ScalarSelect[Any]:
    """The mean time of a few done runs, of the latest cases since those often grow."""
    few = (
        select(runs.c.seconds)
        .where(_on_no_turn(DONE), *conditions)
        # By the index's earlier columns too, or PostgreSQL sorts all of the algorithm's runs.
        .order_by(*(each.desc() for each in runs.c["campaign_id", "algorithm_id", "case_id"]))
        .limit(_TIMED_RUNS)
        .correlate_except(runs)
        .subquery()
    )
    return select(func.avg(few.c.seconds)).scalar_subquery()


def _ages_of_tasks(connection: Connection, campaign: Campaign) -> dict[_Key, list[float]]:
    """For each cell, the seconds since each of its tasks was claimed."""
    holding = select(runs.c.task_id).where(runs.c.state == RUNNING, in_grid_of(campaign))
    claimed = select(tasks.c.case_id, tasks.c.algorithm_id, NOW - tasks.c.claimed_at)
    # A task that an older twoheads left has no such moment.
    claimed = claimed.where(tasks.c.id.in_(holding), tasks.c.claimed_at.is_not(None))
    ages = defaultdict(list)
    for case_id, algorithm_id, age in connection.execute(claimed):
        ages[case_id, algorithm_id].append(max(0.0, age))
    return dict(ages)


def _run_lengths(
    connection: Connection,
    campaign: Campaign,
    cells: dict[_Key, _Cell],
    ages: dict[_Key, list[float]],
) -> dict[_Key, float] | None:
    """The expected seconds of a run in each cell. None if nothing tells those of some cell."""
    untimed = [cell for cell in cells.values() if cell.algorithm_seconds is None]
    usual = 0.0
    if untimed:
        lately = select(func.avg(runs.c.seconds), func.count(runs.c.algorithm_id.distinct()))
        since = look_back_limit(connection, campaign)
        lately = lately.where(_done_since(campaign, since))
        usual, timed_algorithms = connection.execute(lately).one()
        have_only_failed = all(cell.has_begun for cell in untimed)
        if usual is None or not (have_only_failed or timed_algorithms >= _ENOUGH_ALGORITHMS):
            return None
    lengths = {}
    for key, cell in cells.items():
        seconds = cell.seconds
        if seconds is None:
            guess = usual if cell.algorithm_seconds is None else cell.algorithm_seconds
            age = max(ages.get(key, [0.0]))
            seconds = guess if age <= guess else 2 * age  # it has outlasted the guess: say half way
        lengths[key] = seconds + _BOOKKEEPING_SECONDS
    return lengths


def _speed(connection: Connection, campaign: Campaign, under_way: Sequence[float]) -> float:
    """The seconds of work that the campaign has lately got each second.

    `under_way` is the time so far of each run that is being made.
    """
    now = connection.scalars(select(NOW)).one()
    since = max(now - RATE_SECONDS, look_back_limit(connection, campaign))
    began = runs.c.finished_at - runs.c.seconds
    within = case((began < since, runs.c.finished_at - since), else_=runs.c.seconds)
    lately = select(func.sum(within + _BOOKKEEPING_SECONDS), func.min(began))
    done, first_began = connection.execute(lately.where(_done_since(campaign, since))).one()
    work = (done or 0) + sum(min(seconds, now - since) for seconds in under_way)
    # The time before the first worker came, as from a batch scheduler's queue, does not count.
    busy_seconds = min(now - since, max([now - (first_began or now), *under_way]))
    return float(work / busy_seconds) if busy_seconds > 0 else 0.0


def _done_since(campaign: Campaign, moment: float) -> ColumnElement[bool]:
    # A failed run has no seconds. Naming the state instead would lead to the wrong index.
    return and_(runs.c.finished_at > moment, runs.c.seconds.is_not(None), in_grid_of(campaign))
