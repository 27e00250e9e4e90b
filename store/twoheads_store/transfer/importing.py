"""Adding another store's campaigns and runs to ours: all of them, or none."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, Table, insert, select, true, update

from twoheads_core.errors import InputError, suggest
from twoheads_store.database import Store
from twoheads_store.optima import merge_optimum
from twoheads_store.revisions import replace_file_hashes
from twoheads_store.submitting import assign_open_runs
from twoheads_store.tables import (
    algorithms,
    campaign_cases,
    campaigns,
    cases,
    parameters,
    published_cells,
)
from twoheads_store.transfer.copying import MEMBERS, RECORDS
from twoheads_store.transfer.merging_runs import merge_runs, refuse_conflicts
from twoheads_store.transfer.staging import THEIRS, stage

_REFERENCES = {
    "case_id": cases,
    "algorithm_id": algorithms,
    "solver_id": algorithms,
    "campaign_id": campaigns,
}
"""The table that a column of this name holds ids of."""


@dataclass(frozen=True)
class Imported:
    """What an import of a store did."""

    campaigns: list[str]
    """The campaigns, under their names in our store, whether new to it or not."""
    added: int
    """How many results were new to us."""
    already_held: int


def import_store(source: Store, store: Store, rename: Mapping[str, str]) -> Imported:
    """Add all that the source holds. `rename` gives some of its campaigns other names here."""
    with store.writing_after(partial(stage, source)) as connection:
        names = _rename_campaigns(connection, rename)
        for table in RECORDS:
            rows = store.insert(table).from_select(*_their_rows(table))
            connection.execute(rows.on_conflict_do_nothing())
        # Either store may know a plug-in by its revision, where the other has its file's hash.
        replace_file_hashes(connection)
        replace_file_hashes(connection, THEIRS[algorithms], THEIRS[cases])
        _add_missing(connection, cases, "digest")
        _add_missing(connection, algorithms, "spec", "revision")
        for table in (parameters, published_cells):
            rows = store.insert(table).from_select(*_their_rows(table))
            connection.execute(rows.on_conflict_do_nothing())
        _add_campaigns(connection)
        refuse_conflicts(connection)
        _merge_optima(connection)
        added, already_held = merge_runs(connection)
        assign_open_runs(connection)
    return Imported(names, added, already_held)


def _rename_campaigns(connection: Connection, rename: Mapping[str, str]) -> list[str]:
    theirs = THEIRS[campaigns]
    rows = connection.execute(select(*theirs.c["id", "name"]).order_by(theirs.c.id)).all()
    old_names = [row.name for row in rows]
    for name in rename:
        if name not in old_names:
            raise InputError(f"there is no campaign {name!r} to rename; {suggest(name, old_names)}")
    names = [rename.get(name, name) for name in old_names]
    for row, name in zip(rows, names, strict=True):
        if names.count(name) > 1:
            raise InputError(f"two of the imported campaigns would be called {name!r}")
        connection.execute(update(theirs).filter_by(id=row.id).values(name=name))
    return names


def _their_rows(
    table: Table, *conditions: ColumnElement[bool]
) -> tuple[list[str], Select[*tuple[Any, ...]]]:
    """The names of the columns but `id`, and their rows with our ids in place of theirs."""
    theirs = THEIRS[table]
    names = [column.name for column in table.columns if column.name != "id"]
    columns: list[ColumnElement[Any]] = []
    for name in names:
        if name in _REFERENCES:
            known = THEIRS[_REFERENCES[name]].alias()
            our_id = select(known.c.our_id).where(known.c.id == theirs.c[name])
            columns.append(our_id.scalar_subquery())
        else:
            columns.append(theirs.c[name])
    # With no WHERE, SQLite would take a following ON CONFLICT for the start of a join.
    return names, select(*columns).where(true(), *conditions).order_by(*theirs.primary_key)


def _add_missing(connection: Connection, table: Table, *identity: str) -> None:
    """Add the rows whose identity is new to us, and note our id of each of their rows."""
    theirs = THEIRS[table]
    same = select(table.c.id).where(*(table.c[name] == theirs.c[name] for name in identity))
    connection.execute(insert(table).from_select(*_their_rows(table, ~same.exists())))
    connection.execute(update(theirs).values(our_id=same.scalar_subquery()))


def _add_campaigns(connection: Connection) -> None:
    """Add the source's campaigns.

    A campaign that we have already, by name and grid, keeps our keys.
    """
    ours = set(connection.scalars(select(campaigns.c.id)))
    _add_missing(connection, campaigns, "name")
    for campaign in connection.execute(select(THEIRS[campaigns])).all():
        for table in MEMBERS:
            names, rows = _their_rows(table, THEIRS[table].c.campaign_id == campaign.id)
            if campaign.our_id not in ours:
                connection.execute(insert(table).from_select(names, rows))
            elif _differ(connection, table, campaign.our_id, rows):
                raise InputError(
                    f"the store already has a campaign {campaign.name!r}, with other "
                    f"{table.name.removeprefix('campaign_')}; import this one under another "
                    "name, with --rename OLD=NEW"
                )


def _differ(
    connection: Connection, table: Table, campaign_id: int, rows: Select[*tuple[Any, ...]]
) -> bool:
    """Whether their members of a campaign are not ours. Order and solvers play no part."""
    kept = [column for column in table.columns if column.name not in ("position", "solver_id")]
    ours = select(*kept).where(table.c.campaign_id == campaign_id)
    their_columns = dict(zip(table.columns, rows.selected_columns, strict=True))
    theirs = rows.order_by(None).with_only_columns(*(their_columns[column] for column in kept))
    differences = ours.except_(theirs), theirs.except_(ours)
    return any(connection.execute(each.limit(1)).first() for each in differences)


def _merge_optima(connection: Connection) -> None:
    """Keep the better value and the tighter bound of each case that both stores hold."""
    theirs = THEIRS[cases]
    found = theirs.c["our_id", "optimum", "bound", "optimum_seconds"]
    pairs = (
        select(cases.c.optimum, *found)
        .join_from(cases, theirs, theirs.c.our_id == cases.c.id)
        .where(cases.c.solver.is_not(None), theirs.c.optimum.is_not(None))
    )
    for ours, case_id, optimum, bound, seconds in connection.execute(pairs).all():
        if not merge_optimum(connection, case_id, optimum, bound, seconds):
            name = connection.scalar(select(campaign_cases.c.name).filter_by(case_id=case_id))
            raise InputError(
                f"the two stores disagree on the optimum of {name or 'a case'}: {ours} "
                f"here and {optimum} there. Nothing was imported"
            )
