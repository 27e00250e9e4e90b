"""One process of a worker's pool. It holds one task at a time, and keeps its lease alive."""

import os
import time

from twoheads_core.algorithms.result import Result
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.lease import lease_seconds
from twoheads_scheduler.mail import Mailbox
from twoheads_store.reports import Sender
from twoheads_worker.attempt import SIGNAL_SECONDS, Attempt
from twoheads_worker.heartbeat import Heartbeat
from twoheads_worker.inventory import Inventory
from twoheads_worker.reporter import Reporter
from twoheads_worker.runner import Runner
from twoheads_worker.runner_process import describe_failure


class PoolProcess:
    """Claims tasks, has its runner make their runs, and reports what came of them."""

    def __init__(self, broker: Broker, store_id: str, inventory: Inventory, sender: Sender) -> None:
        self._service = inventory.as_service(sender)
        mailbox = Mailbox(broker, store_id, sender.id)
        self._reporter = Reporter(mailbox, sender, self._service, lease_seconds())
        self._parent = os.getppid()
        self._attempt: Attempt | None = None
        self._interrupted = False
        self._closing = False
        self._heartbeat = Heartbeat("report", self._beat, self._reporter.renew_seconds)
        self._runner = Runner(inventory, self._read_case, lambda: self._heartbeat.lock)

    def start(self) -> None:
        """Begin to announce this process, and to renew its leases."""
        self._heartbeat.start()

    def work(self, token: str) -> str:
        """Do a task, and say what came of it, for Flower and the log."""
        self._interrupted = False
        claim = None if self._closing else self._reporter.claim(token, self._should_stop)
        if not claim:
            return "nothing to claim"
        self._attempt = attempt = Attempt(claim, self._reporter.allowed_seconds)
        self._reporter.follow(attempt)
        try:
            # A signal may have come during the claim.
            if self._service.has(claim.code) and not self._should_stop():
                self._make_runs(attempt)
        finally:
            self._attempt = None
            self._reporter.end(attempt)
            # Not now: if another task follows at once, its claim takes the news along.
            self._heartbeat.hurry()
        return _summary(attempt)

    def interrupt(self) -> None:
        """Give back the runs in hand. A signal handler may call this, and `close`."""
        self._interrupted = True
        if attempt := self._attempt:
            attempt.interrupted = True

    def close(self) -> None:
        """The worker is shutting down: give back the runs in hand, and claim no more."""
        self._closing = True
        self.interrupt()

    def finish(self) -> None:
        """This process is about to end."""
        self._reporter.say_last_word()

    def _should_stop(self) -> bool:
        return self._interrupted or self._closing

    def _make_runs(self, attempt: Attempt) -> None:
        try:
            attempt.work(self._runner)
        except Exception as error:  # such as a system that has no more processes to give
            self._runner.stop()
            for run in attempt.claim.seeds.keys() - attempt.outcomes.keys():
                attempt.add(run, describe_failure(error))
        if attempt.is_in_doubt:
            time.sleep(SIGNAL_SECONDS)

    def _read_case(self, digest: str) -> bytes:
        attempt = self._attempt
        assert attempt
        return self._reporter.read_case(digest, lambda: not attempt.is_wanted)

    def _beat(self) -> None:
        if os.getppid() != self._parent:  # the worker was killed
            self._reporter.say_last_word()
            os._exit(1)
        self._reporter.keep_in_touch()


def _summary(attempt: Attempt) -> str:
    summary = f"made {len(attempt.outcomes)} of {len(attempt.claim.seeds)} runs"
    failed = sum(not isinstance(outcome, Result) for outcome in attempt.outcomes.values())
    return f"{summary}, {failed} failed" if failed else summary
