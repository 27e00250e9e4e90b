"""What a plug-in pays to the platform: for one vector, and as a whole run of a wrapped library."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import cma
import ioh
import numpy as np
from scipy.optimize import differential_evolution

import twoheads
from benchmarks.measure import machine, show
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.algorithms.result import Result
from twoheads_core.problems.benchmarks import case_of
from twoheads_core.problems.suites import suite_case

SIZE = 10
BOUNDS = [(-5.0, 5.0)] * SIZE
VECTORS = 2_000
CALL_ROUNDS = 101
RUN_ROUNDS = 31

Function = Callable[[Any], Any]
Library = Callable[[Function, np.random.Generator], float]


def bbob_case() -> twoheads.Case:
    return suite_case("bbob", function=1, size=SIZE, instance=1)


def bbob_function() -> Function:
    return ioh.get_problem(1, 1, SIZE)  # type: ignore[no-any-return]


def run_plugin(search: Callable[..., object], case: twoheads.Case, seed: int) -> Result:
    """Run `search(problem.cost, rng)` as a plug-in, with more budget than it needs."""

    def plugin(problem: twoheads.RealProblem, rng: np.random.Generator) -> None:
        search(problem.cost, rng)

    family = plugin_family("plugin", plugin, revision="1")
    return Algorithm(family, (), {**family.defaults, "generations": 10**9}).run(case, seed)


def time_calls(function: Function, vectors: list[Any]) -> float:
    """Nanoseconds a call."""
    began = time.thread_time_ns()
    for vector in vectors:
        function(vector)
    return (time.thread_time_ns() - began) / len(vectors)


def beside_bare_call(
    case: twoheads.Case, function: Function, form: Callable[[Any], Any]
) -> list[str]:
    """`problem.cost` gets arrays, and the bare function gets the same vectors in this form."""
    ours, bare = [], []

    def take_turns(cost: Function, rng: np.random.Generator) -> None:
        for _ in range(CALL_ROUNDS):
            vectors = list(rng.uniform(-5, 5, (VECTORS, SIZE)))
            ours.append(time_calls(cost, vectors))
            vectors = [form(vector[:]) for vector in vectors]  # NumPy remembers an array's export
            bare.append(time_calls(function, vectors))

    run_plugin(take_turns, case, seed=1)
    ratio = statistics.median(np.divide(ours, bare))
    return [f"{statistics.median(bare):,.0f}", f"{statistics.median(ours):,.0f}", f"{ratio:.2f}×"]


def sphere(x: Any) -> Any:
    return x @ x


def one_vector() -> None:
    own_case = case_of(twoheads.Objective(sphere, bounds=BOUNDS))
    rows = {
        "ioh, given the same array": (bbob_case(), bbob_function(), np.asarray),
        "ioh, given a list made beforehand": (bbob_case(), bbob_function(), np.ndarray.tolist),
        "A user's `x @ x`": (own_case, sphere, np.asarray),
    }
    show(
        f"Nanoseconds for one vector of {SIZE} variables",
        ["the bare call", "bare", "problem.cost", "ratio"],
        [[name, *beside_bare_call(*arguments)] for name, arguments in rows.items()],
    )


def scipy_de(cost: Function, rng: np.random.Generator) -> float:
    found = differential_evolution(cost, BOUNDS, maxiter=20, tol=0, polish=False, rng=rng)
    return float(found.fun)


def cma_es(cost: Function, rng: np.random.Generator, is_batched: bool) -> float:
    options = {"bounds": [-5, 5], "verbose": -9, "seed": int(rng.integers(1, 2**31))}
    search = cma.CMAEvolutionStrategy(rng.uniform(-5, 5, SIZE), 2.5, options | {"maxiter": 100})
    while not search.stop():
        vectors = search.ask()
        search.tell(vectors, cost(vectors).tolist() if is_batched else list(map(cost, vectors)))
    return float(search.result.fbest)


def beside_library_alone(library: Library) -> list[str]:
    """Whole runs with their set-up. Both take the same steps, and take turns at going first."""
    case = bbob_case()
    runners = {
        "alone": lambda seed: library(bbob_function(), np.random.default_rng(seed)),
        "ours": lambda seed: run_plugin(library, case, seed).value,
    }
    times: dict[str, list[float]] = {name: [] for name in runners}
    for seed in range(RUN_ROUNDS):
        values = set()
        for name in sorted(runners, reverse=seed % 2 == 1):
            began = time.thread_time()
            values.add(runners[name](seed))
            times[name].append(1e3 * (time.thread_time() - began))
        if len(values) > 1:
            raise SystemExit(f"with seed {seed}, the two runs found different values: {values}")
    low, median, high = statistics.quantiles(np.divide(times["ours"], times["alone"]) - 1)
    medians = [f"{statistics.median(each):.1f}" for each in times.values()]
    return [*medians, f"{median:+.1%}", f"{low:+.1%} to {high:+.1%}"]


def whole_runs() -> None:
    libraries: dict[str, Library] = {
        "SciPy's DE": scipy_de,
        "pycma, a population at a time": partial(cma_es, is_batched=True),
        "pycma, one vector at a time": partial(cma_es, is_batched=False),
    }
    show(
        f"Milliseconds a run on bbob(function=1,size={SIZE})",
        ["library", "alone", "as a plug-in", "added", "quartiles"],
        [[name, *beside_library_alone(library)] for name, library in libraries.items()],
    )


if __name__ == "__main__":
    print(machine(), end="\n\n")
    one_vector()
    whole_runs()
