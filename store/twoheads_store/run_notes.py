"""What is kept beside a run's outcome: what it printed and logged, and its environment."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from sqlalchemy import Connection, Text, bindparam, cast, insert, select

from twoheads_core.plugins.environment import Environment, mixed_versions
from twoheads_store.database import Store
from twoheads_store.grid import Campaign, grid_of
from twoheads_store.outcomes import RunNotes, storable
from twoheads_store.prepared import Prepared
from twoheads_store.tables import (
    campaign_algorithms,
    campaign_cases,
    details,
    environments,
    outputs,
    runs,
)

_KNOWN_ENVIRONMENT = Prepared(select(environments.c.digest).filter_by(digest=bindparam("digest")))
_ADD_OUTPUT = Prepared(insert(outputs).inline())


def save_environments(
    store: Store, connection: Connection, notes: Mapping[int, RunNotes]
) -> dict[int, str]:
    """Keep each environment once, and give its digest for each run that has one."""
    digests: dict[int, str] = {}
    last: Environment | None = None
    digest = ""
    for run, (_, environment) in notes.items():
        if environment is None:
            continue
        if environment != last:  # a task's runs nearly always share one
            last = environment
            digest = _save_environment(store, connection, environment)
        digests[run] = digest
    return digests


def _save_environment(store: Store, connection: Connection, environment: Environment) -> str:
    digest = hashlib.sha256(json.dumps(environment, sort_keys=True).encode()).hexdigest()[:12]
    if not _KNOWN_ENVIRONMENT.rows(connection, digest=digest):
        row = store.insert(environments).values(digest=digest, versions=dict(environment))
        connection.execute(row.on_conflict_do_nothing())
    return digest


def save_outputs(
    connection: Connection,
    ended: Collection[int],
    notes: Mapping[int, RunNotes],
    digests: Mapping[int, str],
) -> None:
    """Keep what these runs printed. Each must be done or failed, and so have no row yet."""
    rows = [
        {"run_id": run, "environment": digests.get(run), "output": storable(notes[run].output)}
        for run in ended
        if run in notes
    ]
    if rows:
        _ADD_OUTPUT.for_each(connection, rows)


def read_logs(connection: Connection, campaign: Campaign) -> Iterator[dict[str, Any]]:
    """A record for each number that the campaign's done runs logged."""
    logged = (
        select(campaign_cases.c.name, campaign_algorithms.c.label, runs.c.seed, details.c.log)
        .select_from(grid_of(campaign).join(details, details.c.run_id == runs.c.id))
        .where(cast(details.c.log, Text) != "[]")
        .order_by(campaign_cases.c.position, campaign_algorithms.c.position, runs.c.seed)
    )
    for case, algorithm, seed, log in connection.execute(logged.execution_options(yield_per=100)):
        run = {"case_name": case, "algorithm": algorithm, "seed": seed}
        for evaluations, name, value in log:
            yield {**run, "evaluations": evaluations, "name": name, "value": value}


def read_logs_of(store: Store, run_ids: Collection[int]) -> Iterator[tuple[int, list[Any]]]:
    """The id and the log of each of these runs, read a few at a time."""
    query = select(details.c.run_id, details.c.log).where(details.c.run_id.in_(run_ids))
    with store.reading() as connection:
        for row in connection.execute(query.execution_options(yield_per=100)):
            yield row.run_id, row.log


def read_mixed_versions(
    connection: Connection, campaign: Campaign
) -> dict[tuple[str, str], dict[str, list[str]]]:
    """The versions of each library, by cell, where a cell's runs had more than one."""
    known = {row.digest: row.versions for row in connection.execute(select(environments))}
    if not mixed_versions(known.values()):  # as in most stores, which saves reading every run
        return {}
    used = (
        select(campaign_cases.c.name, campaign_algorithms.c.label, details.c.environment)
        .select_from(grid_of(campaign).join(details, details.c.run_id == runs.c.id))
        .where(details.c.environment.is_not(None))
        .distinct()
    )
    by_cell = defaultdict(list)
    for case, label, digest in connection.execute(used):
        by_cell[case, label].append(known[digest])
    mixed = {cell: mixed_versions(found) for cell, found in by_cell.items()}
    return {cell: versions for cell, versions in mixed.items() if versions}
