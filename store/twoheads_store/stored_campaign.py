"""The one reader of a campaign's cases, algorithms and runs."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import ColumnElement, Connection, Integer, bindparam, cast, func, select, true

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Cell, History, Results
from twoheads_store.database import Store
from twoheads_store.grid import awaits_runs, find_campaign, grid_of
from twoheads_store.published_rivals import read_recording
from twoheads_store.run_circumstances import read_cells_giving_bools, read_timed_hosts
from twoheads_store.run_notes import read_mixed_versions
from twoheads_store.tables import (
    FAILED,
    OPEN,
    algorithms,
    campaign_algorithms,
    campaign_cases,
    campaign_seeds,
    cases,
    details,
    run_measures,
    runs,
)

_CHUNK = 20_000
_run = run_measures.c
_CELL_ARRAYS: dict[str, tuple[ColumnElement[Any], type]] = {
    "seeds": (_run.seed, np.int64),
    "run_ids": (_run.id, np.int64),
    "feasible": (func.coalesce(_run.feasible, False), np.bool_),
    "success": (cast(_run.success, Integer), np.float64),
    "error": (_run.error_to_optimum, np.float64),
    **{
        name: (_run[name], np.float64)
        for name in (
            "value",
            "gap",
            "best_generation",
            "evaluations",
            "invalid_evaluations",
            "seconds",
        )
    },
}
"""The column and the type of each array of a `Cell`. As a float, NULL becomes NaN."""


class StoredCampaign:
    """A campaign as one transaction sees it. Each part is read when it is asked for.

    Attributes:
        row: Its row of the campaigns table.
    """

    def __init__(self, connection: Connection, name: str) -> None:
        self._connection = connection
        self.row = find_campaign(connection, name)

    @cached_property
    def cases(self) -> list[CaseInfo]:
        """Its cases, in the order of its file."""
        facts = [cases.c[field.name] for field in fields(CaseInfo) if field.name != "name"]
        rows = self._connection.execute(
            select(campaign_cases.c.name, *facts)
            .join_from(campaign_cases, cases)
            .where(campaign_cases.c.campaign_id == self.row.id)
            .order_by(campaign_cases.c.position)
        )
        return [CaseInfo(**row) for row in rows.mappings()]

    @cached_property
    def algorithms(self) -> list[AlgorithmInfo]:
        """Its algorithms, in the order of its file."""
        facts = [
            algorithms.c[each.name] for each in fields(AlgorithmInfo) if each.name in algorithms.c
        ]
        rows = self._connection.execute(
            select(*campaign_algorithms.c["label", "source"], *facts)
            .join_from(campaign_algorithms, algorithms)
            .where(campaign_algorithms.c.campaign_id == self.row.id)
            .order_by(campaign_algorithms.c.position)
        )
        found = [AlgorithmInfo(**row) for row in rows.mappings()]
        return [replace(each, strategies=tuple(each.strategies)) for each in found]

    @property
    def seeds(self) -> int:
        """How many seeds it has."""
        return int(self.row.size // (len(self.cases) * len(self.algorithms)))

    def results(self, most_seeds: int | None = None) -> Results:
        """The measures of its runs: of all, or of those with its lowest seeds."""
        seeds = min(self.seeds, most_seeds or self.seeds)
        keys = [(case.name, each.label) for case, each in product(self.cases, self.algorithms)]
        finished = self._finished_runs(most_seeds)
        parts = np.split(finished, np.searchsorted(finished["cell"], np.arange(1, len(keys))))
        cells = {key: _cell(part, seeds) for key, part in zip(keys, parts, strict=True)}
        published = {algorithm.label for algorithm in self.algorithms if algorithm.published}
        recorded = read_recording(self._connection, self.row) if published else {}
        for key in keys:
            if key[1] in published:  # its runs are all that there will be, whatever our seeds
                cells[key] = replace(cells[key], missing=0, **recorded.get(key, {}))
        for key, hosts in read_timed_hosts(self._connection, self.row, self.algorithms).items():
            cells[key] = replace(cells[key], timed_hosts=hosts)
        for key in read_cells_giving_bools(self._connection, self.row, self.cases):
            cells[key] = replace(cells[key], gave_bool=True)
        row = self.row
        lacks_runs = any(cell.missing for cell in cells.values())
        running = lacks_runs and awaits_runs(self._connection, row)
        return Results(
            row.name,
            row.settings,
            self.cases,
            self.algorithms,
            seeds,
            cells,
            running=running,
            mixed_versions=read_mixed_versions(self._connection, row),
        )

    def histories(
        self,
        most_seeds: int | None = None,
        labels: Collection[str] | None = None,
        *,
        solutions: bool = False,
    ) -> Iterator[History]:
        """Its done runs with their traces, by case, algorithm and seed, read a few at a time.

        Args:
            most_seeds: Only the runs with this many of its lowest seeds.
            labels: Only the runs of these algorithms.
            solutions: Whether to read their solutions too.
        """
        columns = [
            *runs.c["seed", "evaluations"],
            *details.c["trace", "learned"],
            *runs.c["value", "feasible", "id"],
            *([details.c.solution] if solutions else []),
        ]
        # A cell at a time, since the index has its runs in order. All at once would need a sort.
        one_cell = (
            select(*columns)
            .select_from(grid_of(self.row).join(details, details.c.run_id == runs.c.id))
            .where(campaign_cases.c.position == bindparam("case"))
            .where(campaign_algorithms.c.algorithm_id == bindparam("algorithm"))
            .where(self._among_lowest(runs.c.seed, most_seeds))
            .order_by(runs.c.seed)
            .execution_options(yield_per=1_000)
        )
        ids = self._connection.execute(
            select(*campaign_algorithms.c["label", "algorithm_id"])
            .filter_by(campaign_id=self.row.id)
            .where(true() if labels is None else campaign_algorithms.c.label.in_(labels))
            .order_by(campaign_algorithms.c.position)
        ).all()
        for (position, case), (label, algorithm_id) in product(enumerate(self.cases), ids):
            keys = {"case": position, "algorithm": algorithm_id}
            for run in self._connection.execute(one_cell, keys):
                yield History(case.name, label, *run)

    def _finished_runs(self, most_seeds: int | None) -> NDArray[np.void]:
        """A record of each done or failed run, by cell and seed."""
        cell = campaign_cases.c.position * len(self.algorithms) + campaign_algorithms.c.position
        parts = {
            "cell": (cell, np.int64),
            "failed": (_run.state == FAILED, np.bool_),
            **_CELL_ARRAYS,
        }
        record = np.dtype([(name, dtype) for name, (_, dtype) in parts.items()])
        its_algorithms = select(campaign_algorithms.c.algorithm_id).filter_by(
            campaign_id=self.row.id
        )
        query = (
            select(*(column for column, _ in parts.values()))
            .select_from(grid_of(self.row, run_measures))
            # With NOT IN, no index tempts the database to walk the runs of the whole store.
            .where(_run.state.not_in(OPEN), self._among_lowest(_run.seed, most_seeds))
            # The join says this too. Without it, SQLite walks every run on each of the cases.
            .where(_run.algorithm_id.in_(its_algorithms.correlate(None)))
            .execution_options(yield_per=_CHUNK)
        )
        chunks = self._connection.execute(query).partitions()
        arrays = [np.array(list(map(tuple, chunk)), record) for chunk in chunks]
        table = np.concatenate([np.empty(0, record), *arrays])
        return table[np.lexsort((table["seeds"], table["cell"]))]

    def _among_lowest(self, seed: ColumnElement[int], count: int | None) -> ColumnElement[bool]:
        if count is None or count >= self.seeds:
            return true()
        seeds = select(campaign_seeds.c.seed).filter_by(campaign_id=self.row.id)
        is_low = seed.in_(seeds.order_by(campaign_seeds.c.seed).limit(count))
        if not any(algorithm.published for algorithm in self.algorithms):
            return is_low
        is_published = campaign_algorithms.c.source == "published"  # their seeds start at 1
        return (is_published & (seed <= count)) | (~is_published & is_low)


@contextmanager
def open_campaign(store: Store, name: str) -> Iterator[StoredCampaign]:
    """The campaign of this name. Whatever is read within the block comes from one snapshot."""
    with store.reading() as connection:
        yield StoredCampaign(connection, name)


def _cell(finished: NDArray[np.void], seeds: int) -> Cell:
    done = finished[~finished["failed"]]
    arrays: dict[str, Any] = {name: done[name].copy() for name in _CELL_ARRAYS}
    return Cell(failed=len(finished) - len(done), missing=seeds - len(finished), **arrays)
