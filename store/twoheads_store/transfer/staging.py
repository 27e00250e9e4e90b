"""Another store's rows, in temporary tables beside ours.

Reading a million runs takes longer than a worker's lease. So they are brought in with no lock
held, and only the merge, which is a few statements, makes other writers wait.
"""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Column, Connection, Integer, MetaData, Table

from twoheads_core.errors import InputError, TwoheadsError
from twoheads_store import sqlite_file
from twoheads_store.database import Store
from twoheads_store.schema import open_store
from twoheads_store.tables import algorithms, campaigns, cases
from twoheads_store.transfer.copying import PORTABLE, copy_rows, portable_rows

_STAGE = MetaData()


def _staged(table: Table) -> Table:
    columns: list[Column[Any]] = [
        Column(column.name, column.type, primary_key=column.primary_key, autoincrement=False)
        for column in table.columns
    ]
    if table in (cases, algorithms, campaigns):
        columns.insert(0, Column("our_id", Integer))
    return Table(
        f"their_{table.name}", _STAGE, *columns, prefixes=["TEMPORARY"], postgresql_on_commit="DROP"
    )


THEIRS = {table: _staged(table) for table in PORTABLE}
"""The source's rows, in a temporary table for each of ours.

Cases, algorithms and campaigns also have `our_id`, for the merge to fill in.
"""


@contextmanager
def open_source(url: str) -> Iterator[Store]:
    """Open a store that must stay as it is. Of a file, this gives a copy, migrated if need be."""
    file = Store(url).file
    if not file:
        with open_store(url, read_only=True) as source:
            yield source
        return
    if not file.is_file():
        raise InputError(f"there is no file {file}")
    with tempfile.TemporaryDirectory(prefix="twoheads-") as folder:
        copy = Path(folder) / "store.db"
        try:
            _copy(file, copy)
            source = open_store(str(copy), is_copy=True)
        except (TwoheadsError, OSError, sqlite3.Error) as error:
            cause = str(error).replace(str(copy), str(file)).partition("; run a campaign")[0]
            raise InputError(f"cannot import {file}: {cause}") from None
        with source:
            yield source


def _copy(file: Path, to: Path) -> None:
    """Copy a store's file.

    Even a reader makes SQLite leave two files beside a store. So one at rest is just copied.
    """

    def is_at_rest() -> bool:
        return not any(Path(f"{file.resolve()}-{log}").exists() for log in ("wal", "journal"))

    modified = file.stat().st_mtime_ns
    if is_at_rest():
        shutil.copyfile(file, to)
        if is_at_rest() and file.stat().st_mtime_ns == modified:
            return
        to.unlink()
    sqlite_file.copy(file, to)


def stage(source: Store, ours: Connection) -> None:
    """Make the tables of THEIRS on our connection, and fill them from one snapshot."""
    with source.reading() as theirs:
        _STAGE.create_all(ours, checkfirst=False)
        for table, staged in THEIRS.items():
            copy_rows(theirs, portable_rows(table), ours, staged)
            if ours.dialect.name == "postgresql":  # which never analyses a temporary table itself
                ours.exec_driver_sql(f"ANALYZE {staged.name}")
