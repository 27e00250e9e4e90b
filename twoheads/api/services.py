"""The services of a cluster, as the commands `scheduler`, `worker` and `health` run them."""

import threading
from collections.abc import Sequence
from typing import Literal, NamedTuple

from twoheads.api.locations import database_url, existing_broker
from twoheads_core.cpu import cores
from twoheads_core.notices import notices
from twoheads_core.ranges import check_number
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.scheduler import Scheduler
from twoheads_scheduler.starting import wait_for_servers
from twoheads_store.live_services import alive, this_host
from twoheads_store.schema import open_store


class Health(NamedTuple):
    """Whether a service is well, and a sentence that says why."""

    well: bool
    message: str


def run_scheduler(*, db: str | None, broker: str | None) -> None:
    """Serve as a scheduler, until KeyboardInterrupt."""
    with Broker(existing_broker(broker)) as server:
        wait_for_servers(database_url(db), server.url)
        with open_store(database_url(db)) as store:
            notices.info("Scheduling from %s to %s", store, server)
            Scheduler(store, server).run(threading.Event())


def run_worker(
    *,
    db: str | None,
    broker: str | None,
    processes: int | None,
    plugins: Sequence[str],
    name: str | None,
    log_level: str,
    idle_seconds: float | None,
) -> None:
    """Serve as a worker, until SIGTERM, KeyboardInterrupt, or `idle_seconds` with no task."""
    if idle_seconds is not None:
        check_number("--exit-when-idle", idle_seconds, 0, 10**9)
    from twoheads_worker.service import serve  # the other services need not pay for Celery

    broker = existing_broker(broker)
    serve(database_url(db), broker, processes or cores(), plugins, name, log_level, idle_seconds)


def check_health(service: Literal["scheduler", "worker"], *, db: str | None) -> Health:
    """The health of this host's service. It is well if it is alive, and can reach Redis."""
    with open_store(database_url(db)) as store:
        here = [each for each in alive(store, service) if each.host == this_host()]
    if not here:
        return Health(False, f"No {service} is alive on this host.")
    if all(each.trouble for each in here):
        return Health(False, str(here[0].trouble))
    return Health(True, f"A {service} is alive on this host.")
