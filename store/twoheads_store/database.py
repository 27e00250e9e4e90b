"""Connections and transactions, alike on SQLite and PostgreSQL."""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Double,
    Table,
    create_engine,
    event,
    literal_column,
    make_url,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from twoheads_core.errors import InputError, ServiceError
from twoheads_store.tables import stores

_LOCK = 0x74776F6865616473  # "twoheads"
_SQLITE_WAIT_SECONDS = 120
_POSTGRES_CONNECTION = {
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
    # Plans made while a table was small, and kept, would scan it once it is large.
    "prepare_threshold": None,
}


class Store:
    """A database that holds the current schema. `open_store` makes sure that it does."""

    def __init__(self, url: str) -> None:
        self._url = _parse(url)
        self.file = Path(str(self._url.database)) if self.is_sqlite else None
        options = {"timeout": _SQLITE_WAIT_SECONDS} if self.is_sqlite else _POSTGRES_CONNECTION
        try:
            self.engine = create_engine(
                self._url,
                connect_args={k: v for k, v in options.items() if k not in self._url.query},
                hide_parameters=True,
                json_serializer=_compact_json,
            )
        except ImportError:
            raise InputError(
                "PostgreSQL needs the postgres extra: pip install '.[postgres]'"
            ) from None
        event.listen(self.engine, "connect", _tune_sqlite if self.is_sqlite else _tune_postgres)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections. Later use opens new ones."""
        self.engine.dispose()

    def __str__(self) -> str:
        return str(self.file or self._url.set(query={}).render_as_string(hide_password=True))

    @cached_property
    def id(self) -> str:
        with self.reading() as connection:
            return str(connection.scalars(select(stores.c.id)).one())

    @property
    def url(self) -> str:
        """With its password, for the environment of a child process and nothing else."""
        return self._url.render_as_string(hide_password=False)

    @property
    def is_sqlite(self) -> bool:
        return self._url.get_backend_name() == "sqlite"

    @property
    def now(self) -> ColumnElement[float]:
        if self.is_sqlite:
            return literal_column("((julianday('now') - 2440587.5) * 86400.0)", Double)
        return literal_column("date_part('epoch', statement_timestamp())", Double)

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that can say what to do on a conflict."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One snapshot. It makes no writer wait."""
        begin = "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
        with self._transaction(begin) as connection:
            yield connection

    @contextmanager
    def writing(self, *, alone: bool = False) -> Iterator[Connection]:
        """Those who rearrange whole campaigns write `alone`, so that they cannot deadlock with
        workers. On SQLite every writer is alone."""
        begin = "BEGIN IMMEDIATE"
        if not self.is_sqlite:
            begin = f"SELECT pg_advisory_xact_lock{'' if alone else '_shared'}({_LOCK})"
        with self._transaction(begin) as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        with self.reporting(), self.engine.begin() as connection:
            connection.exec_driver_sql(begin)
            yield connection

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn the driver's errors into ours, with no password in them."""
        try:
            yield
        except IntegrityError:
            raise
        except (DBAPIError, sqlite3.Error) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            raise ServiceError(f"cannot use the database {self}: {cause}") from None

    def use_write_ahead_log(self) -> None:
        """SQLite does not wait for the lock that this change needs, so we do."""
        give_up = time.monotonic() + 10
        while self.is_sqlite:
            try:
                with self.reporting(), self.engine.connect() as connection:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                return
            except ServiceError as error:
                if "locked" not in str(error) or time.monotonic() > give_up:
                    raise
                time.sleep(0.02)


def _parse(text: str) -> URL:
    try:
        url = make_url(text) if "://" in text else URL.create("sqlite", database=text)
    except (ArgumentError, ValueError):
        url = URL.create("unreadable")
    backend = url.get_backend_name()
    if backend == "sqlite" and url.database not in (None, "", ":memory:"):
        return URL.create("sqlite", database=str(Path(str(url.database)).expanduser().absolute()))
    # An @ left bare in a password would put the rest of it into the host, and so into messages.
    if backend in ("postgres", "postgresql") and "@" not in f"{url.host}{url.database}":
        return url.set(drivername="postgresql+psycopg")
    raise InputError(
        "the database URL must read sqlite:///FILE or postgresql://USER:PASSWORD@HOST:PORT/NAME, "
        "with any @ or / in the password percent-encoded"
    )


def _compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _tune_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # we say BEGIN ourselves
    # A power cut can then undo the last commits but cannot damage the file; those runs run again.
    connection.execute("PRAGMA synchronous = NORMAL")
    connection.execute("PRAGMA cache_size = -32000")


def _tune_postgres(connection: Any, _: object) -> None:
    # A process that freezes within a transaction must not hold its locks for long.
    connection.execute("SET idle_in_transaction_session_timeout = '10s'; SET jit = off")
    connection.commit()
