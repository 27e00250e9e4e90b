"""`run_seconds`. A run that campaigns share gets the longest limit that any of them allows.

So no campaign's limit fails a run of another. The run that seeks an optimum has its own limit,
`optimum_seconds`, and is spared this one.
"""

import math
from collections.abc import Collection

from sqlalchemy import ColumnElement, Connection, not_, select

from twoheads_store.grid import Campaign, in_grid_of
from twoheads_store.tables import campaigns, runs

RUN_SECONDS = campaigns.c.settings["run_seconds"].as_float()
"""A campaign's limit on the seconds of a run. NULL where there is none."""


def allowed_seconds(connection: Connection, run_ids: Collection[int]) -> dict[int, float]:
    """How long each run may take: the longest `run_seconds` of the live campaigns that want it."""
    if not run_ids:
        return {}
    limits = dict.fromkeys(run_ids, math.inf)
    live = connection.execute(select(campaigns).where(not_(campaigns.c.cancelled))).all()
    if any(_limit(campaign) < math.inf for campaign in live):
        for campaign in sorted(live, key=_limit):
            its_runs = select(runs.c.id).where(runs.c.id.in_(run_ids), in_grid_of(campaign))
            limits.update(dict.fromkeys(connection.scalars(its_runs), _limit(campaign)))
    return limits


def timed_out_sooner_than(campaign: Campaign) -> ColumnElement[bool]:
    """A condition on `runs`: they were given less time than the campaign allows."""
    return runs.c.timed_out_after < _limit(campaign)


def _limit(campaign: Campaign) -> float:
    return float(campaign.settings.get("run_seconds") or math.inf)
