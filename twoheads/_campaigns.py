"""The API for campaigns."""

import logging
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from twoheads._places import PathLike, database_url, given_broker
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.ranges import check_number
from twoheads_store import campaigns
from twoheads_store.database import Store
from twoheads_store.plan import Plan
from twoheads_store.schema import open_store
from twoheads_store.status import Status, is_busy, read_status

_log = logging.getLogger("twoheads")

_POLL_SECONDS, _STATUS_SECONDS = 0.05, 1.0

Campaign = PathLike | Mapping[str, Any]
"""A campaign file, or a dict with the keys of one."""


def run(
    campaign: Campaign,
    *,
    db: PathLike | None = None,
    broker: str | None = None,
    workers: int | None = None,
    flower: bool = False,
    on_progress: Callable[[Status], None] | None = None,
) -> Status:
    """Start what is missing, compute the runs that the store lacks, and stop what was started.

    `workers` is the number of worker processes: one a core, unless the broker already has some.
    """
    from twoheads.stack.local import LocalStack, check_broker

    if workers is not None:
        check_number("workers", workers, 0, 4_096, whole=True)
    plan, plugins = _plan(campaign)
    cpu_path()
    check_broker(broker := given_broker(broker))
    with open_store(database_url(db), create=True) as store:
        since = campaigns.submit(store, plan)
        if not is_busy(store, plan.name) and (now := read_status(store, plan.name)).finished:
            return now
        with LocalStack(store, broker, workers, plugins, flower=flower, since=since) as stack:
            return _wait(store, plan.name, on_progress, stack.tend)


def submit(
    campaign: Campaign,
    *,
    db: PathLike | None = None,
    wait: bool = False,
    on_progress: Callable[[Status], None] | None = None,
) -> Status:
    """Record a campaign for a scheduler and workers that run elsewhere."""
    plan, _ = _plan(campaign)
    with open_store(database_url(db), create=True) as store:
        campaigns.submit(store, plan)
        now = _warn_of_obstacles(read_status(store, plan.name))
        return _wait(store, plan.name, on_progress, lambda: None) if wait else now


def status(name: str, *, db: PathLike | None = None) -> Status:
    """A campaign's counts, rate, time left, workers and causes of failure."""
    with open_store(database_url(db)) as store:
        return read_status(store, name)


def cancel(name: str, *, db: PathLike | None = None) -> Status:
    """Stop a campaign. Its finished runs stay, and so do those that another campaign wants."""
    with open_store(database_url(db)) as store:
        campaigns.cancel(store, name)
        return read_status(store, name)


def retry(name: str, *, db: PathLike | None = None) -> Status:
    """Make a campaign's failed and cancelled runs pending again."""
    with open_store(database_url(db)) as store:
        campaigns.retry(store, name)
        return _warn_of_obstacles(read_status(store, name))


def replay(
    run_id: int, *, db: PathLike | None = None, plugins: Iterable[PathLike] = ()
) -> dict[str, Any]:
    """Make a stored run again in this process. `same` says whether every part came out the same."""
    from twoheads_core.algorithms.catalogue import Catalogue
    from twoheads_core.bids import MILLION
    from twoheads_store.results import read_run
    from twoheads_store.tasks import load_case

    with open_store(database_url(db)) as store:
        stored = read_run(store, run_id)
        case = load_case(store, stored.case_id)
    catalogue = Catalogue(plugins)
    if (revision := catalogue.revisions.get(stored.family)) != stored.revision:
        here = f"this is revision {revision}" if revision else "give it with --plugin"
        raise InputError(
            f"run {run_id} needs revision {stored.revision} of {stored.family}; {here}"
        )
    again = catalogue.parse(stored.spec).run(case, stored.seed)
    parts = ("savings", "feasible", "winners", "best_generation", "evaluations", "trace", "learned")
    differences = [part for part in parts if getattr(again, part) != getattr(stored.result, part)]
    return {
        "same": not differences,
        "differences": differences,
        "algorithm": stored.spec,
        "seed": stored.seed,
        "stored_savings": stored.result.savings / MILLION,
        "replayed_savings": again.savings / MILLION,
        "stored_cpu": stored.provenance.cpu,
        "replayed_cpu": cpu_path(),
    }


def _plan(campaign: Campaign) -> tuple[Plan, list[str]]:
    from twoheads_scheduler.campaign_file import read_campaign  # `status` need not pay for these
    from twoheads_scheduler.planning import make_plan, plugins_of

    file = read_campaign(campaign if isinstance(campaign, Mapping) else Path(campaign))
    return make_plan(file), plugins_of(file)


def _warn_of_obstacles(now: Status) -> Status:
    for obstacle in now.obstacles:
        _log.warning("%s", obstacle)
    return now


def _wait(
    store: Store, name: str, on_progress: Callable[[Status], None] | None, tend: Callable[[], None]
) -> Status:
    """Counting a large campaign takes long, so it gets a twentieth of the time at most."""
    due, was_busy = 0.0, True
    while True:
        tend()
        with suppress(ServiceError):  # the database may be restarting
            busy, began = is_busy(store, name), time.monotonic()
            if began >= due or (was_busy and not busy):
                now = read_status(store, name)
                if on_progress:
                    on_progress(now)
                if now.finished:
                    return now
                due = began + max(_STATUS_SECONDS, 20 * (time.monotonic() - began))
            was_busy = busy
        time.sleep(_POLL_SECONDS)
