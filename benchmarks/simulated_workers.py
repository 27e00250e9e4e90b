"""Thousands of workers' processes within one, which say to Redis what real ones say.

Each takes a message, claims its task, renews every second, asks for the run's limit after five,
says that it is alive, and reports a real result. Only Celery and the running are left out.
"""

import time
from dataclasses import replace

import twoheads
from tests.support.by_hand import CATALOGUE
from tests.support.servers import wait_for
from twoheads_scheduler import presence
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.mail import Mailbox, read_answer
from twoheads_scheduler.messages import KEY_PREFIX, queue_name, token_of
from twoheads_store.reports import Answer, Claim, Progress, Report
from twoheads_store.service_facts import Service
from twoheads_worker.membership import new_sender

_PROCESSES_A_WORKER = 32
_ROUND_SECONDS = 0.05
_KIND = "ridesharing"


class _Process:
    """One process, which is stepped rather than left to wait."""

    def __init__(self, broker: Broker, store_id: str, number: int, starts_at: float) -> None:
        worker = f"simulated-{number // _PROCESSES_A_WORKER}"
        self.sender = new_sender(worker)
        self.service: Service | None = Service(
            self.sender.id, "worker", worker, CATALOGUE.revisions, CATALOGUE.kind_revisions
        )
        self.mailbox = Mailbox(broker, store_id, self.sender.id)
        self.report_at = self.announce_at = starts_at
        self.awaits_answer = False
        self.wanted: str | None = None
        self.claim: Claim | None = None
        self.ends_at = self.ask_at = 0.0
        self.ended: dict[str, Progress] = {}

    @property
    def is_free(self) -> bool:
        return not (self.service or self.claim or self.wanted)

    def report(self, now: float) -> Report:
        tasks = list(self.ended.values())
        wants_limit = None
        if self.claim:
            tasks.append(Progress(self.claim.token))
            if now > self.ask_at:
                self.ask_at = now + 5
                wants_limit = min(self.claim.seeds)
        self.report_at = now + 1
        self.awaits_answer = True
        is_alive = now >= self.announce_at
        return Report(
            self.sender, 0, 15, tasks, self.wanted, None, wants_limit, is_alive, self.service
        )

    def take_in(self, answer: Answer, now: float, run_seconds: float) -> None:
        assert not answer.refusal, answer
        self.awaits_answer = False
        if answer.is_known:
            self.service = None
            self.announce_at = now + 2.5
        for token in answer.closed:
            self.ended.pop(token, None)
        if answer.claim and answer.claim.token == self.wanted:
            self.claim = answer.claim
            self.ends_at = now + run_seconds * len(answer.claim.seeds)
            self.ask_at = now + 5
        if self.claim or self.wanted in answer.closed:
            self.wanted = None


class SimulatedWorkers:
    """Processes that serve `de` on ridesharing, and take the same time over each run."""

    def __init__(self, broker_url: str, processes: int, run_seconds: float) -> None:
        self._broker = broker = Broker(broker_url)
        (scheduler,) = wait_for(lambda: presence.present(broker, "scheduler"))
        code = ["de", CATALOGUE.revisions["de"], _KIND, CATALOGUE.kind_revisions[_KIND]]
        self._queue = KEY_PREFIX + queue_name(scheduler.store_id, code)
        self._run_seconds = run_seconds
        now = time.monotonic()
        self._processes = [
            _Process(broker, scheduler.store_id, number, now + run_seconds * number / processes)
            for number in range(processes)
        ]
        case = twoheads.load_case("builtin:4x10")
        self._result = replace(CATALOGUE.parse("de(1)").run(case, 1), seconds=run_seconds)

    def work(self, seconds: float) -> None:
        """Go on for this long."""
        until = time.monotonic() + seconds
        while (now := time.monotonic()) < until:
            self._read_answers(now)
            self._end_runs(now)
            self._take_messages(now)
            with self._broker.pipeline() as pipeline:
                for process in self._processes:
                    if now >= process.report_at:
                        process.mailbox.add(pipeline, process.report(now))
                pipeline.execute()
            time.sleep(max(0.0, now + _ROUND_SECONDS - time.monotonic()))

    def _read_answers(self, now: float) -> None:
        waiting = [process for process in self._processes if process.awaits_answer]
        with self._broker.pipeline() as pipeline:
            for process in waiting:
                pipeline.lpop(process.mailbox.answers_key, 8)
            for process, texts in zip(waiting, pipeline.execute(), strict=True):
                for text in texts or ():
                    process.take_in(read_answer(text), now, self._run_seconds)

    def _end_runs(self, now: float) -> None:
        for process in self._processes:
            if (claim := process.claim) and now >= process.ends_at:
                outcomes = dict.fromkeys(claim.seeds, self._result)
                process.ended[claim.token] = Progress(claim.token, outcomes, ended=True)
                process.claim = None
                process.report_at = now

    def _take_messages(self, now: float) -> None:
        if free := [process for process in self._processes if process.is_free]:
            messages = self._broker.call("RPOP", self._queue, len(free)) or ()
            for process, message in zip(free, messages, strict=False):
                process.wanted = token_of(message)
                process.report_at = now
