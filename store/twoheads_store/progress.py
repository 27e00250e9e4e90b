"""A campaign's runs by state, and its rate. Both come from indexes, to be quick at any size."""

from collections import Counter

from sqlalchemy import Connection, Select, func, select

from twoheads_store.clock import NOW
from twoheads_store.grid import IS_COMPUTED, Campaign, has_seed, in_grid_of, is_member
from twoheads_store.tables import (
    DONE,
    FAILED,
    PENDING,
    QUEUED,
    RUNNING,
    campaign_algorithms,
    campaign_cases,
    runs,
)

COUNTED = (DONE, QUEUED, RUNNING, FAILED)
"""The states that are counted. The rest of a campaign's runs are pending."""

RATE_SECONDS = 30
_RATE_RUNS = 20_000

_case = campaign_cases.c
_algorithm = campaign_algorithms.c


def counts_by_cell(campaign: Campaign, state: str) -> Select[int, int, int]:
    """Rows of a case's position, an algorithm's, and how many of their runs are in this state.

    Of an algorithm that the campaign does not compute, only done runs count.
    """
    if state == DONE:
        # A done run is on no campaign's turn. Saying so makes each cell's count one range of the
        # index runs_to_dispatch, which is far quicker than reading the runs.
        done = select(func.count()).where(
            runs.c.state == DONE,
            is_member(campaign),
            runs.c.campaign_id.is_(None),
            runs.c.algorithm_id == _algorithm.algorithm_id,
            runs.c.case_id == _case.case_id,
        )
        return (
            select(_case.position, _algorithm.position, done.scalar_subquery().label("runs"))
            .join_from(campaign_algorithms, campaign_cases, _case.campaign_id == campaign.id)
            .where(_algorithm.campaign_id == campaign.id)
        )
    # Few runs are in the other states, so we start from those, in the index's own order.
    cells = (
        select(*runs.c["case_id", "algorithm_id"], func.count().label("runs"))
        .where(runs.c.state == state, has_seed(campaign))
        .group_by(*runs.c["campaign_id", "algorithm_id", "case_id"])
        .subquery()
    )
    return (
        select(_case.position, _algorithm.position, cells.c.runs)
        .join_from(cells, campaign_cases, _case.case_id == cells.c.case_id)
        .join(campaign_algorithms, _algorithm.algorithm_id == cells.c.algorithm_id)
        .where(_case.campaign_id == campaign.id, _algorithm.campaign_id == campaign.id, IS_COMPUTED)
    )


def count_runs(connection: Connection, campaign: Campaign) -> Counter[str]:
    """How many of the campaign's runs are in each state."""
    counts = Counter[str]()
    for state in COUNTED:
        total = func.sum(counts_by_cell(campaign, state).subquery().c.runs)
        counts[state] = int(connection.scalar(select(total)) or 0)
    counts[PENDING] = count_all_runs(connection, campaign) - counts.total()
    return counts


def count_all_runs(connection: Connection, campaign: Campaign) -> int:
    """How many runs it has: all of those that it computes, and the done ones that it only reads."""
    kinds = select(func.count().filter(IS_COMPUTED), func.count())
    computed, named = connection.execute(kinds.where(_algorithm.campaign_id == campaign.id)).one()
    only_read = counts_by_cell(campaign, DONE).where(~IS_COMPUTED).subquery()
    done = connection.scalar(select(func.sum(only_read.c.runs)))
    return int(campaign.size // named * computed + (done or 0))


def read_rate(connection: Connection, campaign: Campaign) -> float | None:
    """The campaign's runs a second over the last 30 s, or for longer if none ended in those."""
    now = connection.scalars(select(NOW)).one()
    earliest = look_back_limit(connection, campaign)
    for since in (max(now - RATE_SECONDS, earliest), earliest):
        lately = select(func.count()).where(runs.c.finished_at > since, in_grid_of(campaign))
        if now > since and (finished := connection.scalar(lately)):
            return float(finished / (now - since))
    return None


def look_back_limit(connection: Connection, campaign: Campaign) -> float:
    """The earliest moment that a rate covers: its submission, or the store's 20,000th last run."""
    finished_at = runs.c.finished_at
    latest = select(finished_at).where(finished_at.is_not(None)).order_by(finished_at.desc())
    horizon = connection.scalar(latest.offset(_RATE_RUNS).limit(1))
    return float(max(campaign.submitted_at, horizon or 0))
