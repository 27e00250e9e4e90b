"""Reading what a campaign found."""

from typing import Any

from sqlalchemy import JSON, Boolean, func, select, text

from twoheads_core.campaign_results import Results
from twoheads_store.database import Store
from twoheads_store.grid import find_campaign, grid_of
from twoheads_store.reports import Provenance
from twoheads_store.stored_campaign import open_campaign
from twoheads_store.tables import (
    details,
    runs,
)


def read_results(store: Store, name: str) -> Results:
    """The measures of all the campaign's runs."""
    with open_campaign(store, name) as campaign:
        return campaign.results()


def read_provenance(store: Store, name: str) -> dict[Provenance, int]:
    """How many runs were made where."""
    columns = details.c["host", "cpu", "version"]
    with store.reading() as connection:
        grid = grid_of(find_campaign(connection, name)).join(details, details.c.run_id == runs.c.id)
        rows = connection.execute(
            select(*columns, func.count()).select_from(grid).group_by(*columns)
        )
        return {Provenance(*row[:3]): row[3] for row in sorted(rows)}


def read_records(store: Store, name: str, *, solutions: bool = False) -> list[dict[str, Any]]:
    """The campaign's rows of the view run_results, perhaps each with its run's solution."""
    types: dict[str, Any] = dict.fromkeys(("feasible", "proved", "maximise", "success"), Boolean)
    columns = "r.*"
    if solutions:
        columns += ", (SELECT solution FROM run_details d WHERE d.run_id = r.run_id) AS solution"
        types["solution"] = JSON
    query = text(f"SELECT {columns} FROM run_results r WHERE campaign = :name ORDER BY run_id")
    with store.reading() as connection:
        find_campaign(connection, name)
        rows = connection.execute(query.columns(**types), {"name": name})
        return [dict(row) for row in rows.mappings()]
