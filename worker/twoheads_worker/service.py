"""A worker's main process."""

import gc
import json
import logging
import os
import signal
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from celery import Celery, signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning

from twoheads_core.cpu import cpu_path
from twoheads_core.errors import ServiceError
from twoheads_scheduler.celery_app import forget_celery_variables, make_app
from twoheads_scheduler.lease import lease_seconds
from twoheads_scheduler.messages import own_queue_name, queue_name
from twoheads_scheduler.starting import wait_for_servers
from twoheads_store import hosts, live_services
from twoheads_store.database import Store
from twoheads_store.revisions import record_revisions
from twoheads_worker import task
from twoheads_worker.shutdown import Shutdown, exit_when_idle, replace_celery_signals


def serve(
    db: str,
    broker: str,
    processes: int,
    plugins: Sequence[str],
    name: str | None,
    log_level: str,
    idle_seconds: float | None = None,
) -> None:
    """Work until SIGTERM or until idle; or until SIGINT, which then raises KeyboardInterrupt."""
    host = live_services.this_host()
    name = name or f"worker-{os.getpid()}@{host}"
    store = Store(db)
    forget_celery_variables()
    options = {"db": store.url, "broker": broker, "name": name, "plugins": list(plugins)}
    nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    os.environ[task.OPTIONS] = json.dumps({**options, "nohup": nohup})
    inventory = task.inventory()
    cpu_path()  # a wrong variable should fail here, not in each pool process
    lease_seconds()
    app = _make_worker_app(broker)
    wait_for_servers(db, broker)
    with store:  # closed again, because no connection may be open when the pool forks
        hosts.forget_failures(store, host)
        if inventory.plugin_revisions:
            with store.writing(alone=True) as connection:
                record_revisions(store, connection, inventory.plugin_revisions)
        codes = live_services.codes_of(inventory.revisions, inventory.kind_revisions)
        queues = [queue_name(store.id, code) for code in sorted(codes)]
        queues.append(own_queue_name(store.id, host, name))
    worker: Any = app.Worker(
        hostname=name,
        concurrency=processes,
        pool="prefork",
        queues=queues,
        loglevel=log_level,
        quiet=True,
        without_mingle=True,
        without_gossip=True,
    )
    replace_celery_signals(worker, nohup=nohup)
    shutdown = Shutdown(partial(_pool_of, worker), partial(_retire, store, name))
    signals.worker_shutting_down.connect(shutdown.begin)
    if idle_seconds is not None:
        signals.worker_ready.connect(lambda **_: exit_when_idle(idle_seconds), weak=False)
    gc.freeze()  # so that the pool shares these pages, and no collection walks them
    worker.start()
    _retire(store, name)
    if shutdown.signal == signal.SIGINT.name:
        raise KeyboardInterrupt
    if not shutdown.signal:
        raise ServiceError("the worker stopped on an error; its log says which")


def _make_worker_app(broker: str) -> Celery:
    app = make_app(broker)
    app.conf.broker_transport = "twoheads_worker.transport:Transport"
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


def _retire(store: Store, name: str) -> None:
    with suppress(ServiceError), store:
        live_services.retire(store, name)
