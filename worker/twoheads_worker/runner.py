"""The runner: a child of a pool process, in which its runs are made.

Whatever a run does there, be it looping for ever, keeping the GIL or crashing, the pool process
goes on renewing its lease, and can end the run by ending the process. The child is kept from run
to run. It is forked from a process that has run no code of users, and loads that itself.
"""

import math
import multiprocessing
import socket
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress

from twoheads_core.plugins.environment import Environment
from twoheads_store.outcomes import Crash, Outcome, RunNotes
from twoheads_worker.channel import Channel
from twoheads_worker.descendants import ProcessGroup, adopt_orphans, describe_exit
from twoheads_worker.inventory import Inventory
from twoheads_worker.output import OutputPipe
from twoheads_worker.runner_process import CaseRequest, Job, Loading, RunReport, serve_jobs

_GATHER_SECONDS = 0.005
"""Waking for each report of a quick batch would cost as much as its runs."""
_SHORTEST_RUN_SECONDS = 5e-5
_EXIT_SECONDS = 1.0
_LOAD_SECONDS = 60.0
"""Beyond ten times what loading took at the worker's start. After that, it counts as the run's."""


class Runner:
    """The pool process's hold on its runner, which it starts and replaces as need be."""

    def __init__(
        self,
        inventory: Inventory,
        read_case: Callable[[str], bytes],
        quiet_threads: Callable[[], AbstractContextManager[object]],
    ) -> None:
        """Prepare a runner, whose process starts with its first job.

        Within `quiet_threads`, no other thread holds a lock that a fork would leave held.
        """
        self._inventory = inventory
        self._read_case = read_case
        self._quiet_threads = quiet_threads
        self._process: multiprocessing.process.BaseProcess | None = None
        self._runs_left = 0
        self._may_gather = False
        self._loading_until = -math.inf
        self._has_fetched = False
        self._environment: Environment | None = None
        self.notes = RunNotes()
        """Those of the run that last ended, or was stopped."""
        adopt_orphans()
        # Celery's pool processes are daemons, which multiprocessing allows no children.
        multiprocessing.current_process().daemon = False

    @property
    def busy(self) -> bool:
        """Whether more outcomes of the job are to come."""
        return self._runs_left > 0

    @property
    def is_loading(self) -> bool:
        """Whether it is loading the plug-ins or fetching a case, which is no run's time."""
        return self._has_fetched or time.monotonic() < self._loading_until

    def start(self, job: Job) -> None:
        """Have the job's runs made, one after another."""
        if self._process and self._channel.wait(0):  # it died while idle, which is no run's fault
            self.stop()
        if not self._process:
            self._fork()
        self._runs_left = len(job.seeds)
        self._may_gather = True
        self._send(job)

    def next_outcome(self, timeout: float) -> Outcome | None:
        """The outcome of the job's next run. None if it has not come within about the timeout."""
        self._has_fetched = False
        if not self._await_message(timeout):
            return None
        try:
            message = self._channel.receive()
        except (EOFError, OSError):
            return Crash(f"the process ended with {describe_exit(self._end(_EXIT_SECONDS))}")
        if isinstance(message, CaseRequest):
            self._send(self._read_case(message.digest))
            self._has_fetched = True
            return None
        if isinstance(message, Loading):
            self._note_loading(message)
            return None
        return self._take_report(message)

    def _await_message(self, timeout: float) -> bool:
        if self._channel.wait(0):
            return True
        if self._may_gather and self._runs_left > 1:
            time.sleep(min(_GATHER_SECONDS, self._runs_left * _SHORTEST_RUN_SECONDS))
        self._may_gather = False  # once for each run, or one that prints much would crawl
        self._output.drain()
        return self._channel.wait(timeout)

    def _note_loading(self, message: Loading) -> None:
        if message.environment is None:
            patience = _LOAD_SECONDS + 10 * self._inventory.load_seconds
            self._loading_until = time.monotonic() + patience
        else:
            self._loading_until = -math.inf
            self._environment = message.environment
            self._output.take()  # what the files print as they load is no run's output

    def _take_report(self, report: RunReport) -> Outcome:
        outcome, environment, last, spent = report
        self._environment = environment or self._environment
        notes = RunNotes(self._output.take(), self._environment)
        self._runs_left = 0 if last else self._runs_left - 1
        self._may_gather = True
        if spent:
            self._end(_EXIT_SECONDS)
        self.notes = notes
        return outcome

    def stop(self) -> None:
        """End the run in hand, and every process that it started."""
        if self._process:
            self._end(0)

    def _send(self, message: object) -> None:
        with suppress(OSError):  # if it has died, the next read tells
            self._channel.send(message)

    def _fork(self) -> None:
        group = ProcessGroup()
        output = OutputPipe()
        ours, theirs = socket.socketpair()
        start_method = multiprocessing.get_start_method(allow_none=True)
        arguments = (Channel(theirs), output, self._inventory, group, start_method)
        process = multiprocessing.get_context("fork").Process(target=serve_jobs, args=arguments)
        with theirs, self._quiet_threads():
            process.start()
        self._process = process
        self._group = group
        self._output = output
        self._channel = Channel(ours)
        self._channel.wake_for(output.reading_end)

    def _end(self, patience: float) -> int:
        """End the process, once it has had this many seconds to end itself. Gives its exit code."""
        process = self._process
        assert process
        self._process = None
        self._runs_left = 0
        self._loading_until = -math.inf
        process.join(patience)
        process.kill()
        process.join()
        self.notes = RunNotes(self._output.take(), self._environment)
        self._environment = None
        self._channel.close()
        self._group.close()
        self._output.close()
        return process.exitcode or 0
