"""The API for campaigns in a store. None of it starts a service."""

from collections.abc import Callable
from contextlib import suppress

from twoheads.api.locations import Campaign, PathLike, database_url, known_broker
from twoheads_core import __version__
from twoheads_core.errors import InputError, TwoheadsError
from twoheads_core.notices import notices
from twoheads_scheduler.waiting import wait_until_finished
from twoheads_store import live_services
from twoheads_store import submitting as stored
from twoheads_store.schema import open_store
from twoheads_store.service_facts import Service
from twoheads_store.status import Status, read_status


def submit(
    campaign: Campaign,
    *,
    db: PathLike | None = None,
    wait: bool = False,
    replace: bool = False,
    on_progress: Callable[[Status], None] | None = None,
) -> Status:
    """Record a campaign for a scheduler and workers that run elsewhere.

    Runs that the store already holds are kept. A campaign of the same name takes on the new grid.

    Args:
        campaign: A campaign file, or a dict with the keys of one. It may name the plug-in
            algorithms that live workers have, without having them here.
        db: The store: a file or a URL. By default TWOHEADS_DB, or else .twoheads/results.db.
            It is made if there is none.
        wait: Whether to return only once the campaign has ended.
        replace: Whether to take the name of an unfinished campaign that someone else submitted.
        on_progress: Called with the status about once a second while waiting.

    Returns:
        The campaign's status. Failed runs are counted in it; they raise nothing.

    Raises:
        InputError: The campaign or one of its files has faults. Nothing was recorded.
        ServiceError: The database is out of reach.
        TwoheadsError: Someone else replaced the campaign while this waited for it.
    """
    from twoheads_scheduler.campaign_file import read_campaign  # `status` need not pay for these
    from twoheads_scheduler.planning import make_plan

    file = read_campaign(campaign)
    workers = []
    with suppress(InputError), open_store(database_url(db)) as store:  # there may be none yet
        workers = live_services.alive(store, "worker")
    try:
        plan = make_plan(file, workers, database_url(db))
    except InputError:
        if not (waiting := _workers_awaiting_a_scheduler()):
            raise
        plan = make_plan(file, [*workers, *waiting], database_url(db))
    with open_store(database_url(db), create=True) as store:
        stored.submit(store, plan, replace=replace)
        now = _warn_of_obstacles(read_status(store, plan.name))
        return wait_until_finished(store, plan.name, on_progress) if wait else now


def campaigns(*, db: PathLike | None = None) -> list[str]:
    """List a store's campaigns.

    Args:
        db: The store: a file or a URL. By default TWOHEADS_DB, or else .twoheads/results.db.

    Returns:
        Their names, oldest first.

    Raises:
        InputError: There is no such store.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        return stored.campaign_names(store)


def status(name: str, *, db: PathLike | None = None) -> Status:
    """See how far a campaign has come.

    Args:
        name: The campaign's name.
        db: The store: a file or a URL. By default TWOHEADS_DB, or else .twoheads/results.db.

    Returns:
        Its counts, rate, time left, workers, runs under way and causes of failure.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        return read_status(store, name)


def cancel(name: str, *, db: PathLike | None = None) -> Status:
    """Stop a campaign. Its finished runs stay, and so do those that another campaign wants.

    Workers drop the runs in hand within about two seconds. `retry` takes the campaign up again.

    Args:
        name: The campaign's name.
        db: The store: a file or a URL. By default TWOHEADS_DB, or else .twoheads/results.db.

    Returns:
        Its status afterwards.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        stored.cancel(store, name)
        return read_status(store, name)


def retry(name: str, *, db: PathLike | None = None) -> Status:
    """Make a campaign's failed and cancelled runs pending again.

    It starts no service: `run`, or a scheduler and workers, must compute them. Hosts that had
    stopped taking runs, after failing them, take them again.

    Args:
        name: The campaign's name.
        db: The store: a file or a URL. By default TWOHEADS_DB, or else .twoheads/results.db.

    Returns:
        Its status afterwards.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        stored.retry(store, name)
        return _warn_of_obstacles(read_status(store, name))


def _workers_awaiting_a_scheduler() -> list[Service]:
    """Workers that only the broker knows of. A campaign may name their plug-ins too."""
    from twoheads_scheduler.broker import Broker
    from twoheads_scheduler.presence import present

    if url := known_broker(None):
        with suppress(TwoheadsError), Broker(url) as broker:
            workers = [each for each in present(broker, "worker") if each.version == __version__]
            return [Service(**each.offer) for each in workers if each.offer and not each.store_id]
    return []


def _warn_of_obstacles(now: Status) -> Status:
    for obstacle in now.obstacles:
        notices.warning("%s", obstacle)
    return now
