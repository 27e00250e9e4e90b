"""Connections and transactions, alike on SQLite and PostgreSQL."""

import hashlib
import json
import re
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

from sqlalchemy import (
    URL,
    ColumnElement,
    Connection,
    Engine,
    Table,
    create_engine,
    event,
    make_url,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from twoheads_core.errors import InputError, OutOfReachError, ServiceError
from twoheads_store import sqlite_file
from twoheads_store.clock import NOW
from twoheads_store.tables import stores

_LOCK = 0x74776F6865616473  # "twoheads"
_POSTGRES_CONNECTION = {
    "client_encoding": "utf8",
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
    # Plans made while a table was small, and kept, would scan it once it is large.
    "prepare_threshold": None,
}
# Everything is set for one transaction, since PgBouncer hands a session on to its next client.
# One that holds no lock may take long between statements. One that freezes with a lock may not.
_POSTGRES_UNLOCKED = "SET LOCAL jit = off; SET LOCAL idle_in_transaction_session_timeout = 0"
_POSTGRES_LOCKING = "SET LOCAL jit = off; SET LOCAL idle_in_transaction_session_timeout = '10s'"
_POSTGRES_SNAPSHOT = (
    f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; {_POSTGRES_UNLOCKED}"
)
_POSTGRES_ALONE = f"{_POSTGRES_LOCKING}; SELECT pg_advisory_xact_lock({_LOCK})"
_POSTGRES_ADDRESS = """SELECT system_identifier, oid FROM pg_control_system(), pg_database
                     WHERE datname = current_database()"""
# An error in connecting has no code, so its words must tell.
_POSTGRES_REFUSAL = re.compile("authentication|password|does not exist|pg_hba|permission denied")
_COMPACT = json.JSONEncoder(separators=(",", ":"), check_circular=False)
_STRING_OR_NOT_FINITE = re.compile(r'"(?:[^"\\]|\\.)*"|Infinity|NaN')


class Store:
    """A database that holds the current schema. `open_store` makes sure that it does."""

    now: ColumnElement[float] = NOW

    def __init__(self, url: str, *, read_only: bool = False) -> None:
        self._url = _parse(url)
        self.is_sqlite = self._url.get_backend_name() == "sqlite"
        self.file = Path(str(self._url.database)) if self.is_sqlite else None
        self.read_only = read_only or bool(self.file and sqlite_file.is_read_only(self.file))
        self.engine = self._make_engine()

    def _make_engine(self) -> Engine:
        common: dict[str, Any] = {"hide_parameters": True, "json_serializer": to_json}
        if self.file:
            sqlite_file.check_version()
            connect = partial(sqlite_file.connect, self.file, read_only=self.read_only)
            engine = create_engine(self._url, creator=connect, **common)
            event.listen(engine, "checkout", sqlite_file.check_mark)
            return engine
        options = {k: v for k, v in _POSTGRES_CONNECTION.items() if k not in self._url.query}
        try:
            # A writer that has waited for its turn must then see the rows as they are now.
            # Under a stricter default of the server's, it would not.
            engine = create_engine(
                self._url, connect_args=options, isolation_level="READ COMMITTED", **common
            )
        except ImportError:
            raise InputError(
                "PostgreSQL needs the postgres extra: pip install '.[postgres]'"
            ) from None
        event.listen(engine, "connect", self._check_postgres)
        return engine

    def _check_postgres(self, connection: Any, _: object) -> None:
        encoding = connection.info.parameter_status("server_encoding")
        if encoding != "UTF8":
            connection.close()
            raise InputError(
                f"the database {self} has the encoding {encoding}, and twoheads needs UTF-8; "
                "make one with CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0"
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections. Later use opens new ones."""
        self.engine.dispose()

    def __str__(self) -> str:
        if self.is_sqlite:
            return str(self._url.database)
        return self._url.set(query={}).render_as_string(hide_password=True)

    @cached_property
    def id(self) -> str:
        """Tells this store from any other on the same broker, even from a copy of itself.

        A copy has the same rows, so where it lies must count too. A path or a host name would
        not do for that, since one database can have many.
        """
        with self.reading() as connection:
            random_id = connection.scalars(select(stores.c.id)).one()
            if self.file:
                address = (self.file.stat().st_dev, self.file.stat().st_ino)
            else:
                address = tuple(connection.exec_driver_sql(_POSTGRES_ADDRESS).one())
        return hashlib.sha256(f"{random_id} {address}".encode()).hexdigest()[:16]

    @property
    def url(self) -> str:
        """Its URL with the password, for the environment of a child process and nothing else."""
        return str(self) if self.is_sqlite else self._url.render_as_string(hide_password=False)

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that can say what to do on a conflict."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A transaction that reads one snapshot. It makes no writer wait."""
        with self._transaction("BEGIN" if self.is_sqlite else _POSTGRES_SNAPSHOT) as connection:
            yield connection

    @contextmanager
    def writing(self, *, checkpoint: bool = False) -> Iterator[Connection]:
        """A transaction that may write. Writers take turns, so none can race with another.

        With `checkpoint`, a plain copy of an SQLite file holds the change afterwards.
        """
        self._refuse_if_read_only()
        # On SQLite, a plain BEGIN fails, rather than waits, when it first writes.
        begin = "BEGIN IMMEDIATE" if self.is_sqlite else _POSTGRES_ALONE
        with self._transaction(begin) as connection:
            yield connection
        if checkpoint:
            self.checkpoint()

    @contextmanager
    def writing_after(self, prepare: Callable[[Connection], None]) -> Iterator[Connection]:
        """Write, after a long step that fills temporary tables and makes nobody wait.

        Nothing else may use this object meanwhile. The tables are gone afterwards, provided that
        on PostgreSQL they are made ON COMMIT DROP.
        """
        self._refuse_if_read_only()
        if not self.is_sqlite:  # in one transaction, or PgBouncer might give us another session
            with self._transaction(_POSTGRES_UNLOCKED) as connection:
                prepare(connection)
                connection.exec_driver_sql(_POSTGRES_ALONE)
                yield connection
            return
        self.close()  # a pool that starts empty, and serves one caller, has one connection
        try:
            with self._transaction("BEGIN") as connection:
                prepare(connection)
            with self.writing(checkpoint=True) as connection:
                yield connection
        finally:
            self.close()

    def _refuse_if_read_only(self) -> None:
        if self.read_only:
            raise InputError(f"the store at {self} is read-only; copy it to a folder of your own")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        with self.reporting(), self.engine.begin() as connection:
            with closing(connection.connection.cursor()) as cursor:
                cursor.execute(begin)
            yield connection

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn the library's errors into ours, with no password in them."""
        library = self.engine.dialect.loaded_dbapi  # whose errors `Prepared` leaves unwrapped
        try:
            yield
        except (IntegrityError, library.IntegrityError):
            raise
        except (DBAPIError, library.Error) as error:
            original = getattr(error, "orig", error)
            sqlite_file.raise_if_damaged(str(self), original)
            cause = str(original).strip().partition("\n")[0]
            if self.file and cause in sqlite_file.ERRORS_OF_A_FULL_DISK:
                cause += sqlite_file.lack_of_room(self.file)
            lasting = self.is_sqlite or _POSTGRES_REFUSAL.search(cause)
            error_type = ServiceError if lasting else OutOfReachError
            raise error_type(f"cannot use the database {self}: {cause}") from None

    def checkpoint(self) -> None:
        """Move SQLite's log into the file, so that a plain copy of the file holds what is done.

        It waits for nobody. What a full disk or a slow reader keeps back is safe in the log.
        """
        if self.is_sqlite and not self.read_only:
            with suppress(DBAPIError), self.engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA wal_checkpoint(PASSIVE)")

    def use_write_ahead_log(self) -> None:
        """Put an SQLite file in WAL mode. PostgreSQL needs nothing."""
        if self.file:
            with self.reporting():
                sqlite_file.use_write_ahead_log(self.file)

    def switch_to_copy(self) -> "Store":
        """Read from a temporary copy of the file from now on. The store returned may change it."""
        assert self.file
        self.close()
        folder = tempfile.mkdtemp(prefix="twoheads-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        copy = Path(folder) / "store.db"
        try:
            with self.reporting():
                sqlite_file.copy(self.file, copy)
        except OSError as error:
            raise ServiceError(f"cannot copy {self} to {folder}: {error.strerror}") from None
        self.file = copy
        self.engine = self._make_engine()
        return Store(str(copy))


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


def to_json(value: object) -> str:
    """A value as JSON that both databases accept.

    PostgreSQL refuses Python's Infinity and NaN. 1e999 is JSON, and reads back as infinity.
    """
    text = _COMPACT.encode(value)
    if "Infinity" not in text and "NaN" not in text:
        return text
    spellings = {"Infinity": "1e999", "NaN": "null"}
    return _STRING_OR_NOT_FINITE.sub(lambda found: spellings.get(found[0], found[0]), text)
