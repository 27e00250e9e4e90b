"""Whatever a campaign needs that is not running yet: broker, Flower, workers and scheduler."""

import logging
import os
import socket
import sys
import threading
import time
import uuid
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import Self

from twoheads._places import shared_broker
from twoheads.stack.process import Process
from twoheads.stack.valkey import start_broker
from twoheads_core.cpu import cores
from twoheads_core.errors import ServiceError
from twoheads_dashboards.flower import listen, url_of
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.scheduler import Scheduler
from twoheads_scheduler.settings import lease_seconds
from twoheads_store import dispatch, services
from twoheads_store.database import Store

_log = logging.getLogger("twoheads")

_TWOHEADS = (sys.executable, "-P", "-m", "twoheads")
_LOOK_SECONDS = 2.0
_FLOWER_SECONDS = 5.0


def check_broker(url: str | None) -> None:
    """Before anything is written or started."""
    lease_seconds()
    if url:
        with Broker(url) as broker:
            broker.ping()


class LocalStack:
    broker: Broker
    _processes: list[Process]
    _scheduler: Future[None]
    _borrowed: bool
    """The broker is that of `twoheads up`, and may go."""
    _relying: bool
    """The workers are someone else's, and may go."""
    _looked: float

    def __init__(
        self,
        store: Store,
        broker: str | None,
        workers: int | None,
        plugins: Sequence[str],
        *,
        flower: bool,
        since: float = 0,
    ) -> None:
        self._store, self._given, self._workers, self._plugins = store, broker, workers, plugins
        self._flower, self._since = flower, since
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        try:
            self._start()
        except BaseException:
            self._cleanup.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def tend(self) -> None:
        """Start again what has died, and stand in for others' services that have gone."""
        for process in self._processes:
            process.tend()
        if self._scheduler.done():
            self._scheduler.result()
        if time.monotonic() < self._looked + _LOOK_SECONDS:
            return
        self._looked = time.monotonic()
        if self._borrowed and not self.broker.answers():
            _log.warning("the broker of `twoheads up` has gone; starting our own")
            self._cleanup.close()
            self._start()
        elif self._relying and not self._others_work():
            self._start_worker()

    def _start(self) -> None:
        self._processes = []
        self._looked = time.monotonic()
        private = self._find_broker()
        flower = self._start_flower() if self._flower else None
        self._relying = self._workers is None and not (private or self._plugins)
        if self._workers != 0 and not (self._relying and self._others_work()):
            self._start_worker()
        if private:
            self._cleanup.callback(self._withdraw)
        stop, thread = threading.Event(), self._cleanup.enter_context(ThreadPoolExecutor(1))
        self._cleanup.callback(stop.set)
        self._scheduler = thread.submit(self._schedule, flower, stop)

    def _find_broker(self) -> bool:
        """The given one, or that of `up` in this folder. Else start one, and say so."""
        self._borrowed = False
        if url := self._given or shared_broker():
            self.broker = self._cleanup.enter_context(Broker(url))
            if self._given or self.broker.answers():
                self._borrowed = not self._given
                return False
        process, self.broker = start_broker()
        self._own(process)
        self._cleanup.enter_context(self.broker)
        return True

    def _own(self, process: Process) -> None:
        self._processes.append(process)
        self._cleanup.callback(process.stop, at_once=True)

    def _environment(self) -> dict[str, str]:
        # One process a core already fills the machine, so NumPy should start no threads of its own.
        threads = {"OPENBLAS_NUM_THREADS": os.environ.get("OPENBLAS_NUM_THREADS", "1")}
        return {"TWOHEADS_DB": self._store.url, "TWOHEADS_BROKER": self.broker.url, **threads}

    def _start_flower(self) -> tuple[str, int]:
        listener = self._cleanup.enter_context(listen("127.0.0.1", None))
        command = [*_TWOHEADS, "flower", "--socket", str(listener.fileno())]
        self._own(
            Process(
                "flower", command, environment=self._environment(), descriptors=[listener.fileno()]
            )
        )
        _log.info("Flower: %s", url_of(listener))
        host, port = listener.getsockname()
        return host, port

    def _others_work(self) -> bool:
        with suppress(ServiceError):
            return bool(services.alive(self._store, "worker"))
        return True

    def _start_worker(self) -> None:
        name = f"local-{uuid.uuid4().hex[:6]}@{socket.gethostname()}"
        command = [*_TWOHEADS, "worker", "--name", name, "--log-level", "warning"]
        command += ["--workers", str(self._workers or cores())]
        command += [word for plugin in self._plugins for word in ("--plugin", plugin)]
        worker = Process("worker", command, environment=self._environment())
        self._processes.append(worker)
        self._cleanup.callback(self._stop_worker, worker, name)
        self._relying = False

    def _schedule(self, flower: tuple[str, int] | None, stop: threading.Event) -> None:
        if flower:  # it shows nothing from before its start
            with suppress(OSError), socket.create_connection(flower, _FLOWER_SECONDS) as connection:
                connection.sendall(b"GET /healthcheck HTTP/1.0\r\n\r\n")
                connection.recv(1)
        Scheduler(self._store, self.broker, since=self._since).run(stop)

    def _withdraw(self) -> None:
        """Messages in a private broker end with it."""
        with suppress(ServiceError):
            dispatch.withdraw(self._store)

    def _stop_worker(self, worker: Process, name: str) -> None:
        idle = False
        with suppress(ServiceError):
            idle = not dispatch.survey(self._store)[1]
        worker.stop(at_once=idle)  # Celery takes seconds to stop politely
        with suppress(ServiceError):
            services.retire(self._store, name)
