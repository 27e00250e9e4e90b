"""Streaming rows from one database into another. Columns come from the tables' definitions."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import (
    JSON,
    ColumnElement,
    Connection,
    Select,
    Table,
    Text,
    case,
    cast,
    null,
    select,
)

from twoheads_core.errors import ServiceError
from twoheads_store.tables import (
    PENDING,
    QUEUED,
    RUNNING,
    algorithms,
    campaign_algorithms,
    campaign_cases,
    campaign_seeds,
    campaigns,
    cases,
    details,
    environments,
    file_hashes,
    outputs,
    parameters,
    published_cells,
    revision_files,
    revisions,
    runs,
)

MEMBERS = (campaign_cases, campaign_algorithms, campaign_seeds)
"""The tables that list what a campaign is made of."""
REVISIONS = (revisions, revision_files, file_hashes)
RECORDS = (*REVISIONS, environments)
"""The tables whose rows mean the same in any store, since they hold no ids."""
PORTABLE = (
    *(cases, algorithms, parameters, published_cells),
    *(campaigns, *MEMBERS, runs, details, outputs, *RECORDS),
)
"""The tables that an export holds.

Each after those that it refers to. The other tables describe one store and its processes.
"""

_ROWS_AT_ONCE = 1_000
_CASES_AT_ONCE = 1
"""A frozen case can be hundreds of megabytes."""

# A run travels as if its attempt in hand had not begun. The store that takes it gives it a turn.
_UNCLAIMED: dict[str, ColumnElement[Any]] = {
    "state": case((runs.c.state.in_([QUEUED, RUNNING]), PENDING), else_=runs.c.state),
    "attempts": runs.c.attempts - case((runs.c.state == RUNNING, 1), else_=0),
    "task_id": null(),
    "campaign_id": null(),
}
_REPLACED: dict[Table, dict[str, ColumnElement[Any]]] = {
    runs: _UNCLAIMED,
    campaigns: {"submitted_by": null()},  # a user's name means nothing in another store
}


def portable_rows(table: Table) -> Select[*tuple[Any, ...]]:
    """The table's rows as they should arrive. JSON stays text, which saves parsing it."""
    replaced = _REPLACED.get(table, {})
    columns = [
        cast(column, Text) if isinstance(column.type, JSON) else replaced.get(column.name, column)
        for column in table.columns
    ]
    labelled = [new.label(old.name) for new, old in zip(columns, table.columns, strict=True)]
    rows_at_once = _CASES_AT_ONCE if table is cases else _ROWS_AT_ONCE
    return select(*labelled).select_from(table).execution_options(yield_per=rows_at_once)


def copy_rows(
    source: Connection, rows: Select[*tuple[Any, ...]], target: Connection, table: Table
) -> None:
    """Insert many rows into a table.

    Goes straight to the database library, which saves SQLAlchemy's work on each row.
    """
    quote = target.dialect.identifier_preparer.quote
    names = [quote(name) for name in rows.selected_columns.keys()]  # noqa: SIM118 (no dict)
    destination = f"{quote(table.name)} ({', '.join(names)})"
    for chunk in source.execute(rows).partitions():
        if target.dialect.name == "sqlite":
            marks = ", ".join("?" for _ in names)
            statement = f"INSERT INTO {destination} VALUES ({marks})"
            target.exec_driver_sql(statement, list(map(tuple, chunk)))
        else:
            _copy_to_postgres(target, destination, chunk)


def _copy_to_postgres(target: Connection, destination: str, rows: Iterable[Sequence[Any]]) -> None:
    import psycopg

    raw: Any = target.connection.driver_connection
    try:
        with raw.cursor() as cursor, cursor.copy(f"COPY {destination} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    except psycopg.Error as error:
        cause = str(error).partition("\n")[0]
        raise ServiceError(f"PostgreSQL did not take the rows: {cause}") from None
