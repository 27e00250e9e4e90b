"""Which queue a task goes to."""

from collections import Counter

from twoheads_scheduler.messages import own_queue_name, queue_name
from twoheads_store.backlogs import Task, Work
from twoheads_store.hosts import usable_workers
from twoheads_store.required_code import RequiredCode
from twoheads_store.service_facts import Service


class Router:
    """Chooses the queue for each task. It is made anew at each tick, from the workers then alive.

    A task goes to the queue of its code, from which any idle worker takes it. If it must be kept
    from some host, it goes to the own queue of one worker elsewhere.
    """

    def __init__(self, store_id: str, work: Work) -> None:
        self._store_id = store_id
        self._work = work
        self._own_queue = {
            worker.id: own_queue_name(store_id, worker.host, worker.name)
            for worker in work.recent_workers
        }
        by_name = {worker.name: self._own_queue[worker.id] for worker in work.workers}
        self._load = Counter(by_name.get(task.worker or "") for task in work.in_flight)
        self._processes: dict[RequiredCode, frozenset[str]] = {}
        self._choices: dict[tuple[RequiredCode, str | None], Counter[str]] = {}

    def processes(self, code: RequiredCode) -> frozenset[str]:
        """The ids of the workers' processes that serve the code."""
        if code not in self._processes:
            able = (worker for worker in self._work.workers if worker.has(code))
            self._processes[code] = frozenset(
                each.id for each in self._unless_all_may(code) or able
            )
        return self._processes[code]

    def queues(self, task: Task) -> list[str]:
        """The queues in which the task may rightly be waiting."""
        return [
            queue_name(self._store_id, task.code),
            *self._own_queues(task.code, task.avoid_host),
        ]

    def count_waiting(self, queue: str, tasks: int) -> None:
        """Note how many tasks wait in a queue, so that the emptier ones are chosen."""
        self._load[queue] += tasks

    def choose(self, task: Task) -> str:
        """The queue to send the task to."""
        choices = self._own_queues(task.code, task.avoid_host)
        if not choices:
            return queue_name(self._store_id, task.code)
        queue = min(choices, key=lambda queue: self._load[queue] / choices[queue])
        self._load[queue] += 1
        return queue

    def _own_queues(self, code: RequiredCode, avoid_host: str | None) -> Counter[str]:
        """Workers' own queues, each with its processes. None where the shared queue will do."""
        if (code, avoid_host) not in self._choices:
            if avoid_host is None:
                workers = self._unless_all_may(code)
            else:
                workers = self._away_from(avoid_host, code)
            self._choices[code, avoid_host] = Counter(self._own_queue[each.id] for each in workers)
        return self._choices[code, avoid_host]

    def _unless_all_may(self, code: RequiredCode) -> list[Service]:
        """The workers that are not barred from the code, if any other is."""
        work = self._work
        usable = usable_workers(work.workers, work.failing_hosts, code)
        return usable if len(usable) < sum(worker.has(code) for worker in work.workers) else []

    def _away_from(self, host: str, code: RequiredCode) -> list[Service]:
        """The workers of other hosts, even if that host has none now: one may start there."""
        work = self._work
        failing = {each.host for each in work.failing_hosts if each.code == code}
        for workers in (work.workers, work.recent_workers):
            usable = usable_workers(workers, work.failing_hosts, code)
            if others := [worker for worker in usable if worker.host != host]:
                # There is only one more try, so it had better not go to a second bad host.
                return [worker for worker in others if worker.host not in failing] or others
        return []
