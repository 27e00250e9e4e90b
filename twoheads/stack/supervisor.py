"""A local stack at work: its scheduler, replacing services that go, and an orderly end."""

import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import Self

from twoheads.stack.launcher import Launcher, has_lost_its_owner
from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices
from twoheads_dashboards.flower.server import announce
from twoheads_scheduler import presence
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.mail import Inbox
from twoheads_scheduler.recorder import Recorder
from twoheads_scheduler.scheduler import Scheduler
from twoheads_store import dispatch, live_services, lost_tasks
from twoheads_store.backlogs import read_work
from twoheads_store.database import Store

_LOOK_SECONDS = 2.0
_FLOWER_SECONDS = 5.0


class Supervisor:
    """Runs a scheduler in a thread of this process, and keeps the launcher's services alive."""

    def __init__(self, launcher: Launcher, store: Store, *, since: float = 0) -> None:
        self._launcher = launcher
        self._store = store
        self._since = since

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self) -> None:
        """Start the scheduler, and a worker if there is none."""
        self._looked = time.monotonic()
        if self._launcher.flower:
            announce(self._launcher.flower)
        stop = threading.Event()
        self._cleanup = ExitStack()
        self._broker = self._cleanup.enter_context(Broker(self._launcher.broker_url))
        self._cleanup.callback(self._stop_work)
        self._forget_dead_workers()
        self._start_worker_if_none(is_first_look=True)
        thread = self._cleanup.enter_context(ThreadPoolExecutor(1))
        self._cleanup.callback(self._stop_scheduler, stop)
        self._scheduler = thread.submit(self._schedule, stop)

    def stop(self) -> None:
        """Stop the scheduler, and the work of our own services."""
        self._cleanup.close()
        self._scheduler.result()  # what ended it must be heard, even if Ctrl-C came at that moment

    def tend(self) -> None:
        """Call this often. It starts again what has died, and raises what ended the scheduler."""
        launcher = self._launcher
        launcher.tend()
        if self._scheduler.done():
            self._scheduler.result()
        if time.monotonic() < self._looked + _LOOK_SECONDS:
            return
        self._looked = time.monotonic()
        borrowed = not (launcher.private or launcher.given_broker)
        if borrowed and self._broker.trouble():
            notices.warning("the broker of `twoheads up` has gone; starting our own")
            self.stop()
            launcher.stop()
            launcher.start()
            self.start()
        self._start_worker_if_none()

    def _forget_dead_workers(self) -> None:
        """Take back the runs that an earlier `run` here had in hand when it was killed."""
        work = read_work(self._store, [])
        names = {task.worker for task in work.in_flight} | {each.name for each in work.workers}
        for name in names:
            if name and has_lost_its_owner(name):
                self._forget_worker(name)

    def _forget_worker(self, name: str) -> None:
        """Remove the traces of a worker that has ended, lest a `run` count on it."""
        with suppress(ServiceError):
            lost_tasks.release_worker(self._store, name)
        with suppress(ServiceError):
            for each in presence.present(self._broker, "worker"):
                if each.name == name:
                    presence.leave(self._broker, each)

    def _start_worker_if_none(self, *, is_first_look: bool = False) -> None:
        if self._launcher.workers is not None or self._launcher.worker:
            return
        # At first, a worker that has no store yet may be waiting for our scheduler.
        stores = (self._store.id, None) if is_first_look else (self._store.id,)
        with suppress(ServiceError):
            workers = presence.present(self._broker, "worker")
            is_served = any(each.store_id in stores for each in workers)
            if not (is_served or live_services.alive(self._store, "worker")):
                self._launcher.start_worker()

    def _schedule(self, stop: threading.Event) -> None:
        if flower := self._launcher.flower:  # it shows nothing from before its start
            with (
                suppress(OSError),
                socket.create_connection(flower.getsockname(), _FLOWER_SECONDS) as line,
            ):
                line.sendall(b"GET /healthcheck HTTP/1.0\r\n\r\n")
                line.recv(1)
        Scheduler(self._store, self._broker, since=self._since).run(stop)

    def _stop_scheduler(self, stop: threading.Event) -> None:
        stop.set()
        with suppress(ServiceError):  # or it would wait for reports until its next tick
            Inbox(self._broker, self._store.id).wake()

    def _stop_work(self) -> None:
        idle = False
        with suppress(ServiceError):
            if self._launcher.private:  # its messages end with it
                dispatch.withdraw(self._store)
            idle = not read_work(self._store).in_flight
        if worker := self._launcher.worker:
            worker.stop(at_once=idle)  # Celery takes a second or two to stop politely
        with suppress(ServiceError):  # what workers have said since the scheduler stopped
            Recorder(self._store, self._broker).record()
        if worker:
            self._forget_worker(self._launcher.worker_name)
        self._store.checkpoint()
