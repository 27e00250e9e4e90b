"""The published runs that a campaign names among its algorithms."""

from typing import Any

from sqlalchemy import Connection, Select, and_, select

from twoheads_core.errors import InputError, suggest
from twoheads_core.notices import notices
from twoheads_core.published.published_runs import first_of
from twoheads_store.grid import Campaign
from twoheads_store.tables import (
    algorithms,
    campaign_algorithms,
    campaign_cases,
    cases,
    published_cells,
)


def find_published(connection: Connection, name: str) -> int:
    """The id of the algorithm with published runs that has this name, such as "published:jSO"."""
    rows = select(*algorithms.c["spec", "id"]).join(published_cells).distinct()
    known = {row.spec: int(row.id) for row in connection.execute(rows)}
    if name not in known:
        hint = suggest(name, known) if known else "add them with `twoheads import --format cec`"
        raise InputError(f"the store has no runs of {name}; {hint}")
    return known[name]


def check_published(connection: Connection, campaign: Campaign) -> None:
    """Refuse published runs that are on none of the campaign's cases, and note those they lack."""
    lacking: dict[str, list[str]] = {}
    covered = set()
    for cell in connection.execute(_cells_of(campaign)):
        if cell.checkpoints:
            covered.add(cell.label)
        else:
            lacking.setdefault(cell.label, []).append(cell.name)
    for label in sorted(lacking.keys() - covered):
        its_cases = select(*cases.c["kind", "variables"]).join(published_cells).distinct()
        its_cases = its_cases.filter_by(algorithm_id=find_published(connection, label))
        places = [f"{kind} at size {size}" for kind, size in sorted(connection.execute(its_cases))]
        raise InputError(
            f"{label} has no run on any case of this campaign; its runs are on cases of "
            f"{', '.join(places)}"
        )
    for label, names in lacking.items():
        notices.warning("%s has no runs on %s", label, first_of(names))


def read_recording(connection: Connection, campaign: Campaign) -> dict[tuple[str, str], Any]:
    """The `checkpoints` and `digits` of each published cell with runs, by case name and label."""
    return {
        (cell.name, cell.label): {"checkpoints": tuple(cell.checkpoints), "digits": cell.digits}
        for cell in connection.execute(_cells_of(campaign))
        if cell.checkpoints
    }


def _cells_of(campaign: Campaign) -> Select[*tuple[Any, ...]]:
    """Each pair of a case and a published algorithm, with NULL checkpoints if it has no runs."""
    same_cell = and_(
        published_cells.c.algorithm_id == campaign_algorithms.c.algorithm_id,
        published_cells.c.case_id == campaign_cases.c.case_id,
    )
    return (
        select(campaign_cases.c.name, campaign_algorithms.c.label)
        .add_columns(*published_cells.c["checkpoints", "digits"])
        .join_from(campaign_algorithms, campaign_cases, campaign_cases.c.campaign_id == campaign.id)
        .outerjoin(published_cells, same_cell)
        .where(campaign_algorithms.c.campaign_id == campaign.id)
        .where(campaign_algorithms.c.source == "published")
        .order_by(campaign_algorithms.c.position, campaign_cases.c.position)
    )
