"""Opening a store: an older one is migrated, and a newer one is refused untouched."""

from pathlib import Path

from sqlalchemy import Connection, inspect, select

from twoheads_core.errors import InputError
from twoheads_store import sqlite_file
from twoheads_store.database import Store
from twoheads_store.tables import services, stores

MIGRATIONS = Path(__file__).parent / "migrations"
NEW_STORE = MIGRATIONS / "new_store.sql"


def open_store(
    url: str, *, create: bool = False, read_only: bool = False, is_copy: bool = False
) -> Store:
    """Connect to a store, and bring its schema up to date.

    With `read_only`, nothing is ever written, and so an older store is refused too.

    An older file that we may not write to is read through a migrated, temporary copy.
    `is_copy` says that the store is a copy, on which the services that it lists are not at work.
    """
    store = Store(url, read_only=read_only)
    try:
        _prepare(store, create=create and not read_only, may_migrate=not read_only, is_copy=is_copy)
    except BaseException:
        store.close()
        raise
    return store


def _prepare(store: Store, *, create: bool, may_migrate: bool, is_copy: bool) -> None:
    if store.file and sqlite_file.needs_copy_to_read(store.file):
        store.switch_to_copy()
    versions = known_versions()
    found = _stored_version(store)
    if found is None and not create:
        raise InputError(f"there is no store at {store}; run a campaign first, or give --db")
    if found not in (None, *versions):
        raise InputError(
            f"the store at {store} has version {found}, which is newer than this twoheads "
            f"knows ({versions[-1]}); upgrade twoheads"
        )
    if not store.read_only:
        _make_folder(store)
        store.use_write_ahead_log()  # each time, since a backup or another tool may have unset it
    if found == versions[-1]:
        return
    if not may_migrate:
        raise InputError(
            f"the store at {store} has the older version {found}; `twoheads status` migrates it"
        )
    if store.read_only:
        with store.switch_to_copy() as copy:
            _migrate(copy, is_copy=True)
    else:
        _migrate(store, is_copy=is_copy)


def _migrate(store: Store, *, is_copy: bool) -> None:
    with store.writing(checkpoint=True) as connection:
        if store.is_sqlite and not _version(store, connection):
            for statement in NEW_STORE.read_text().split(";\n"):
                connection.exec_driver_sql(statement)
        version = _version(store, connection)
        if version == known_versions()[-1]:  # it is new, or another process got here first
            return
        if version and not is_copy:
            _refuse_under_live_services(store, connection)
        run_migrations(connection)


def _refuse_under_live_services(store: Store, connection: Connection) -> None:
    """Services of an older twoheads cannot work on a migrated store, and their campaigns stall."""
    # Every version of the table has these columns.
    alive = select(services.c.kind, services.c.host).where(services.c.alive_until > store.now)
    found = sorted({f"a {role} on {host}" for role, host in connection.execute(alive)})
    if found:
        raise InputError(
            f"the store at {store} is in use by an older twoheads: {', '.join(found[:5])}. "
            "This version must migrate it, which would stop their work. Let them finish or stop "
            "them, wait ten seconds, and try again; until then, use the older twoheads"
        )


def _stored_version(store: Store) -> str | None:
    if store.file and not store.file.exists():
        return None
    with store.reading() as connection:
        return _version(store, connection)


def _version(store: Store, connection: Connection) -> str | None:
    tables = set(inspect(connection).get_table_names())
    if {"alembic_version", stores.name} <= tables:
        return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if clashing := tables & {"alembic_version", *stores.metadata.tables}:
        raise InputError(f"{store} is not a twoheads store, yet has a table {min(clashing)}")
    return None


def _make_folder(store: Store) -> None:
    try:
        if store.file:
            store.file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make a store at {store}: {error.strerror}") from None


def known_versions() -> list[str]:
    """The numbers of the migrations, in order.

    They come from the file names, because importing Alembic would slow every command.
    """
    return sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def run_migrations(connection: Connection) -> None:
    """Run those that the database has not had, within the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
