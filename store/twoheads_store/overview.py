"""Campaigns at a glance, cheap enough to read again and again while they run."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from sqlalchemy import Connection, select

from twoheads_core.arrays import Int64s
from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Results
from twoheads_store.database import Store
from twoheads_store.grid import has_open_runs
from twoheads_store.progress import COUNTED, count_all_runs, counts_by_cell
from twoheads_store.status import Status, status_of
from twoheads_store.stored_campaign import StoredCampaign
from twoheads_store.tables import DONE, PENDING, campaigns

_SAMPLED_RUNS = 4_000


@dataclass(frozen=True)
class Submission:
    """A campaign as it was last submitted. While this stays equal, only its runs change."""

    name: str
    submitted_at: float
    cancelled: bool
    busy: bool
    """Whether it has runs of its own to dispatch or to wait for."""


@dataclass(frozen=True, eq=False)
class Overview:
    """A campaign's progress, cell by cell, and a sample of its results."""

    status: Status
    campaign_keys: Mapping[str, Any]
    cases: Sequence[CaseInfo]
    algorithms: Sequence[AlgorithmInfo]
    seeds: int
    counts: Mapping[str, Int64s]
    """For each state but pending: its runs, with a row a case and a column an algorithm."""
    sample: Results | None
    """The results of its lowest seeds, which are made first. None unless they were asked for."""

    @property
    def totals(self) -> Int64s:
        """The runs of each cell. One that is only read from the store has just its done runs."""
        is_computed = [algorithm.source == "computed" for algorithm in self.algorithms]
        return np.where(is_computed, self.seeds, self.counts[DONE])

    @property
    def labels(self) -> list[str]:
        """The labels of its algorithms."""
        return [algorithm.label for algorithm in self.algorithms]


def read_submissions(store: Store) -> list[Submission]:
    """Every campaign of the store: the busy ones first, and then the latest first."""
    with store.reading() as connection:
        rows = connection.execute(select(*campaigns.c["id", "name", "submitted_at", "cancelled"]))
        found = [
            Submission(name, at, cancelled, not cancelled and has_open_runs(connection, number))
            for number, name, at, cancelled in rows.all()
        ]
    return sorted(found, key=lambda each: (not each.busy, -each.submitted_at))


def read_overview(store: Store, name: str, *, with_sample: bool) -> Overview:
    """The overview of one campaign, from one snapshot."""
    with store.reading() as connection:
        campaign = StoredCampaign(connection, name)
        counts = {state: _count(connection, campaign, state) for state in COUNTED}
        totals = Counter({state: int(table.sum()) for state, table in counts.items()})
        totals[PENDING] = count_all_runs(connection, campaign.row) - totals.total()
        sampled_seeds = max(1, _SAMPLED_RUNS * campaign.seeds // campaign.row.size)
        return Overview(
            status_of(connection, campaign.row, totals),
            campaign.row.settings,
            campaign.cases,
            campaign.algorithms,
            campaign.seeds,
            counts,
            campaign.results(sampled_seeds) if with_sample else None,
        )


def _count(connection: Connection, campaign: StoredCampaign, state: str) -> Int64s:
    rows = connection.execute(counts_by_cell(campaign.row, state)).all()
    cases, algorithms, runs = np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, 3).T
    table = np.zeros((len(campaign.cases), len(campaign.algorithms)), np.int64)
    np.add.at(table, (cases, algorithms), runs)
    return table
