"""A service may start before its servers, as it does when all start together."""

import time

from twoheads_core.errors import OutOfReachError
from twoheads_core.notices import notices
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.lease import wait_seconds

_PAUSE_SECONDS = 0.25


def wait_for_servers(db: str | None, broker_url: str | None) -> None:
    """Wait until the database and the broker answer, where they are given.

    One that refuses us, say for a wrong password, is not waited for.
    """
    patience = wait_seconds()
    give_up = time.monotonic() + patience
    complaint = ""
    while True:
        try:
            if broker_url:
                with Broker(broker_url) as broker:
                    broker.check()
            if db:
                _open_once(db)
            return
        except OutOfReachError as error:
            if time.monotonic() > give_up:
                raise
            if complaint != str(error):
                complaint = str(error)
                notices.warning("%s; waiting for up to %g s", complaint.rstrip("."), patience)
        time.sleep(_PAUSE_SECONDS)


def _open_once(db: str) -> None:
    from twoheads_store.schema import open_store  # slow to import, and Flower starts without it

    open_store(db, create=True).close()
