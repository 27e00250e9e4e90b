"""What a runner's process does: it makes the runs of job after job, and reports each."""

import io
import multiprocessing
import os
import signal
import sys
import time
import traceback
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.catalogue import Catalogue
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.plugins.environment import Environment, environment_with
from twoheads_core.problems.case import Case
from twoheads_store.outcomes import Crash, Outcome, storable
from twoheads_worker.channel import Channel
from twoheads_worker.descendants import ProcessGroup, adopt_orphans, has_children
from twoheads_worker.inventory import Inventory
from twoheads_worker.output import OutputPipe

_CASES_KEPT = 16
_MOST_TRACEBACK = 8_000
_PLATFORM = ("twoheads_worker", "twoheads_core")


class Job(NamedTuple):
    """Some runs of one algorithm on one case."""

    kind: str
    case_digest: str
    spec: str
    seeds: Sequence[int]
    until: float
    """No further run begins after this moment on the monotonic clock."""


RunReport = tuple[Outcome, Environment | None, bool, bool]
"""An outcome; the environment, if it is new; whether the job ends; and whether the runner does.

It is a plain tuple, since pickling a class of its own would show in the time of short runs.
"""


class Loading(NamedTuple):
    """Says that the runner begins to load the plug-ins; or, with an environment, that it has."""

    environment: Environment | None = None


class CaseRequest(NamedTuple):
    """A request for a frozen case. Users' code runs here, so the broker is not used from here."""

    digest: str


def serve_jobs(
    channel: Channel,
    output: OutputPipe,
    inventory: Inventory,
    group: ProcessGroup,
    start_method: str | None,
) -> None:
    """The whole life of a runner's process."""
    group.join()
    output.connect()
    _become_ordinary_process(start_method)
    # A child that held the channel open would hide our death from our parent.
    os.register_at_fork(after_in_child=channel.close)
    solver = _Solver(channel, output, inventory)
    while True:
        for report in solver.reports(channel.receive()):
            channel.send(report)
            *_, spent = report
            if spent:
                return


def _become_ordinary_process(start_method: str | None) -> None:
    """Undo what Celery has set, so that users' code behaves as it does under `solve`."""
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    multiprocessing.set_start_method(start_method, force=True)
    # The inherited key is of billiard's own class, which refuses to be sent to a spawned child.
    multiprocessing.current_process().authkey = os.urandom(32)
    adopt_orphans()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)  # we end by being killed, with no flush


class _Solver:
    def __init__(self, channel: Channel, output: OutputPipe, inventory: Inventory) -> None:
        self._channel = channel
        self._output = output
        self._inventory = inventory
        self._pid = os.getpid()
        self._catalogue = Catalogue(with_installed=False)
        self._case = lru_cache(_CASES_KEPT)(self._fetch_case)
        self._algorithm = lru_cache(self._parse)
        self._workers_modules = set(sys.modules)
        self._modules_seen = 0
        self._is_unsound = False

    def reports(self, job: Job) -> Iterator[RunReport]:
        for made, seed in enumerate(job.seeds, start=1):
            outcome = self._solve(job, seed)
            self._output.end_run()
            # With the runner go its children, such as the pools that libraries keep.
            spent = self._is_unsound or has_children()
            last = spent or made == len(job.seeds) or time.monotonic() > job.until
            has_imported = len(sys.modules) != self._modules_seen
            yield outcome, self._environment() if has_imported else None, last, spent
            if last:
                return

    def _solve(self, job: Job, seed: int) -> Outcome:
        try:
            return self._algorithm(job.spec).run(self._case(job.kind, job.case_digest), seed)
        except BaseException as error:  # a plug-in may even call sys.exit
            if os.getpid() != self._pid:  # this is a child that it forked, on its way out
                raise
            self._is_unsound |= _came_from_memory_error(error)
            if isinstance(error, ServiceError):  # a solver's own process was killed
                return Crash(storable(str(error)))
            if isinstance(error, InputError):
                return storable(str(error))
            return describe_failure(error)

    def _parse(self, spec: str) -> Algorithm:
        family = spec.partition("(")[0]
        if family not in self._catalogue.families:
            self._load_plugins()
        _check_revision(family, self._catalogue.revisions, self._inventory.revisions)
        return self._catalogue.parse(spec)

    def _fetch_case(self, kind: str, digest: str) -> Case:
        if kind not in self._catalogue.kinds:
            self._load_plugins()
        _check_revision(kind, self._catalogue.kind_revisions, self._inventory.kind_revisions)
        self._channel.send(CaseRequest(digest))
        return self._catalogue.kinds[kind].thaw("the case", self._channel.receive())

    def _load_plugins(self) -> None:
        self._channel.send(Loading())
        self._is_unsound = True  # if they load only in part
        self._catalogue = Catalogue(self._inventory.plugins, self._inventory.snapshot)
        self._is_unsound = False
        self._output.end_run()
        self._channel.send(Loading(self._environment()))

    def _environment(self) -> Environment:
        self._modules_seen = len(sys.modules)
        imported = set(sys.modules) - self._workers_modules
        return environment_with(imported, self._catalogue.imported_names)


def _check_revision(name: str, loaded: Mapping[str, str], announced: Mapping[str, str]) -> None:
    """Make sure that a plug-in is still the revision that the worker announced.

    Python's files come from the snapshot, but those that `uses` names are read as they are.
    """
    if loaded.get(name) != announced[name]:
        raise InputError(
            f"a file that {name} uses has changed since the worker started; restart the worker"
        )


def _came_from_memory_error(error: BaseException | None) -> bool:
    """Whether a MemoryError is among the error's causes.

    After one, a process may hold on to its memory, or be left with half-made objects.
    """
    seen = set()
    while error and id(error) not in seen:
        if isinstance(error, MemoryError):
            return True
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return False


def describe_failure(error: BaseException) -> str:
    """The traceback, from the first frame that is not the platform's, if there is one."""
    frame = error.__traceback__
    while frame and frame.tb_frame.f_globals.get("__name__", "").startswith(_PLATFORM):
        frame = frame.tb_next
    text = "".join(traceback.format_exception(type(error), error, frame or error.__traceback__))
    if len(text) > _MOST_TRACEBACK:
        half = _MOST_TRACEBACK // 2
        text = f"{text[:half]}\n...\n{text[-half:]}"
    return storable(text.rstrip())
