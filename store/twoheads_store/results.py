"""Reading what a campaign found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Boolean, Connection, case, func, select, text

from twoheads_core.algorithms.family import Result
from twoheads_core.arrays import Bools, Floats
from twoheads_core.bids import MILLION
from twoheads_core.errors import InputError
from twoheads_store.database import Store
from twoheads_store.grid import Campaign, find_campaign, grid_of
from twoheads_store.tables import (
    DONE,
    FAILED,
    algorithms,
    campaign_algorithms,
    campaign_cases,
    campaign_seeds,
    cases,
    details,
    runs,
)
from twoheads_store.tasks import Provenance

_CHUNK = 20_000


@dataclass(frozen=True)
class CaseInfo:
    name: str
    drivers: int
    passengers: int
    bids: int
    optimum: float | None
    bound: float | None
    proved: bool


@dataclass(frozen=True)
class AlgorithmInfo:
    label: str
    family: str
    revision: str
    strategies: tuple[int, ...]
    parameters: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Cell:
    """One algorithm on one case. The arrays hold the done runs, by seed."""

    savings: Floats
    feasible: Bools
    best_generation: Floats
    seconds: Floats
    failed: int
    missing: int


@dataclass(frozen=True)
class Results:
    name: str
    settings: Mapping[str, Any]
    cases: Sequence[CaseInfo]
    algorithms: Sequence[AlgorithmInfo]
    seeds: int
    cells: Mapping[tuple[str, str], Cell]
    """By case name and algorithm label."""


@dataclass(frozen=True)
class History:
    """How one done run went."""

    case: str
    algorithm: str
    seed: int
    evaluations: int
    trace: list[list[int]]
    learned: Mapping[str, Any]


@dataclass(frozen=True)
class StoredRun:
    case_id: int
    family: str
    revision: str
    spec: str
    seed: int
    result: Result
    provenance: Provenance


def read_results(store: Store, name: str) -> Results:
    with store.reading() as connection:
        campaign = find_campaign(connection, name)
        its_cases, its_algorithms = _cases(connection, campaign), _algorithms(connection, campaign)
        finished = _finished_runs(connection, campaign, len(its_algorithms))
    keys = [(case.name, algorithm.label) for case in its_cases for algorithm in its_algorithms]
    seeds = campaign.size // len(keys)
    parts = np.split(finished, np.searchsorted(finished[:, 0], np.arange(1, len(keys))))
    cells = {key: _cell(part, seeds) for key, part in zip(keys, parts, strict=True)}
    return Results(name, campaign.settings, its_cases, its_algorithms, seeds, cells)


def _cases(connection: Connection, campaign: Campaign) -> list[CaseInfo]:
    rows = connection.execute(
        select(
            campaign_cases.c.name,
            *cases.c["drivers", "passengers", "bids", "optimum", "bound", "proved"],
        )
        .join_from(campaign_cases, cases)
        .where(campaign_cases.c.campaign_id == campaign.id)
        .order_by(campaign_cases.c.position)
    )
    return [
        CaseInfo(name, drivers, passengers, bids, _units(optimum), _units(bound), proved)
        for name, drivers, passengers, bids, optimum, bound, proved in rows
    ]


def _units(millionths: int | None) -> float | None:
    return None if millionths is None else millionths / MILLION


def _algorithms(connection: Connection, campaign: Campaign) -> list[AlgorithmInfo]:
    rows = connection.execute(
        select(
            campaign_algorithms.c.label,
            *algorithms.c["family", "revision", "strategies", "parameters"],
        )
        .join_from(campaign_algorithms, algorithms)
        .where(campaign_algorithms.c.campaign_id == campaign.id)
        .order_by(campaign_algorithms.c.position)
    )
    return [
        AlgorithmInfo(row.label, row.family, row.revision, tuple(row.strategies), row.parameters)
        for row in rows
    ]


def _finished_runs(connection: Connection, campaign: Campaign, algorithm_count: int) -> Floats:
    """Rows of cell, seed, feasible (-1 if failed), savings, best generation and seconds."""
    query = (
        select(
            campaign_cases.c.position * algorithm_count + campaign_algorithms.c.position,
            runs.c.seed,
            case((runs.c.state == FAILED, -1), (runs.c.feasible, 1), else_=0),
            *(
                func.coalesce(column, 0)
                for column in runs.c["savings", "best_generation", "seconds"]
            ),
        )
        .select_from(grid_of(campaign))
        .where(runs.c.finished_at.is_not(None))
    )
    chunks = connection.execute(query.execution_options(yield_per=_CHUNK)).partitions()
    table = np.concatenate(
        [np.empty((0, 6)), *(np.array(list(map(tuple, c)), np.float64) for c in chunks)]
    )
    return table[np.lexsort((table[:, 1], table[:, 0]))]


def _cell(finished: Floats, seeds: int) -> Cell:
    _, _, feasible, savings, generation, seconds = finished[finished[:, 2] >= 0].T
    failed, missing = len(finished) - len(savings), seeds - len(finished)
    return Cell(savings / MILLION, feasible > 0, generation, seconds, failed, missing)


def read_histories(store: Store, name: str, most_seeds: int) -> list[History]:
    """The done runs of the campaign's lowest seeds."""
    with store.reading() as connection:
        campaign = find_campaign(connection, name)
        seeds = select(campaign_seeds.c.seed).filter_by(campaign_id=campaign.id)
        last = connection.scalars(seeds.order_by(campaign_seeds.c.seed).limit(most_seeds)).all()[-1]
        rows = connection.execute(
            select(
                campaign_cases.c.name,
                campaign_algorithms.c.label,
                *runs.c["seed", "evaluations"],
                *details.c["trace", "learned"],
            )
            .select_from(grid_of(campaign).join(details, details.c.run_id == runs.c.id))
            .where(runs.c.seed <= last)
            .order_by(campaign_cases.c.position, campaign_algorithms.c.position, runs.c.seed)
        )
        return [History(*row) for row in rows]


def read_provenance(store: Store, name: str) -> dict[Provenance, int]:
    """How many runs were made where."""
    columns = details.c["host", "cpu", "version"]
    with store.reading() as connection:
        grid = grid_of(find_campaign(connection, name)).join(details, details.c.run_id == runs.c.id)
        rows = connection.execute(
            select(*columns, func.count()).select_from(grid).group_by(*columns)
        )
        return {Provenance(*row[:3]): row[3] for row in sorted(rows)}


def read_records(store: Store, name: str) -> list[dict[str, Any]]:
    """The campaign's rows of the view run_results."""
    query = text("SELECT * FROM run_results WHERE campaign = :name ORDER BY run_id")
    with store.reading() as connection:
        find_campaign(connection, name)
        rows = connection.execute(query.columns(feasible=Boolean, proved=Boolean), {"name": name})
        return [dict(row) for row in rows.mappings()]


def read_run(store: Store, run_id: int) -> StoredRun:
    query = (
        select(runs, *algorithms.c["family", "revision", "spec"], details)
        .join_from(runs, algorithms, algorithms.c.id == runs.c.algorithm_id)
        .outerjoin(details, details.c.run_id == runs.c.id)
        .where(runs.c.id == run_id)
    )
    with store.reading() as connection:
        run = connection.execute(query).first() if 0 <= run_id < 2**63 else None
    if not run:
        raise InputError(f"there is no run {run_id}; the view run_results lists them")
    if run.state != DONE:
        raise InputError(f"run {run_id} is {run.state}, so it has no result to compare with")
    result = Result(
        run.savings,
        run.feasible,
        tuple(run.winners),
        run.best_generation,
        run.evaluations,
        tuple(map(tuple, run.trace)),
        run.learned,
    )
    where = Provenance(run.host, run.cpu, run.version)
    return StoredRun(run.case_id, run.family, run.revision, run.spec, run.seed, result, where)
