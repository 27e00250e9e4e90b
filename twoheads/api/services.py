"""The services of a cluster, as the commands `scheduler`, `worker` and `flower` run them.

Each imports what it needs when it is called, since a worker must not pay for SQL's libraries.
"""

import math
import os
import socket
import threading
from collections.abc import Sequence
from functools import cache, partial
from typing import Literal, NamedTuple

from twoheads.api.locations import database_url, existing_broker, known_broker
from twoheads_core.cpu import cores
from twoheads_core.errors import InputError, ServiceError, TwoheadsError
from twoheads_core.notices import notices
from twoheads_core.ranges import check_number
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.presence import present
from twoheads_scheduler.starting import wait_for_servers
from twoheads_scheduler.store_names import is_server, store_names
from twoheads_store.service_facts import this_host


class Health(NamedTuple):
    """Whether a service is well, and a sentence that says why."""

    well: bool
    message: str


def run_scheduler(*, db: str | None, broker: str | None) -> None:
    """Serve as a scheduler, until KeyboardInterrupt."""
    from twoheads_scheduler.scheduler import Scheduler
    from twoheads_store.schema import open_store

    with Broker(existing_broker(broker)) as server:
        wait_for_servers(database_url(db), server.url)
        with open_store(database_url(db)) as store:
            notices.info("Scheduling from %s to %s", store, server)
            Scheduler(store, server).run(threading.Event())


def run_worker(
    *,
    db: str | None = None,
    broker: str | None = None,
    processes: int | None,
    plugins: Sequence[str],
    name: str | None,
    log_level: str,
    idle_seconds: float | None = None,
    orphan_seconds: float | None = None,
) -> None:
    """Serve as a worker, until SIGTERM or KeyboardInterrupt.

    It also ends after `idle_seconds` with no task, or `orphan_seconds` with no scheduler.
    `db` only says which store to serve, where the broker has several.
    """
    from twoheads_worker.membership import WantedStore
    from twoheads_worker.service import serve

    limits = {"--exit-when-idle": idle_seconds, "--exit-when-orphaned": orphan_seconds}
    for flag, seconds in limits.items():
        if seconds is not None:
            check_number(flag, seconds, 0, 10**9)
    url = database_url(db)
    if not store_names(url):
        raise InputError("--db must be a file, or a URL that begins with postgresql://")
    wanted = WantedStore(
        url,
        is_required=bool(db or os.environ.get("TWOHEADS_DB")),
        read_id=cache(partial(_read_store_id, url)),
    )
    serve(
        existing_broker(broker),
        wanted,
        processes=processes or cores(),
        plugins=plugins,
        name=name,
        log_level=log_level,
        idle_seconds=math.inf if idle_seconds is None else idle_seconds,
        orphan_seconds=math.inf if orphan_seconds is None else orphan_seconds,
    )


def _read_store_id(db: str) -> str | None:
    """The id of a store on a server. A file has none, since another host may be using it."""
    if not is_server(db):
        return None
    from twoheads_store.database import Store

    try:
        with Store(db) as store:
            return store.id
    except TwoheadsError as error:
        raise ServiceError(f"no scheduler names its store as --db does, and {error}") from None


def run_flower(
    listener: socket.socket, *, db: str | None = None, broker: str | None = None, read_ahead: bool
) -> None:
    """Serve Flower on this socket, until KeyboardInterrupt.

    `read_ahead` reads the store at once, so that the first visitor does not wait.
    """
    from twoheads_dashboards.flower.application import serve
    from twoheads_dashboards.flower.server import announce

    broker_url = existing_broker(broker)
    wait_for_servers(None, broker_url)  # the page itself says when the store is out of reach
    announce(listener)
    serve(broker_url, database_url(db), listener, read_ahead=read_ahead)


def check_health(
    service: Literal["scheduler", "worker"], *, db: str | None, broker: str | None = None
) -> Health:
    """The health of this host's service. It is well if it is alive, and can reach Redis."""
    try:
        if service == "worker" and (url := known_broker(broker)):
            troubles = _troubles_in_redis(url)
        else:
            troubles = _troubles_in_store(service, database_url(db))
    except ServiceError as error:
        return Health(False, str(error))
    if not troubles:
        return Health(False, f"No {service} is alive on this host.")
    if all(troubles):
        return Health(False, str(troubles[0]))
    return Health(True, f"A {service} is alive on this host.")


def _troubles_in_redis(url: str) -> list[str | None]:
    """For each worker on this host, None: it has reached Redis."""
    with Broker(url) as broker:
        if trouble := broker.trouble():
            return [f"Redis is out of reach of this host: {trouble}"]
        return [None for worker in present(broker, "worker") if worker.host == this_host()]


def _troubles_in_store(service: str, db: str) -> list[str | None]:
    """For each such service on this host, why it cannot reach Redis, or None."""
    from twoheads_store.live_services import alive
    from twoheads_store.schema import open_store

    with open_store(db) as store:
        return [each.trouble for each in alive(store, service) if each.host == this_host()]
