"""The time that `lshade` takes beyond the bare call, on each function of BBOB and of CEC 2017.

That is a small difference of large times, which drift, and which depend on the vectors. So some
batches of the run are also given to the bare function, in each form that it takes, there and then.
Whole runs are then timed beside those of minionpy's L-SHADE.
"""

import argparse
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import ioh
import minionpy
import numpy as np

from benchmarks.measure import machine, show
from twoheads_core.arrays import Floats
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems import suites
from twoheads_core.problems.benchmarks import case_of
from twoheads_core.problems.cec import CEC2017
from twoheads_core.problems.objective import Objective

SIZE = 30
EVALUATIONS = 10_000 * SIZE
BATCHES_A_RACE = 30
LSHADE = Catalogue().parse("lshade", {"evaluations": EVALUATIONS})

Function = Callable[[Any], Any]
Forms = Mapping[str, Callable[[Floats], Any]]


class Suite(NamedTuple):
    functions: int
    objective: Callable[[int], Objective]
    bare: Callable[[int], Function]
    forms: Forms
    """What the bare function may be given. Making that is not timed."""


def as_tuples(vectors: Floats) -> list[tuple[float, ...]]:
    return list(map(tuple, vectors.tolist()))


SUITES = {
    "bbob": Suite(
        24,
        lambda number: suites.bbob(number, SIZE, 1),
        lambda number: ioh.get_problem(number, 1, SIZE),
        {"array": np.asarray, "lists": np.ndarray.tolist, "DLPack": np.ndarray.__dlpack__},
    ),
    "cec2017": Suite(
        30,
        lambda number: suites.cec(CEC2017, number, SIZE),
        lambda number: minionpy.CEC2017Functions(number, SIZE).cpp_func,
        {"lists": np.ndarray.tolist, "tuples": as_tuples},  # an array is far slower
    ),
}


class Race:
    """An objective that times the search between its calls, and races ours against bare calls."""

    def __init__(self, ours: Function, bare: Function, forms: Forms) -> None:
        self._ours = ours
        self._calls = [("ours", ours, np.asarray)]
        self._calls += [(name, bare, form) for name, form in forms.items()]
        self.times: dict[str, list[float]] = defaultdict(list)
        """For each kind of call, its nanoseconds a vector, once for each vector that it got."""
        self.gaps: list[int] = []
        """The nanoseconds before each batch, and after the last."""
        self._since = 0

    def start_search(self) -> None:
        self._since = time.thread_time_ns()

    def pause_search(self) -> None:
        self.gaps.append(time.thread_time_ns() - self._since)

    def __call__(self, vectors: Floats) -> Any:
        self.pause_search()
        if len(self.gaps) % BATCHES_A_RACE == 0:
            self._race(vectors)
        values = self._ours(vectors)
        self.start_search()
        return values

    def _race(self, vectors: Floats) -> None:
        self._calls.append(self._calls.pop(0))  # a later call finds the processor warm
        for name, function, form in self._calls:
            argument = form(vectors)
            began = time.thread_time_ns()
            function(argument)
            elapsed = time.thread_time_ns() - began
            self.times[name] += [elapsed / len(vectors)] * len(vectors)


def race(suite: Suite, number: int) -> tuple[str, float, float, float]:
    """The quickest form; and the nanoseconds an evaluation of it, of the search, and of handing
    the vectors over."""
    objective = suite.objective(number)
    timed = Race(objective.function, suite.bare(number), suite.forms)
    case = case_of(replace(objective, function=timed))
    timed.start_search()
    LSHADE.run(case, 1)
    timed.pause_search()
    ours = np.array(timed.times.pop("ours"))
    excess = {form: float(np.median(ours - times)) for form, times in timed.times.items()}
    quickest = max(excess, key=excess.__getitem__)
    bare = float(np.median(timed.times[quickest]))
    return quickest, bare, sum(timed.gaps) / EVALUATIONS, excess[quickest]


def lead_over_minionpy(suite: Suite, number: int) -> float:
    """The time of an evaluation in a whole run of its L-SHADE, over that in one of ours."""
    objective = suite.objective(number)
    theirs = minionpy.LSHADE(
        suite.bare(number),
        [tuple(pair) for pair in np.asarray(objective.bounds).tolist()],
        maxevals=EVALUATIONS,
        seed=1,
        options={"population_size": 18 * SIZE, "x_tol": 0.0},  # as ours: the paper's, no early stop
    )
    case = case_of(objective)
    began = time.process_time()
    our_evaluations = LSHADE.run(case, 1).evaluations
    between = time.process_time()
    their_evaluations = theirs.optimize().nfev
    ended = time.process_time()
    return (ended - between) / their_evaluations / ((between - began) / our_evaluations)


def report(name: str) -> None:
    suite = SUITES[name]
    rows = []
    beyond = []
    leads = []
    for number in range(1, suite.functions + 1):
        form, bare, search, handing = race(suite, number)
        beyond.append(round(search + handing))
        leads.append(round(lead_over_minionpy(suite, number), 1))
        rows.append([number, form, *map(round, (bare, search, handing)), beyond[-1], leads[-1]])
    names = ["function", "quickest form", "bare call", "search", "handing over", "beyond the call"]
    show(
        f"Nanoseconds an evaluation of lshade on {name}, size {SIZE}",
        [*names, "minionpy's run over ours"],
        rows,
    )
    print(f"Beyond: {min(beyond)} to {max(beyond)} ns, median {statistics.median(beyond):.0f}")
    print(f"minionpy over ours: {min(leads)} to {max(leads)}, median {statistics.median(leads)}\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    print(machine(), end="\n\n")
    report(parser.parse_args().suite)
