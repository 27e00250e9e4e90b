"""Adding published runs to a store. They belong to no campaign."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, insert, select

from twoheads_core.errors import InputError, suggest
from twoheads_core.published.published_runs import (
    PUBLISHED,
    PublishedCell,
    PublishedRun,
    published_algorithm,
)
from twoheads_store.database import Store
from twoheads_store.submitting import save_algorithm, save_case
from twoheads_store.tables import DONE, details, published_cells, runs

_NO_MACHINE = {"host": "published", "cpu": "", "version": ""}


@dataclass(frozen=True)
class ImportedRuns:
    """What an import of published runs did."""

    algorithms: list[str]
    """The algorithms, as a campaign names them."""
    added: int
    already_held: int


def add_published(
    store: Store, cells: Sequence[PublishedCell], rename: Mapping[str, str]
) -> ImportedRuns:
    """Add all of these runs or, after an error, none. `rename` gives algorithms other names."""
    by_name = _by_name(cells, rename)
    added = 0
    with store.writing(checkpoint=True) as connection:
        for name, its_cells in by_name.items():
            algorithm_id = save_algorithm(connection, published_algorithm(name))
            added += sum(_add_cell(connection, name, algorithm_id, cell) for cell in its_cells)
    return ImportedRuns(list(by_name), added, sum(len(cell.runs) for cell in cells) - added)


def _by_name(
    cells: Sequence[PublishedCell], rename: Mapping[str, str]
) -> dict[str, list[PublishedCell]]:
    rename = {old.removeprefix(PUBLISHED): new for old, new in rename.items()}
    names = {cell.algorithm for cell in cells}
    for old in rename.keys() - names:
        raise InputError(f"there is no algorithm {old!r} to rename; {suggest(old, names)}")
    by_name = defaultdict(list)
    for cell in cells:
        name = rename.get(cell.algorithm, cell.algorithm).removeprefix(PUBLISHED).strip()
        by_name[PUBLISHED + name].append(cell)
    return dict(by_name)


def _add_cell(connection: Connection, name: str, algorithm_id: int, cell: PublishedCell) -> int:
    """Add the runs of one cell.

    Say how many of its runs were new. Those that the store holds must be the same.
    """
    keys = {"case_id": save_case(connection, cell.case, cell.case.freeze())}
    keys["algorithm_id"] = algorithm_id
    traces = [_trace(run, cell) for run in cell.runs]
    held = connection.scalars(
        select(details.c.trace)
        .join_from(runs, details, details.c.run_id == runs.c.id)
        .where(*(runs.c[key] == value for key, value in keys.items()))
        .order_by(runs.c.seed)
    ).all()
    if any(ours != theirs for ours, theirs in zip(held, traces, strict=False)):
        raise InputError(
            f"{cell.origin}: the store has other runs of {name} on {cell.case.name}, so nothing "
            f"was imported. Give these another name, with --rename OLD=NEW"
        )
    if not held:
        recorded = {"checkpoints": list(cell.checkpoints), "digits": cell.digits}
        connection.execute(insert(published_cells), keys | recorded)
    new = list(enumerate(zip(cell.runs, traces, strict=True), 1))[len(held) :]
    if new:
        rows = [keys | _run_row(seed, run, trace) for seed, (run, trace) in new]
        adding = insert(runs).returning(runs.c.seed, runs.c.id)
        ids = {run.seed: run.id for run in connection.execute(adding, rows)}
        connection.execute(
            insert(details).values(solution=[], learned={}, log=[], **_NO_MACHINE),
            [{"run_id": ids[seed], "trace": trace} for seed, (_, trace) in new],
        )
    return len(new)


def _trace(run: PublishedRun, cell: PublishedCell) -> list[list[float]]:
    """The run's errors as values. Two that differ may be one float once the optimum is added."""
    optimum = cell.case.facts.optimum
    assert optimum is not None
    trace: list[list[float]] = []
    for evaluations, error in run.errors:
        if not trace or optimum + error < trace[-1][1]:
            trace.append([evaluations, optimum + error])
    return trace


def _run_row(seed: int, run: PublishedRun, trace: list[list[float]]) -> dict[str, Any]:
    """A published run as a row of `runs`.

    Files give no time and no generation, so those stay NULL.
    """
    return {
        "seed": seed,
        "state": DONE,
        "attempts": 0,
        "crashes": 0,
        "value": trace[-1][1],
        "feasible": True,
        "evaluations": run.evaluations,
    }
