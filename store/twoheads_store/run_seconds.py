"""`run_seconds`. A run that campaigns share gets the longest limit that any of them allows.

So no campaign's limit fails a run of another. The run that seeks an optimum has its own limit,
`optimum_seconds`, and is spared this one.
"""

import math

from sqlalchemy import ColumnElement, exists, not_, select

from twoheads_store.database import Store
from twoheads_store.grid import Campaign, in_grid_of
from twoheads_store.tables import campaigns, runs

RUN_SECONDS = campaigns.c.settings["run_seconds"].as_float()
"""A campaign's limit on the seconds of a run. NULL where there is none."""


def allowed_seconds(store: Store, run_id: int) -> float:
    """How long a run may take: the longest `run_seconds` of the live campaigns that want it."""
    with store.reading() as connection:
        live = connection.execute(select(campaigns).where(not_(campaigns.c.cancelled))).all()
        if all(_limit(campaign) == math.inf for campaign in live):
            return math.inf
        for campaign in sorted(live, key=_limit, reverse=True):
            if connection.scalar(select(exists().where(runs.c.id == run_id, in_grid_of(campaign)))):
                return _limit(campaign)
    return math.inf


def timed_out_sooner_than(campaign: Campaign) -> ColumnElement[bool]:
    """A condition on `runs`: they were given less time than the campaign allows."""
    return runs.c.timed_out_after < _limit(campaign)


def _limit(campaign: Campaign) -> float:
    return float(campaign.settings.get("run_seconds") or math.inf)
