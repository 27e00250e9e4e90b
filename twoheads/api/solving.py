"""The API for solving one case. It needs no store and no queue."""

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from twoheads.api.locations import PathLike
from twoheads.api.option_signatures import takes_case_options
from twoheads_core.algorithms.family import MAX_SEED, Algorithm
from twoheads_core.catalogue import FILE_KINDS, Catalogue, kind_of_file
from twoheads_core.cpu import cpu_path
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError
from twoheads_core.file_kind import DEFAULT_SECONDS, Job, Options
from twoheads_core.interruption import setting_up
from twoheads_core.problems.benchmarks import case_of
from twoheads_core.problems.case import Case
from twoheads_core.problems.case_specs import benchmark_cases
from twoheads_core.problems.objective import Objective
from twoheads_core.ranges import check_number
from twoheads_core.ridesharing.answer import Answer
from twoheads_core.ridesharing.case_options import CASE_OPTIONS
from twoheads_core.ridesharing.readers.sources import given_options
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.vector_answer import VectorAnswer


@takes_case_options
def solve(
    case: RidesharingCase | Objective | PathLike,
    algorithm: str | None = None,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    plugins: Iterable[PathLike] = (),
    on_progress: Callable[[str], None] | None = None,
    **options: Any,
) -> Answer | VectorAnswer:
    """Solve one case. At the time limit or on Ctrl-C, the answer is the best so far.

    The arguments from `roads` on are those of `load_case`, for a case that is not loaded yet.

    Args:
        case: A `Case`, a file of requests or bids, or a name such as "builtin:40x40". Or an
            `Objective`, or a benchmark's case such as "bbob(function=8,size=10)".
        algorithm: As a campaign would name it. The default is "exact" for ridesharing, which then
            works over all bids; "lshade" for real vectors; and "sansde(1,3)" for bits.
        seed: For a search.
        time_limit: In seconds; 180 if it is not given. Then `exact` also stops on a case too large
            to prove, once it is within 0.1% of its bound and has all but stopped improving.
        memory_limit: In GB, for this process and the HiGHS processes of `exact` together; 1.85 if
            it is not given. At the limit, `exact` gives up its proof.
        plugins: Files or modules with algorithms and benchmarks.
        on_progress: Called now and then with a line that says how far the work is.
        **options: Those of the case.

    Returns:
        For ridesharing, an `Answer`: who rides with whom. Otherwise a `VectorAnswer`.

    Raises:
        InputError: A file, name or setting is wrong, or the objective failed.
        ServiceError: The solver's process was killed, or the server of the roads does not answer.
    """
    seconds = DEFAULT_SECONDS if time_limit is None else time_limit
    check_number("time_limit", seconds, 0.001, 10**7)
    if memory_limit is not None:
        check_number("memory_limit", memory_limit, 0.1, 10**6)
    check_number("seed", seed, 0, MAX_SEED, whole=True)
    deadline = Deadline().within(seconds)
    cpu_path()  # a wrong TWOHEADS_CPU should show before any work is spent
    catalogue = Catalogue(plugins)
    options = given_options(options)
    with setting_up(deadline):
        source = _source(case, catalogue)

    def choose(usual: str) -> Algorithm:
        return _choose(catalogue, usual if algorithm is None else algorithm, seconds, options)

    job = Job(
        choose, int(seed), deadline, time_limit, memory_limit, on_progress or (lambda _: None)
    )
    with _stopping_on_interrupt(deadline.stop):
        answer: Answer | VectorAnswer
        if isinstance(source, str):
            answer = kind_of_file(source).solve(source, options, job)
        elif options:
            _refuse_options(source, options, job)
        elif source.kind.name in FILE_KINDS:
            answer = FILE_KINDS[source.kind.name].solve(source, {}, job)
        else:
            answer = job.run(source)
    return answer


def _source(case: Case | Objective | PathLike, catalogue: Catalogue) -> Case | str:
    """The case; or the name of its file, which is for its kind to read."""
    if isinstance(case, Objective):
        return case_of(case)
    if isinstance(case, Case):
        return case
    found = benchmark_cases(os.fspath(case), catalogue.kinds, Path())
    if len(found) > 1:
        raise InputError(f"case {case!r}: name one case here, with no sweep")
    if not found:
        return os.fspath(case)
    ((_, make),) = found
    return make()


def _refuse_options(case: Case, options: Options, job: Job) -> NoReturn:
    job.algorithm_for(case)  # which knows better advice for one of its parameters
    if case.kind.name in FILE_KINDS:
        raise InputError("this case is already loaded; give its options to load_case instead")
    raise InputError(f"{', '.join(options)} cannot be set for {case.name}")


def _choose(catalogue: Catalogue, text: str, time_limit: float, options: Options) -> Algorithm:
    algorithm = catalogue.parse(text)
    misplaced = (options.keys() & algorithm.family.parameters.keys()) - CASE_OPTIONS.keys()
    if options.get("encoding") in ("paper", "repair"):  # of vectors, and not of text
        misplaced.add("encoding")
    if misplaced:
        key = min(misplaced)
        raise InputError(f"{key} goes in the algorithm's name, as in de(1,{key}={options[key]})")
    if algorithm.family.name in catalogue.solvers:
        return catalogue.parse(text, {"seconds": float(time_limit)})
    return algorithm


@contextmanager
def _stopping_on_interrupt(stop: threading.Event) -> Iterator[None]:
    """Have the first Ctrl-C set `stop`. A second one interrupts as usual."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def on_signal(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    numbers = [signal.SIGINT, signal.SIGTERM]
    interrupting = [n for n in numbers if signal.getsignal(n) is signal.default_int_handler]
    try:
        for number in interrupting:
            signal.signal(number, on_signal)
        yield
    finally:
        for number in interrupting:
            signal.signal(number, signal.default_int_handler)
