"""`twoheads up`: a local stack that runs until it is interrupted."""

import os
import time
from collections.abc import Sequence

from twoheads.stack.launcher import Launcher
from twoheads.stack.local_folder import SHARED_BROKER
from twoheads.stack.supervisor import Supervisor
from twoheads_core.catalogue import Catalogue
from twoheads_core.cpu import cpu_path
from twoheads_core.notices import notices
from twoheads_scheduler.lease import lease_seconds
from twoheads_scheduler.starting import wait_for_servers
from twoheads_store.schema import open_store


def keep_up(
    db: str, broker: str | None, workers: int | None, plugins: Sequence[str], *, flower: bool
) -> None:
    """Keep a broker, a scheduler, workers and perhaps Flower running, until KeyboardInterrupt."""
    Catalogue(plugins)  # faults should show here, not in the workers
    cpu_path()
    lease_seconds()
    wait_for_servers(db, broker)
    with (
        Launcher(db, broker, workers, plugins, flower=flower) as launcher,
        open_store(db, create=True) as store,
        Supervisor(launcher, store) as supervisor,
    ):
        try:
            if launcher.private:
                _share(launcher.broker_url)
            notices.info(
                "Up, with the store %s. Submit from another terminal; Ctrl-C stops.", store
            )
            while True:
                supervisor.tend()
                time.sleep(0.2)
        finally:
            if launcher.private:
                SHARED_BROKER.unlink(missing_ok=True)


def _share(url: str) -> None:
    """Leave the broker's URL in a file, for other commands.

    The URL holds the password, so only its owner may read the file.
    """
    SHARED_BROKER.unlink(missing_ok=True)
    with os.fdopen(
        os.open(SHARED_BROKER, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w"
    ) as file:
        file.write(url)
