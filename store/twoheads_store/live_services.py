"""Who is alive: schedulers and the processes of workers say so every few seconds."""

from collections.abc import Collection
from dataclasses import fields

from sqlalchemy import Connection, Double, bindparam, delete, select, update

from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.prepared import Prepared, among
from twoheads_store.service_facts import Service
from twoheads_store.tables import services

ALIVE_SECONDS = 10.0
MAY_RETURN_SECONDS = 60.0
"""A worker that has only just fallen silent is more likely held up than gone."""
_FORGET_SECONDS = 3_600

_COLUMNS = {
    each.name: services.c["kind" if each.name == "command" else each.name]
    for each in fields(Service)
}
"""The column of each field of `Service`."""
_KEEP_ALIVE = Prepared(
    update(services)
    .where(among(services.c.id, "ids"))
    .values(alive_until=NOW + bindparam("seconds", type_=Double))
    .returning(services.c.id)
)


def announce(store: Store, service: Service) -> None:
    """Record that the service is alive, for the next few seconds."""
    with store.writing() as connection:
        add_service(store, connection, service)


def add_service(store: Store, connection: Connection, service: Service) -> None:
    """As `announce`, within a transaction."""
    alive = {"alive_until": store.now + ALIVE_SECONDS, "broker_error": service.broker_error}
    values = {column.name: getattr(service, name) for name, column in _COLUMNS.items()}
    row = store.insert(services).values(values | alive)
    connection.execute(row.on_conflict_do_update(index_elements=["id"], set_=alive))


def keep_alive(connection: Connection, ids: Collection[str]) -> set[str]:
    """Record that these services are still alive. Gives those of them that the store knows."""
    if not ids:
        return set()
    known = _KEEP_ALIVE.rows(connection, ids=list(ids), seconds=ALIVE_SECONDS)
    return {service_id for (service_id,) in known}


def retire(store: Store, name: str) -> None:
    """Remove a service from the store, since every process of this name has ended."""
    with store.writing() as connection:
        remove_service(connection, name)


def remove_service(connection: Connection, name: str) -> None:
    """As `retire`, within a transaction. Those that fell silent long ago are forgotten too."""
    gone = (services.c.name == name) | (services.c.alive_until < NOW - _FORGET_SECONDS)
    connection.execute(delete(services).where(gone))


_ALIVE = select(*_COLUMNS.values()).where(
    services.c.kind == bindparam("command"),
    services.c.alive_until > NOW - bindparam("grace", type_=Double),
)
_RECENT = _ALIVE.add_columns(services.c.alive_until > NOW)


def alive(store: Store, command: str) -> list[Service]:
    """The live schedulers, or the live processes of workers."""
    with store.reading() as connection:
        return read_services(connection, command)


def read_services(connection: Connection, command: str, grace: float = 0) -> list[Service]:
    """The live schedulers or workers, and those that fell silent in the last `grace` seconds."""
    return [
        Service(*row) for row in connection.execute(_ALIVE, {"command": command, "grace": grace})
    ]


def read_recent_workers(connection: Connection) -> tuple[list[Service], list[Service]]:
    """The live workers; and the same again with those that may yet return."""
    rows = connection.execute(_RECENT, {"command": "worker", "grace": MAY_RETURN_SECONDS})
    recent = [(Service(*columns), is_alive) for *columns, is_alive in rows]
    return [worker for worker, is_alive in recent if is_alive], [worker for worker, _ in recent]
