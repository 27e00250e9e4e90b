"""One real vector is scored in C where it can be. A plug-in must not be able to tell."""

import gc
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import ioh
import minionpy
import numpy as np
import pytest

import twoheads
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.deadline import Deadline
from twoheads_core.problems.benchmarks import case_of
from twoheads_core.problems.suites import suite_case

VECTORS = np.random.default_rng(1).uniform(-5, 5, (200, 10))


def case(function, **options):
    return case_of(twoheads.Objective(function, bounds=[(-5, 5)] * 10, **options))


def run(search, case, deadline=None, **parameters):
    def plugin(problem: twoheads.RealProblem, rng):
        search(problem)

    family = plugin_family("mine", plugin, "1")
    parameters = {**family.defaults, "population": 1, "generations": 149, **parameters}
    return Algorithm(family, (), parameters).run(case, 1, deadline)


def costs_and_result(case, form, **parameters):
    costs = []

    def search(problem):
        for vector in VECTORS:
            costs.append(np.asarray(problem.cost(form(vector))).item())

    return costs, run(search, case, **parameters)


def spiky(x):
    """Gives each kind of number that an objective may."""
    odd = [np.nan, np.inf, 1e304, -0.0, 3, np.float32(0.1), np.array([2.5]), True]
    kind = int(10 * abs(x[0]))
    return odd[kind] if kind < len(odd) else x @ x - 60


def spoiling(x):
    value = x.sum(axis=-1)
    x[:] = 0
    return value


CASES = {
    "spiky": lambda: case(spiky),
    "maximised": lambda: case(lambda x: -float(np.ravel(spiky(x))[0]), maximise=True),
    "spoiling": lambda: case(spoiling),
    "batch": lambda: case(spoiling, batch=True),
    "integers": lambda: case(spoiling, integers=True),
    "constrained": lambda: case(spoiling, violation=lambda x: max(0, x[0])),
    "bbob": lambda: suite_case("bbob", function=7, size=10, instance=2),
    "cec": lambda: suite_case("cec2017", function=5, size=10),
}
FORMS = {
    "array": np.copy,
    "list": np.ndarray.tolist,
    "strided": lambda x: np.repeat(x, 2)[::2],
    "swapped": lambda x: x.astype(x.dtype.newbyteorder()),
    "unaligned": lambda x: np.frombuffer(b"." + x.tobytes(), offset=1),
    "masked": np.ma.array,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", CASES)
def test_a_vector_in_any_form_is_scored_as_a_batch_of_one_is(name, form):
    costs, result = costs_and_result(CASES[name](), FORMS[form])
    assert (costs, result) == costs_and_result(CASES[name](), lambda x: x[None])
    assert len(costs) == result.evaluations == 150
    assert len(result.trace) > 1


def test_the_suites_give_the_values_of_their_packages():
    rows = VECTORS[:150].tolist()
    assert costs_and_result(CASES["bbob"](), np.copy)[0] == list(ioh.get_problem(7, 2, 10)(rows))
    assert costs_and_result(CASES["cec"](), np.copy)[0] == minionpy.CEC2017Functions(5, 10)(rows)


def test_a_vector_that_reaches_the_target_is_the_last():
    bowl = case(lambda x: x @ x, optimum=0)
    costs, result = costs_and_result(bowl, np.copy, stop_at_error=40)
    assert min(costs[:-1]) > 40 >= costs[-1] == result.value
    assert result.evaluations == len(costs)


def test_a_best_from_a_batch_is_not_forgotten():
    def search(problem):
        problem.cost(np.full(10, 3.0))
        problem.cost(np.ones((1, 10)))
        problem.cost(np.full(10, 2.0))

    assert run(search, case(np.sum)).trace == ((1, 30), (2, 10))


@pytest.mark.parametrize(
    ("vector", "cause"),
    [
        (np.full(10, 5.001), "whose bounds are"),
        (np.append(np.zeros(9), -np.inf), "whose bounds are"),
        (np.append(np.zeros(9), np.nan), "whose bounds are"),
        (np.zeros(9), "takes the shape"),
        (np.zeros((5, 2)), "takes the shape"),
        (np.zeros(5, complex), "takes the shape"),
    ],
)
def test_a_bad_vector_is_refused(vector, cause):
    with pytest.raises(ValueError, match=cause):
        run(lambda problem: problem.cost(vector), case(np.sum))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(lambda: 1 / 0, "ZeroDivisionError"), (lambda: "1", "a str"), (lambda: -np.inf, "could beat")],
)
def test_an_objective_that_has_failed_is_not_called_again(fault, cause):
    calls = []

    def objective(x):
        calls.append(x)
        return fault() if len(calls) == 2 else 1.0

    def careless(problem):
        for vector in VECTORS:
            with suppress(Exception):
                problem.cost(vector)

    with pytest.raises(twoheads.InputError, match=cause):
        run(careless, case(objective))
    assert len(calls) == 2


def test_no_vector_is_scored_after_the_deadline():
    deadline = Deadline()

    def search(problem):
        for count, vector in enumerate(VECTORS, 1):
            problem.cost(vector)
            if count == 7:
                deadline.stop.set()

    assert run(search, case(np.sum), deadline).evaluations == 7


@pytest.mark.parametrize("name", ["slow", "cec"])
def test_threads_take_turns_and_stay_within_the_budget(name):
    alone = threading.Lock()

    def slow(x):
        assert alone.acquire(blocking=False)
        time.sleep(1e-4)
        alone.release()
        return x.sum()

    make_case = CASES.get(name, lambda: case(slow))
    futures = []

    def threaded(problem):
        with ThreadPoolExecutor(4) as pool:
            futures.extend(pool.submit(problem.cost, vector) for vector in VECTORS)

    assert run(threaded, make_case()).evaluations == 150
    expected, _ = costs_and_result(make_case(), np.copy, generations=199)
    scored = {n: each.result() for n, each in enumerate(futures) if not each.exception()}
    assert len(scored) == 150
    assert scored == {n: expected[n] for n in scored}


def test_an_objective_that_holds_its_problem_is_still_freed():
    class Holder:
        def __call__(self, x):
            return 0.0

    def search(problem):
        held().problem = problem
        problem.cost(VECTORS[0])

    holder = Holder()
    held = weakref.ref(holder)
    run(search, case(holder))
    del holder
    gc.collect()
    assert held() is None
