"""The processes of a local stack: a broker unless there is one, Flower, and a worker.

They take a second to import what they need. So this module imports next to nothing, and they are
on their way before their owner opens the store.
"""

import os
import re
import socket
import sys
import uuid
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Self

from twoheads.stack.listening import LOOPBACK, Address
from twoheads.stack.local_folder import CLUSTER_ENV, SecretFile, shared_broker
from twoheads.stack.service_process import Process
from twoheads.stack.valkey import start_broker
from twoheads_core.cpu import cores
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.notices import notices
from twoheads_dashboards.flower.server import listen

_PROGRAM = (sys.executable, "-P", "-m", "twoheads.launched")


class Launcher:
    """Starts and stops this machine's own broker, worker and Flower, as far as they are wanted."""

    broker_url: str
    private: bool
    """Whether the broker is our own."""
    flower: socket.socket | None
    worker: Process | None
    worker_name: str

    def __init__(
        self,
        db: str,
        broker: str | None,
        workers: int | None,
        plugins: Sequence[str],
        *,
        flower: bool,
        listen: Address | None = None,
    ) -> None:
        if listen and broker:
            raise InputError(
                "--listen is for a private broker, yet --broker or TWOHEADS_BROKER names another"
            )
        self.given_broker = broker
        self.workers = workers
        self.plugins = plugins
        self._db = db
        self._wants_flower = flower
        self._listen = listen
        self._tended: list[Process | SecretFile] = []
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self) -> None:
        """Start the services. If one fails to start, stop the others."""
        try:
            self._start_broker()
            self.flower = self._start_flower() if self._wants_flower else None
            self.worker = None
            if self.workers or (self.workers is None and (self.private or self.plugins)):
                self.start_worker()
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        """Stop every service that it started."""
        self._tended = []
        self._cleanup.close()

    def tend(self) -> None:
        """Start again what has died."""
        for each in self._tended:
            each.tend()

    def start_worker(self) -> None:
        """Start a worker under a new name."""
        self.worker_name = f"local-{os.getpid()}-{uuid.uuid4().hex[:4]}@{socket.gethostname()}"
        arguments = [self.worker_name, str(self.workers or cores()), *self.plugins]
        self.worker = self._start_service("worker", arguments)

    def _start_broker(self) -> None:
        """Start a broker, unless one is given, or `twoheads up` has one in this folder."""
        url = None if self._listen else self.given_broker or shared_broker()
        try:
            if url:
                from twoheads_scheduler.broker import Broker

                with Broker(url) as broker:
                    broker.check()
                self.broker_url = url
                self.private = False
                return
        except ServiceError:
            if self.given_broker:
                raise
        process, self.broker_url = start_broker(self._listen or LOOPBACK)
        self.private = True
        self._own(process)
        if self._listen:
            file = SecretFile(CLUSTER_ENV, f"TWOHEADS_BROKER={self.broker_url}\n")
            self._tended.append(self._cleanup.enter_context(file))
            place = self.broker_url.rpartition("@")[2].removesuffix("/0")
            notices.info("The broker listens on %s; its URL is in %s", place, CLUSTER_ENV)

    def _start_flower(self) -> socket.socket:
        listener = self._cleanup.enter_context(listen("127.0.0.1", None))
        self._start_service("flower", [str(listener.fileno())], [listener.fileno()])
        return listener

    def _start_service(
        self, name: str, arguments: list[str], descriptors: Sequence[int] = ()
    ) -> Process:
        urls = {"TWOHEADS_DB": self._db, "TWOHEADS_BROKER": self.broker_url}
        return self._own(
            Process(name, [*_PROGRAM, name, *arguments], environment=urls, descriptors=descriptors)
        )

    def _own(self, process: Process) -> Process:
        self._tended.append(process)
        self._cleanup.callback(process.stop, at_once=True)
        return process


def has_lost_its_owner(worker_name: str) -> bool:
    """Whether a launcher on this host started the worker, and has died. Its worker ends with it."""
    found = re.fullmatch(r"local-(\d{1,9})-\w+@(.*)", worker_name)
    if not found or found[2] != socket.gethostname():
        return False
    try:
        os.kill(int(found[1]), 0)
    except ProcessLookupError:
        return True
    except PermissionError:  # it is another user's
        pass
    return False
