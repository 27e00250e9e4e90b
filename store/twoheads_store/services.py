"""Who is alive: schedulers and the processes of workers say so every few seconds."""

import socket
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sqlalchemy import delete, select

from twoheads_core.algorithms.family import Value
from twoheads_store.database import Store
from twoheads_store.tables import services

ALIVE_SECONDS = 10.0
_FORGET_SECONDS = 3_600


@dataclass(frozen=True)
class Service:
    id: str
    kind: Literal["scheduler", "worker"]
    name: str
    revisions: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    host: str = field(default_factory=socket.gethostname)


def announce(store: Store, service: Service) -> None:
    alive = {"alive_until": store.now + ALIVE_SECONDS}
    row = store.insert(services).values(**vars(service), **alive)
    with store.writing() as connection:
        connection.execute(row.on_conflict_do_update(index_elements=["id"], set_=alive))


def retire(store: Store, name: str) -> None:
    """Every process of this name has ended. Those that fell silent long ago are forgotten too."""
    gone = (services.c.name == name) | (services.c.alive_until < store.now - _FORGET_SECONDS)
    with store.writing() as connection:
        connection.execute(delete(services).where(gone))


def alive(store: Store, kind: str) -> list[Service]:
    live = select(*services.c["id", "kind", "name", "revisions", "defaults", "host"]).filter_by(
        kind=kind
    )
    with store.reading() as connection:
        return [
            Service(*row)
            for row in connection.execute(live.where(services.c.alive_until > store.now))
        ]
