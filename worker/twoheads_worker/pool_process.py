"""One process of a worker's pool. It holds one task at a time, and keeps its lease alive."""

import os
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from twoheads_core import __version__
from twoheads_core.algorithms.result import Result
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.lease import lease_seconds
from twoheads_store import live_services, tasks
from twoheads_store.database import Store
from twoheads_store.run_seconds import allowed_seconds
from twoheads_worker.attempt import Attempt
from twoheads_worker.heartbeat import Heartbeat
from twoheads_worker.inventory import Inventory
from twoheads_worker.runner import Runner
from twoheads_worker.runner_process import describe_failure

_RENEW_SECONDS = 1.0
_ANNOUNCE_SECONDS = live_services.ALIVE_SECONDS / 4
_RETRY_SECONDS = 0.5
_SIGNAL_SECONDS = 0.1
"""Slurm and systemd signal a job's processes one by one, and ours need not be the first."""

T = TypeVar("T")


class PoolProcess:
    """Claims tasks, has its runner make their runs, and records what came of them."""

    def __init__(self, store: Store, broker: Broker, inventory: Inventory, worker: str) -> None:
        self._store = store
        self._broker = broker
        self._lease = lease_seconds()
        self._service = _describe(inventory, worker)
        self._codes = self._service.codes
        self._where = tasks.Provenance(self._service.host, cpu_path(), __version__)
        self._parent = os.getppid()
        self._attempt: Attempt | None = None
        self._interrupted = False
        self._closing = False
        self._renew_seconds = min(_RENEW_SECONDS, self._lease / 4)
        # Two threads, so that a broker that hangs cannot cost a lease.
        self._renewing = Heartbeat("renew the lease", self._renew, self._renew_seconds)
        self._announcing = Heartbeat("announce the worker", self._announce, _ANNOUNCE_SECONDS)
        self._runner = Runner(inventory, self._read_case, self._between_heartbeats)

    def start(self) -> None:
        """Begin to announce this process, and to renew its leases."""
        self._announcing.start()
        self._renewing.start()

    def work(self, token: str) -> str:
        """Do a task, and say what came of it, for Flower and the log."""
        try:
            return self._work(token)
        except ServiceError as error:  # we are closing; the lease will return the runs
            return str(error)

    def _work(self, token: str) -> str:
        self._interrupted = False
        claim = None if self._closing else self._persist(partial(self._claim, token))
        if not claim:
            return "nothing to claim"
        self._attempt = attempt = Attempt(claim, partial(allowed_seconds, self._store))
        try:
            if not (self._interrupted or self._closing):  # a signal may have come during the claim
                self._make_runs(attempt)
            return self._record(attempt)
        finally:
            self._attempt = None

    def interrupt(self) -> None:
        """Give back the runs in hand. A signal handler may call this, and `close`."""
        self._interrupted = True
        if attempt := self._attempt:
            attempt.interrupted = True

    def close(self) -> None:
        """The worker is shutting down: give back the runs in hand, and claim no more."""
        self._closing = True
        self.interrupt()

    def _claim(self, token: str) -> tasks.Claim | None:
        service = self._service
        return tasks.claim(self._store, token, self._codes, self._lease, service.host, service.name)

    def _make_runs(self, attempt: Attempt) -> None:
        try:
            attempt.work(self._runner)
        except Exception as error:  # such as a system that has no more processes to give
            self._runner.stop()
            failed = dict.fromkeys(attempt.claim.seeds, describe_failure(error))
            attempt.outcomes = {**failed, **attempt.outcomes}
        results = {run: each for run, each in attempt.outcomes.items() if isinstance(each, Result)}
        if len(results) < len(attempt.outcomes):
            time.sleep(_SIGNAL_SECONDS)
            if attempt.interrupted:  # then the failures may be the signal's doing
                attempt.outcomes = {**results}

    def _record(self, attempt: Attempt) -> str:
        claim = attempt.claim
        outcomes = attempt.outcomes
        finish = partial(tasks.finish, self._store, claim, where=self._where, notes=attempt.notes)
        try:
            recorded = self._persist(partial(finish, outcomes))
        except ServiceError:
            raise
        except Exception as error:  # a result that no wait would make the store take
            outcomes = dict.fromkeys(outcomes, describe_failure(error))
            recorded = self._persist(partial(finish, outcomes))
        if recorded < len(outcomes):
            notices.warning("task %s lost its runs meanwhile; late results discarded", claim.token)
        summary = f"recorded {recorded} of {len(claim.seeds)} runs"
        failed = sum(not isinstance(outcome, Result) for outcome in outcomes.values())
        return f"{summary}, {failed} failed" if failed else summary

    def _read_case(self, digest: str) -> bytes:
        return self._persist(partial(tasks.read_frozen_case, self._store, digest))

    def _persist(self, step: Callable[[], T]) -> T:
        """Wait out a database that is down or full. Results are held until it takes them."""
        complaint = ""
        while True:
            try:
                return step()
            except ServiceError as error:
                if self._closing:
                    raise
                if complaint != str(error):
                    complaint = str(error)
                    notices.warning("%s; trying again", complaint)
            time.sleep(_RETRY_SECONDS)

    def _renew(self) -> None:
        """Extend the lease of the task in hand.

        Renewing also shows which runs are still wanted, so it is how a cancel arrives.
        """
        if os.getppid() != self._parent:  # the worker was killed
            os._exit(1)
        attempt = self._attempt
        if attempt and time.monotonic() - attempt.began > self._renew_seconds:
            attempt.keep_only(tasks.renew(self._store, attempt.claim.token, self._lease))

    def _announce(self) -> None:
        if self._closing:
            live_services.retire(self._store, self._service.name)
        else:
            trouble = self._broker.trouble()
            live_services.announce(self._store, replace(self._service, broker_error=trouble))

    @contextmanager
    def _between_heartbeats(self) -> Iterator[None]:
        with self._announcing.lock, self._renewing.lock:
            yield


def _describe(inventory: Inventory, worker: str) -> live_services.Service:
    plugins = {
        revision.name: dict(revision.description)
        for revision in inventory.plugin_revisions
        if revision.role == "algorithm"
    }
    return live_services.Service(
        uuid.uuid4().hex, "worker", worker, inventory.revisions, inventory.kind_revisions, plugins
    )
