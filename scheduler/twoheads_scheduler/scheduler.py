"""The scheduler: it keeps a few tasks in Redis, records workers' reports, and mends what gets lost.

It keeps nothing that matters in memory, so any number of them can run, start and stop.
"""

import math
import threading
import time
import uuid
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from twoheads_core import __version__
from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler import presence
from twoheads_scheduler.batching import WINDOW_SECONDS, size_batch, take_turns, weight
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.overdue import Overdue
from twoheads_scheduler.recorder import Recorder
from twoheads_scheduler.routing import Router
from twoheads_scheduler.store_names import store_names
from twoheads_store import dispatch, live_services, lost_tasks
from twoheads_store.backlogs import Backlog, Task, Work, read_work
from twoheads_store.database import Store
from twoheads_store.service_facts import Service

LOST_SECONDS = 2.0
"""A task that is neither in Redis nor claimed for this long is sent again."""
SILENT_SECONDS = 3.0
"""A worker has this long to renew a lease that we have seen expired."""
RETURN_SECONDS = 10.0
"""After an outage, workers have this long to get through to us before any counts as silent."""

_TICK_SECONDS = 0.25
_MOST_LOOKING = 0.2
"""The most of our time that goes to looking at all tasks and workers, which may be thousands."""
_LONGEST_LOOK_SECONDS = 0.35
"""A longer look counts as this, so that our heartbeats and the supply of tasks go on."""
_HEARTBEAT_SECONDS = 1.0
_KEEP_SECONDS_A_BACKLOG = 0.003
"""A sweep has hundreds of backlogs, and reading them is most of a tick. So a long list is kept."""
_MOST_KEEP_SECONDS = 1.5


class Scheduler:
    """Turns pending runs into tasks for the live workers, and recovers those that are lost."""

    def __init__(
        self,
        store: Store,
        broker: Broker,
        *,
        since: float = 0,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """Serve the campaigns of one store.

        Campaigns submitted before `since` are served only while no later one has work.
        """
        self._store = store
        self._broker = broker
        self._since = since
        self._clock = clock
        name = f"scheduler-{uuid.uuid4().hex}"
        self._service = Service(name, "scheduler", name)
        self._presence = presence.Presence(
            "scheduler", name, self._service.host, __version__, store.id, store_names(store.url)
        )
        self._undelivered = Overdue[str](LOST_SECONDS)
        self._expired = Overdue[tuple[str, float | None]](SILENT_SECONDS)
        self._inherited: set[tuple[str, float | None]] | None = None
        """The leases as we first found them."""
        self._patient_until = -math.inf
        self._seconds_looking = 0.0
        self._recent_campaigns: set[int] = set()
        self._announced = -math.inf
        self._backlogs: list[Backlog] = []
        self._backlogs_read = -math.inf

    def run(self, stop: threading.Event) -> None:
        """Work until `stop` is set, through any outage of the database or of Redis."""
        recorder = Recorder(self._store, self._broker)
        try:
            self._loop(recorder, stop)
        finally:
            with suppress(ServiceError):
                presence.leave(self._broker, self._presence)
            with suppress(ServiceError):
                live_services.retire(self._store, self._service.name)
            self._store.checkpoint()

    def _loop(self, recorder: Recorder, stop: threading.Event) -> None:
        trouble = ""
        while not stop.is_set():
            try:
                self._work_a_while(recorder, stop)
            except ServiceError as error:
                if trouble != str(error):
                    notices.warning("%s; trying again", error)
                trouble = str(error)
                self._patient_until = self._clock() + RETURN_SECONDS
                stop.wait(2 * _TICK_SECONDS)
                continue
            if trouble:
                notices.warning("the scheduler is back at work")
                trouble = ""

    def _work_a_while(self, recorder: Recorder, stop: threading.Event) -> None:
        """Tick, and then record reports until the next tick is due."""
        self._heartbeat()  # first, so that the store hears why if Redis is out of reach
        recorder.record()  # or the tick could find a lease expired whose renewal waits for us
        began = self._clock()
        waiting = self.tick()
        earliest = began + self._seconds_looking / _MOST_LOOKING
        due = max(earliest, began + _TICK_SECONDS)
        claimed = 0
        while not stop.is_set() and (left := due - self._clock()) > 0:
            answers = recorder.record(left)
            claimed += sum(answer.claim is not None for answer in answers)
            # With no task left, the end of one may free more, and a new worker wants its first.
            if claimed >= waiting and any(each.closed or each.is_new for each in answers):
                due = earliest

    def tick(self) -> int:
        """Look at the store and the queues once, and act. Gives the tasks that then wait."""
        self._heartbeat()
        began = self._clock()
        work = self._read_work()
        self._abandon_silent(work.in_flight)
        router = Router(self._store.id, work)
        self._resend_lost(work, router)
        self._seconds_looking = min(self._clock() - began, _LONGEST_LOOK_SECONDS)
        # Codes that the same processes serve share one window, so that none runs ahead of another.
        by_processes = defaultdict(list)
        for backlog in self._backlogs_to_serve(work):
            by_processes[router.processes(backlog.code)].append(backlog)
        waiting = sum(not task.claimed for task in work.in_flight)
        for processes, backlogs in by_processes.items():
            # Committed first and sent second, or a worker could find nothing to claim. If we die
            # in between, the next scheduler finds the tasks lost.
            made = self._make_tasks(backlogs, processes, work, router)
            self._send(made, router)
            waiting += len(made)
        return waiting

    def _read_work(self) -> Work:
        """Read what there is to do, with backlogs that may be a little old.

        A stale backlog does no harm: its campaign and its runs are read again for each task.
        """
        keep = min(_KEEP_SECONDS_A_BACKLOG * len(self._backlogs), _MOST_KEEP_SECONDS)
        if keep > _TICK_SECONDS and self._clock() < self._backlogs_read + keep:
            return read_work(self._store, self._backlogs)
        work = read_work(self._store)
        self._backlogs = work.backlogs
        self._backlogs_read = self._clock()
        return work

    def _heartbeat(self) -> None:
        """Say that we are alive, to workers and to the store. Raises if either cannot hear."""
        if self._clock() - self._announced < _HEARTBEAT_SECONDS:
            return
        try:
            presence.show(self._broker, self._presence)
        except ServiceError as error:
            live_services.announce(self._store, replace(self._service, broker_error=str(error)))
            raise
        live_services.announce(self._store, self._service)
        self._store.checkpoint()
        self._announced = self._clock()

    def _abandon_silent(self, in_flight: list[Task]) -> None:
        # By lease, not by task: one that was renewed since our last look shows a live worker,
        # even if another sleep has let it expire again.
        leases = {(task.id, task.lease_until): task for task in in_flight if task.claimed}
        if self._inherited is None:
            self._inherited = set(leases)
        is_patient = self._clock() < self._patient_until
        expired = [lease for lease, task in leases.items() if task.expired and not is_patient]
        for lease in self._expired.look(expired, self._clock()):
            task = leases[lease]
            title = ", ".join(map(repr, task.title))
            notices.warning("the worker of %s fell silent; requeueing", title)
            # One that we never heard from may have gone down with the scheduler before us.
            lost_tasks.abandon_silent(self._store, task.id, blameless=lease in self._inherited)

    def _backlogs_to_serve(self, work: Work) -> list[Backlog]:
        recent = [backlog for backlog in work.backlogs if backlog.submitted_at >= self._since]
        self._recent_campaigns.update(backlog.campaign_id for backlog in recent)
        busy = recent or any(task.campaign_id in self._recent_campaigns for task in work.in_flight)
        return recent if busy else work.backlogs

    def _resend_lost(self, work: Work, router: Router) -> None:
        """Send again the tasks that are neither claimed nor in their queue.

        A task in the own queue of a worker that has gone is as lost as one that is nowhere.
        """
        unclaimed = {task.id: task for task in work.in_flight if not task.claimed}
        examples = {(task.code, task.avoid_host): task for task in unclaimed.values()}
        queues = {queue for task in examples.values() for queue in router.queues(task)}
        missing = set(unclaimed)
        for queue, tokens in self._broker.waiting(list(queues)).items():
            router.count_waiting(queue, len(tokens))
            missing.difference_update(tokens)
        lost = self._undelivered.look(missing, self._clock())
        self._send([unclaimed[token] for token in lost], router)

    def _make_tasks(
        self, backlogs: list[Backlog], processes: frozenset[str], work: Work, router: Router
    ) -> list[Task]:
        unclaimed = [task for task in work.in_flight if not task.claimed]
        codes = {task.code for task in unclaimed}
        theirs = {code for code in codes if router.processes(code) == processes}
        waiting = [task for task in unclaimed if task.code in theirs]
        room = len(processes) * WINDOW_SECONDS - sum(map(weight, waiting))
        if room <= 0:
            return []
        with self._store.writing() as connection:
            make_tasks = partial(dispatch.make_tasks, connection, sizing=size_batch)
            return take_turns(backlogs, make_tasks, work.in_flight, room)

    def _send(self, to_send: list[Task], router: Router) -> None:
        if to_send:
            self._broker.send([(router.choose(task), task) for task in to_send])
