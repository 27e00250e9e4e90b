"""The API for campaigns in a store. None of it starts a service."""

import logging
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from twoheads._places import Campaign, PathLike, database_url
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import InputError
from twoheads_scheduler.waiting import wait_until_finished
from twoheads_store import campaigns, services
from twoheads_store.schema import open_store
from twoheads_store.status import Status, read_status

_log = logging.getLogger("twoheads")


def submit(
    campaign: Campaign,
    *,
    db: PathLike | None = None,
    wait: bool = False,
    on_progress: Callable[[Status], None] | None = None,
) -> Status:
    """Record a campaign for a scheduler and workers that run elsewhere."""
    from twoheads_scheduler.campaign_file import read_campaign  # `status` need not pay for these
    from twoheads_scheduler.planning import make_plan

    file, workers = read_campaign(campaign), []
    with suppress(InputError), open_store(database_url(db)) as store:  # there may be none yet
        workers = services.alive(store, "worker")
    plan = make_plan(file, workers)
    with open_store(database_url(db), create=True) as store:
        campaigns.submit(store, plan)
        now = _warn_of_obstacles(read_status(store, plan.name))
        return wait_until_finished(store, plan.name, on_progress) if wait else now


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


def _warn_of_obstacles(now: Status) -> Status:
    for obstacle in now.obstacles:
        _log.warning("%s", obstacle)
    return now
