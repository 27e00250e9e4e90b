"""A worker's main process."""

import gc
import json
import logging
import math
import os
import signal
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

from billiard.exceptions import WorkerLostError
from celery import Celery, signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning

from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.celery_app import forget_celery_variables, make_app
from twoheads_scheduler.lease import lease_seconds
from twoheads_scheduler.messages import own_queue_name, queue_name
from twoheads_scheduler.starting import wait_for_servers
from twoheads_store.service_facts import codes_of, this_host
from twoheads_worker import task
from twoheads_worker.heartbeat import Heartbeat
from twoheads_worker.membership import Membership, WantedStore
from twoheads_worker.shutdown import (
    Shutdown,
    ending_on_signals,
    exit_when_idle,
    replace_celery_signals,
)

_LOOK_SECONDS = 2.0


def serve(
    broker: str,
    wanted: WantedStore,
    *,
    processes: int,
    plugins: Sequence[str],
    name: str | None,
    log_level: str,
    idle_seconds: float = math.inf,
    orphan_seconds: float = math.inf,
) -> None:
    """Work until SIGTERM, until idle or orphaned; or until SIGINT, and raise KeyboardInterrupt."""
    name = name or f"worker-{os.getpid()}@{this_host()}"
    forget_celery_variables()
    nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    options = {"broker": broker, "name": name, "plugins": list(plugins), "nohup": nohup}
    os.environ[task.OPTIONS] = json.dumps(options)
    inventory = task.inventory()
    lease_seconds()  # a wrong variable should fail here, not in each pool process
    membership = Membership(Broker(broker), name, inventory)
    # Made now, since that takes a while, and a scheduler that starts with us is not there yet.
    worker: Any = _make_worker_app(broker).Worker(
        hostname=name,
        concurrency=processes,
        pool="prefork",
        loglevel=log_level,
        quiet=True,
        without_mingle=True,
        without_gossip=True,
    )
    replace_celery_signals(worker, nohup=nohup)
    wait_for_servers(None, broker)
    try:
        patience = min(idle_seconds, orphan_seconds)
        with ending_on_signals(nohup=nohup):
            store_id = membership.join(wanted, patience)
        if store_id is None:
            notices.warning("no scheduler for %g s; exiting", patience)
            return
        os.environ[task.OPTIONS] = json.dumps({**options, "store_id": store_id})
        codes = codes_of(inventory.revisions, inventory.kind_revisions)
        queues = [queue_name(store_id, code) for code in sorted(codes)]
        worker.setup_queues([*queues, own_queue_name(store_id, this_host(), name)])
        _work(worker, membership, idle_seconds, orphan_seconds)
    finally:
        membership.leave()


def _work(worker: Any, membership: Membership, idle_seconds: float, orphan_seconds: float) -> None:
    shutdown = Shutdown(partial(_pool_of, worker), membership.leave)

    def look_at_schedulers() -> None:
        try:
            schedulers = membership.look()
        finally:
            if membership.seconds_alone > orphan_seconds:
                shutdown.ask(f"no scheduler for {orphan_seconds:g} s")
        try:
            membership.check(schedulers)
        except ServiceError as error:
            shutdown.fail(error)

    def begin_to_watch(**_: object) -> None:
        Heartbeat("look for schedulers", look_at_schedulers, _LOOK_SECONDS).start()
        if idle_seconds < math.inf:
            exit_when_idle(idle_seconds, shutdown)

    def report_death(task_id: str, exception: BaseException, **_: object) -> None:
        # We see a pool process die, and know why, long before its lease runs out.
        if isinstance(exception, WorkerLostError):
            cause = str(exception).partition(": ")[2].partition(" Job:")[0]
            membership.report_death(task_id, f"the process ended with {cause}")

    signals.worker_shutting_down.connect(shutdown.begin)
    signals.worker_ready.connect(begin_to_watch)
    signals.task_failure.connect(report_death)
    gc.freeze()  # so that the pool shares these pages, and no collection walks them
    worker.start()
    if shutdown.error:
        raise shutdown.error
    if shutdown.signal == signal.SIGINT.name:
        raise KeyboardInterrupt
    if not shutdown.signal:
        raise ServiceError("the worker stopped on an error; its log says which")


def _make_worker_app(broker: str) -> Celery:
    app = make_app(broker)
    app.conf.worker_consumer = "twoheads_worker.consumer:Consumer"
    app.conf.imports = [task.__name__]
    if method := os.environ.get("TWOHEADS_START_METHOD"):
        app.conf.worker_pool_start_method = method
    warnings.simplefilter("ignore", SecurityWarning)  # about root and pickle, which we never accept
    warnings.simplefilter("ignore", CPendingDeprecationWarning)  # about a setting that we have made
    logging.getLogger("kombu.connection").addFilter(_is_no_false_alarm)
    return app


def _is_no_false_alarm(record: logging.LogRecord) -> bool:
    """Whether a log record is anything but Kombu's false alarm about TLS.

    To hide the password when Flower asks for our configuration, Celery parses the URL alone.

    Kombu then warns that TLS is insecure, of a connection that is never opened.
    """
    return "defaulting to insecure SSL" not in str(record.msg)


def _pool_of(worker: Any) -> list[int]:
    try:
        return [pid for pid in worker.pool.info["processes"] if pid]
    except (AttributeError, KeyError):  # it has not started yet
        return []
