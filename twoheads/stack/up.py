"""`twoheads up`: a local stack that runs until it is interrupted."""

import time
from collections.abc import Sequence
from contextlib import nullcontext

from twoheads.stack.launcher import Launcher
from twoheads.stack.listening import read_address
from twoheads.stack.local_folder import SHARED_BROKER, SecretFile
from twoheads.stack.supervisor import Supervisor
from twoheads_core.catalogue import Catalogue
from twoheads_core.cpu import cpu_path
from twoheads_core.notices import notices
from twoheads_scheduler.lease import lease_seconds
from twoheads_scheduler.starting import wait_for_servers
from twoheads_store.schema import open_store


def keep_up(
    db: str,
    broker: str | None,
    workers: int | None,
    plugins: Sequence[str],
    *,
    flower: bool,
    listen: str | None,
) -> None:
    """Keep a broker, a scheduler, workers and perhaps Flower running, until KeyboardInterrupt."""
    Catalogue(plugins)  # faults should show here, not in the workers
    cpu_path()
    lease_seconds()
    address = None if listen is None else read_address(listen)
    wait_for_servers(db, broker)
    with (
        Launcher(db, broker, workers, plugins, flower=flower, listen=address) as launcher,
        open_store(db, create=True) as store,
        Supervisor(launcher, store) as supervisor,
        SecretFile(SHARED_BROKER, launcher.broker_url) if launcher.private else nullcontext(),
    ):
        notices.info("Up, with the store %s. Submit from another terminal; Ctrl-C stops.", store)
        while True:
            supervisor.tend()
            time.sleep(0.2)
