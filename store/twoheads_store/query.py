"""Users' own SQL, which can read the store and nothing more."""

import sqlite3
from contextlib import closing
from itertools import chain, count
from pathlib import Path
from typing import Any

from twoheads_core.errors import InputError
from twoheads_store import sqlite_file
from twoheads_store.database import Store

Rows = tuple[list[str], list[tuple[Any, ...]]]

_READING = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_READING_PRAGMAS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info"}
_HINT = "query is read-only, and takes one SELECT statement"


def run_query(store: Store, sql: str) -> Rows:
    """The column names, made distinct, and the rows."""
    if not sql.strip() or "\0" in sql:
        raise InputError(_HINT)
    columns, rows = _on_sqlite(store.file, sql) if store.file else _on_postgres(store, sql)
    distinct: list[str] = []
    for column in columns:
        names = chain([column], (f"{column}_{n}" for n in count(2)))
        distinct.append(next(name for name in names if name not in distinct))
    return distinct, rows


def _on_sqlite(file: Path, sql: str) -> Rows:
    def authorise(action: int, name: str | None, *_: object) -> int:
        # Opening a read-only file still leaves ATTACH and VACUUM INTO free to write other files.
        allowed = action in _READING or (
            action == sqlite3.SQLITE_PRAGMA and name in _READING_PRAGMAS
        )
        # The first use of json_each asks for this, though nothing is written.
        allowed |= action == sqlite3.SQLITE_UPDATE and name == "sqlite_master"
        return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY

    try:
        with closing(sqlite_file.connect(file, read_only=True)) as connection:
            connection.set_authorizer(authorise)
            connection.set_progress_handler(lambda: None, 1_000_000)  # lets Ctrl-C in
            cursor = connection.execute(sql)
            return [column[0] for column in cursor.description or ()], cursor.fetchall()
    except (sqlite3.Error, UnicodeError) as error:
        if str(error) == "interrupted":
            raise KeyboardInterrupt from None
        sqlite_file.raise_if_damaged(str(file), error)
        raise InputError(f"{error} ({_HINT})") from None


def _on_postgres(store: Store, sql: str) -> Rows:
    import psycopg

    with store.reading() as transaction:
        connection: Any = transaction.connection.driver_connection
        transaction.exec_driver_sql("SET TRANSACTION READ ONLY")
        if transaction.exec_driver_sql("SHOW is_superuser").scalar() == "on":
            # A superuser's functions can write files and end sessions, read-only or not.
            transaction.exec_driver_sql("SET LOCAL ROLE pg_read_all_data")
        try:
            # A named cursor takes exactly one statement, and only a query.
            with connection.cursor(name="query") as cursor:
                cursor.execute(sql)
                return [column.name for column in cursor.description or ()], cursor.fetchall()
        except (psycopg.Error, UnicodeError) as error:
            cause = str(error).partition("\n")[0]
            raise InputError(f"{cause} ({_HINT})") from None
        finally:
            transaction.rollback()
            transaction.invalidate()  # so that no setting or lock outlives the query
