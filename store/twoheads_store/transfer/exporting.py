"""One campaign, as a store of its own. Ids stay as they are, so `replay` takes the same ones."""

from pathlib import Path

from sqlalchemy import ColumnElement, Table, select, union

from twoheads_store.database import Store
from twoheads_store.grid import Campaign, algorithms_of, find_campaign, kept_by
from twoheads_store.revisions import is_named_by
from twoheads_store.schema import open_store
from twoheads_store.submitting import assign_open_runs
from twoheads_store.tables import (
    algorithms,
    campaign_cases,
    campaigns,
    cases,
    details,
    environments,
    outputs,
    parameters,
    published_cells,
    runs,
)
from twoheads_store.transfer.copying import MEMBERS, PORTABLE, REVISIONS, copy_rows, portable_rows


def export_campaign(store: Store, name: str, file: Path) -> None:
    """Write one snapshot into a new file. Nothing that works on `store` has to wait for it."""
    with open_store(str(file), create=True) as exported:
        exported.close()  # SQLite leaves its write-ahead log only on the one open connection
        with exported.reporting(), exported.engine.connect() as connection:
            # With no log beside it, the file is whole, and opens in a read-only folder.
            connection.exec_driver_sql("PRAGMA journal_mode = DELETE")
        with store.reading() as source, exported.writing(checkpoint=True) as target:
            its_rows = _rows_of(find_campaign(source, name))
            for table in PORTABLE:
                copy_rows(source, portable_rows(table).where(its_rows[table]), target, table)
            assign_open_runs(target)


def _rows_of(campaign: Campaign) -> dict[Table, ColumnElement[bool]]:
    case_ids = select(campaign_cases.c.case_id).filter_by(campaign_id=campaign.id)
    algorithm_ids = algorithms_of(campaign.id)
    run_ids = select(runs.c.id).where(kept_by(campaign))
    its_environments = union(
        *(
            select(each.c.environment).where(each.c.run_id.in_(run_ids))
            for each in (details, outputs)
        )
    )
    return {
        cases: cases.c.id.in_(case_ids),
        algorithms: algorithms.c.id.in_(algorithm_ids),
        parameters: parameters.c.algorithm_id.in_(algorithm_ids),
        published_cells: published_cells.c.algorithm_id.in_(algorithm_ids)
        & published_cells.c.case_id.in_(case_ids),
        campaigns: campaigns.c.id == campaign.id,
        **{table: table.c.campaign_id == campaign.id for table in MEMBERS},
        runs: kept_by(campaign),
        details: details.c.run_id.in_(run_ids),
        outputs: outputs.c.run_id.in_(run_ids),
        environments: environments.c.digest.in_(its_environments),
        **{
            table: is_named_by(table, algorithms.c.id.in_(algorithm_ids), cases.c.id.in_(case_ids))
            for table in REVISIONS
        },
    }
