"""Who is alive: schedulers and the processes of workers say so every few seconds."""

import os
import socket
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from itertools import product
from typing import Any, Literal

from sqlalchemy import Connection, Double, bindparam, delete, select

from twoheads_core import __version__
from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.required_code import RequiredCode
from twoheads_store.tables import services

ALIVE_SECONDS = 10.0
MAY_RETURN_SECONDS = 60.0
"""A worker that has only just fallen silent is more likely held up than gone."""
_FORGET_SECONDS = 3_600


def this_host() -> str:
    """The name of this machine.

    TWOHEADS_HOST is for containers, whose own names say nothing of their machine.
    """
    return os.environ.get("TWOHEADS_HOST") or socket.gethostname()


@dataclass(frozen=True)
class Service:
    """A scheduler, or one process of a worker. The processes of a worker share its name."""

    id: str
    command: Literal["scheduler", "worker"]
    name: str
    revisions: Mapping[str, str] = field(default_factory=dict)
    """The revision of each family that it can run."""
    kinds: Mapping[str, str] = field(default_factory=dict)
    """The revision of each kind of problem that it can run."""
    plugins: Mapping[str, dict[str, Any]] = field(default_factory=dict)
    """Enough of each of its plug-in algorithms to plan a campaign with."""
    host: str = field(default_factory=this_host)
    version: str = __version__
    broker_error: str | None = None
    """Why it cannot reach Redis, while it cannot."""

    @property
    def codes(self) -> set[RequiredCode]:
        """Each pair of a family and a kind that it can run."""
        return codes_of(self.revisions, self.kinds)

    def has(self, code: RequiredCode) -> bool:
        """Whether it has the family and the kind, at these revisions."""
        has_family = self.revisions.get(code.family) == code.revision
        return has_family and self.kinds.get(code.kind) == code.kind_revision

    @property
    def trouble(self) -> str | None:
        """A sentence on why it cannot reach Redis, or None if it can."""
        if not self.broker_error:
            return None
        return f"Redis is out of reach of the {self.command} on {self.host}: {self.broker_error}"


_COLUMNS = {
    each.name: services.c["kind" if each.name == "command" else each.name]
    for each in fields(Service)
}
"""The column of each field of `Service`."""


def codes_of(revisions: Mapping[str, str], kinds: Mapping[str, str]) -> set[RequiredCode]:
    """The codes that a worker can run: each of these families with each of these kinds."""
    return {
        RequiredCode(*family, *kind) for family, kind in product(revisions.items(), kinds.items())
    }


def announce(store: Store, service: Service) -> None:
    """Record that the service is alive, for the next few seconds."""
    alive = {"alive_until": store.now + ALIVE_SECONDS, "broker_error": service.broker_error}
    values = {column.name: getattr(service, name) for name, column in _COLUMNS.items()}
    row = store.insert(services).values(values | alive)
    with store.writing() as connection:
        connection.execute(row.on_conflict_do_update(index_elements=["id"], set_=alive))


def retire(store: Store, name: str) -> None:
    """Remove a service from the store.

    Every process of this name has ended. Those that fell silent long ago are forgotten too.
    """
    gone = (services.c.name == name) | (services.c.alive_until < store.now - _FORGET_SECONDS)
    with store.writing() as connection:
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
