"""The Celery task, and the hooks that set up each pool process.

A pool process may be spawned rather than forked, so it learns its options from the environment.
"""

import json
import os
import signal
from functools import cache
from typing import Any

from celery import shared_task, signals

from twoheads_scheduler.broker import Broker
from twoheads_scheduler.messages import TASK_NAME
from twoheads_worker.inventory import Inventory, take_inventory
from twoheads_worker.membership import new_sender
from twoheads_worker.pool_process import PoolProcess
from twoheads_worker.shutdown import CLOSE, like_sigterm

OPTIONS = "TWOHEADS_WORKER_OPTIONS"


def _option(key: str) -> Any:
    return json.loads(os.environ[OPTIONS])[key]


@cache
def inventory() -> Inventory:
    """What this worker can run. A forked pool process inherits it; a spawned one looks again."""
    return take_inventory(_option("plugins"))


@cache
def _pool_process() -> PoolProcess:
    sender = new_sender(_option("name"))
    return PoolProcess(Broker(_option("broker")), _option("store_id"), inventory(), sender)


@cache
def _take_over_signals() -> None:
    """Have the signals that end a worker give back this process's runs.

    It waits for the first task, since billiard sets its own handlers after our hook below has run.
    """
    for number in like_sigterm(nohup=_option("nohup")):
        if number != CLOSE:
            signal.signal(number, lambda *_: _pool_process().interrupt())


@shared_task(name=TASK_NAME, bind=True)
def solve(task: Any, case: str, algorithm: str, seeds: str) -> str:
    """The one Celery task: claim the task with this id, and make its runs.

    The arguments are its title.
    """
    process = _pool_process()
    _take_over_signals()
    # Billiard's handler raises SystemExit wherever we happen to be. It needs that to end an idle
    # process, so ours only stands in for it task by task.
    usual = signal.signal(signal.SIGTERM, lambda *_: process.interrupt())
    try:
        return process.work(task.request.id)
    finally:
        signal.signal(signal.SIGTERM, usual)


@signals.worker_process_init.connect
def _start_pool_process(**_: object) -> None:
    process = _pool_process()
    signal.signal(CLOSE, lambda *_: process.close())
    if _option("nohup"):  # Celery has just undone it
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    process.start()


@signals.worker_process_shutdown.connect
def _finish_pool_process(**_: object) -> None:
    _pool_process().finish()
