"""A run ends well at its budget, its time or its target, whatever its code does about that."""

import copy
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import psutil
import pytest

import twoheads
from tests.support.running import run_plugin
from twoheads import InputError, Objective, RealProblem
from twoheads_core.algorithms.algorithm_specs import algorithms_of
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems.benchmarks import case_of
from twoheads_core.specs import split_spec

parse = Catalogue().parse
BOWL = Objective(lambda x: (x * x).sum(axis=1), bounds=[(-1, 1)] * 2, optimum=0, batch=True)
FOR_EVER = 600


def guess(problem, rng):
    return problem.cost(rng.uniform(-1, 1, 2))


def polite(problem: RealProblem, rng):
    while problem.remaining:
        guess(problem, rng)


def wraps(problem: RealProblem, rng):
    try:
        while True:
            guess(problem, rng)
    except BaseException as error:
        raise RuntimeError(str(error)) from None


def swallows(problem: RealProblem, rng):
    while True:
        try:
            guess(problem, rng)
        except:  # noqa: E722
            continue


def swallows_at_every_level(problem: RealProblem, rng):
    while True:
        try:
            while True:
                try:
                    swallows(problem, rng)
                except BaseException:
                    guess(problem, rng)
        except BaseException:
            pass


def swallows_in_a_thread(problem: RealProblem, rng):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(swallows, problem, rng).result()


def exits(problem: RealProblem, rng):
    try:
        while True:
            guess(copy.deepcopy(problem), rng)
    finally:
        sys.exit(1)


@pytest.mark.parametrize(
    "plugin", [wraps, swallows, swallows_at_every_level, swallows_in_a_thread, exits]
)
def test_a_spent_budget_ends_well(plugin):
    tracer = sys.gettrace()
    assert run_plugin(plugin, BOWL, evaluations=50) == run_plugin(polite, BOWL, evaluations=50)
    assert (sys.gettrace(), sys.exception()) == (tracer, None)


def test_a_plug_in_that_is_forced_out_still_tidies_up():
    lock = threading.Lock()
    tidied = []

    def tidy(problem: RealProblem, rng):
        try:
            with lock:
                swallows(problem, rng)
        finally:
            tidied.append(True)

    run_plugin(tidy, BOWL, evaluations=5)
    assert (tidied, lock.locked()) == ([True], False)


def test_an_error_fails_the_run_unless_we_have_stopped_the_plug_in():
    def faulty(problem: RealProblem, rng):
        guess(problem, rng)
        raise KeyError("slip")

    for budget in (1, 2):
        with pytest.raises(KeyError):
            run_plugin(faulty, BOWL, evaluations=budget)
    assert run_plugin(faulty, BOWL, evaluations=2, stop_at_error=9).feasible


def test_a_swallowed_failure_of_the_objective_ends_the_run():
    with pytest.raises(InputError, match="raised ZeroDivisionError"):
        run_plugin(swallows, Objective(lambda x: 1 / 0, bounds=[(-1, 1)] * 2))


@pytest.mark.parametrize("name", ["de(1,", "sansde(1,3,", "jade(", "lshade(", "ga(", "pso("])
def test_a_budget_in_time_ends_every_search_within_a_generation(name):
    calls = []
    slow = Objective(lambda x: calls.append(time.sleep(0.02)) or 1.0, bits=9)
    result = parse(f"{name}budget_seconds=0.05)").run(case_of(slow), 1)
    assert result.value == 1
    assert 1 <= result.evaluations == len(calls) <= 3


@pytest.mark.parametrize("name", ["de(1,", "local(", "exact(", "greedy("])
def test_every_family_takes_a_budget_in_time(name):
    algorithm = parse(f"{name}budget_seconds=0.05)")
    assert "generations" not in algorithm.spec
    assert parse(algorithm.spec) == algorithm
    assert algorithm.run(twoheads.load_case("builtin:4x10"), 1).feasible


def test_a_budget_of_evaluations_holds_beside_one_in_time():
    assert run_plugin(polite, BOWL, evaluations=7, budget_seconds=FOR_EVER).evaluations == 7


def test_a_budget_in_time_ends_a_plug_in_that_is_lost_in_thought():
    def thinker(problem: RealProblem, rng):
        guess(problem, rng)
        time.sleep(FOR_EVER)

    assert run_plugin(thinker, BOWL, budget_seconds=0.01).evaluations == 1


@pytest.mark.parametrize(("algorithm", "batch"), [("de(1)", True), ("jade", False), ("ga", True)])
def test_solve_breaks_off_an_objective_at_its_time_limit(algorithm, batch):
    calls = []

    def stalls(x):
        calls.append(x)
        time.sleep(FOR_EVER if len(calls) > 2 else 0)
        return x.sum(axis=-1)

    answer = twoheads.solve(Objective(stalls, bits=3, batch=batch), algorithm, time_limit=0.3)
    assert (answer.feasible, answer.evaluations) == (True, 60 if batch else 2)


def test_ctrl_c_ends_a_generation(request):
    # A shell makes its background jobs ignore the signal.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))

    def presses(x):
        os.kill(os.getpid(), signal.SIGINT)
        return 1.0

    answer = twoheads.solve(Objective(presses, bits=3))
    assert (answer.interrupted, answer.evaluations, answer.value) == (True, 1, 1)


def test_solve_sets_a_case_up_once_and_no_longer_than_its_time_limit(tmp_path, capsys):
    file = tmp_path / "slow_start.py"
    file.write_text(
        "import time, twoheads\n"
        "@twoheads.benchmark\n"
        "def slow(seconds=0):\n"
        "    print('setting up')\n"
        "    time.sleep(seconds)\n"
        "    return twoheads.Objective(sum, bits=3)\n"
    )
    twoheads.solve("slow", "de(1,generations=1000000)", plugins=[file], time_limit=0.2)
    assert "".join(capsys.readouterr()).count("setting up") == 1
    children = psutil.Process().children()
    for case in (f"slow(seconds={FOR_EVER})", "bbob(function=10,size=1000)"):
        with pytest.raises(InputError, match="time limit passed while the case was being set up"):
            twoheads.solve(case, plugins=[file], time_limit=0.1)
    assert psutil.Process().children() == children


def test_a_large_function_of_bbob_is_the_same_in_its_own_process():
    import ioh

    answer = twoheads.solve("bbob(function=10,size=300)", "de(1,evaluations=40)")
    problem = ioh.get_problem(10, 1, 300)
    assert [answer.value] == problem(np.array([answer.vector]))
    assert answer.optimum == problem.optimum.y


def in_batches(problem: RealProblem, rng):
    while True:
        problem.evaluate(rng.uniform(-1, 1, (30, 2)))


@pytest.mark.parametrize("search", ["de(1,", "sansde(1,3,", "jade(", "lshade(", polite, in_batches])
@pytest.mark.parametrize("sign", [1, -1])
def test_stop_at_error_ends_a_run_at_the_first_evaluation_that_is_so_near(search, sign):
    def run(**parameters):
        objective = Objective(
            lambda x: 7 + sign * BOWL.function(x),
            bounds=BOWL.bounds,
            optimum=7,
            maximise=sign < 0,
            batch=True,
        )
        if callable(search):
            return run_plugin(search, objective, evaluations=2_000, **parameters)
        return parse(f"{search}evaluations=2e3)", parameters).run(case_of(objective), 1)

    whole, stopped = run(), run(stop_at_error=0.003)
    first = next(point for point in whole.trace if abs(point[1] - 7) <= 0.003)
    assert (stopped.evaluations, stopped.value) == first
    assert stopped.trace == whole.trace[: whole.trace.index(first) + 1]


def test_the_target_is_never_further_than_the_error():
    algorithm = parse("lshade(stop_at_error=1e-8)")
    for optimum in (79.48, -209.88, 100, 2700, 1e10):
        case = case_of(Objective(sum, bits=1, optimum=optimum))
        assert -algorithm.target(case) - optimum <= 1e-8


@pytest.mark.parametrize(
    ("arguments", "cause"), [({}, "states its optimum"), ({"optimum": 0, "noisy": True}, "lucky")]
)
def test_stop_at_error_is_refused_where_the_error_is_unknown(arguments, cause):
    with pytest.raises(InputError, match=cause):
        parse("ga(stop_at_error=0)").check_case(case_of(Objective(sum, bits=1, **arguments)))


@pytest.mark.parametrize("name", ["de(1,", "sansde(1,3,", "jade(", "lshade(", "ga(", "pso("])
@pytest.mark.parametrize("encoding", ["paper", "repair"])
def test_too_large_a_population_is_refused_before_any_run(name, encoding):
    algorithm = parse(f"{name}population=100000,encoding={encoding})")
    with pytest.raises(InputError, match=r"^[^\n]*population × variables is above[^\n]*$"):
        algorithm.check_case(case_of(Objective(sum, bits=10_000)))


def test_too_large_a_population_is_refused_for_a_plug_in():
    with pytest.raises(InputError, match="population × variables is above"):
        run_plugin(lambda problem, rng: None, Objective(sum, bits=10_000), population=100_000)


@pytest.mark.parametrize("text", ["2.5", "1e-1", "1e400", "nan", "1e17"])
def test_a_count_may_be_written_as_a_float_only_if_it_is_whole(text):
    assert parse("ga(evaluations=1e5)").spec == parse("ga(evaluations=100000)").spec
    with pytest.raises(InputError, match="evaluations must be a whole number"):
        parse(f"ga(evaluations={text})")


def plain(problem, rng): ...
def counts(problem, rng, generations=10): ...
def endless(problem, rng, generations=-1, population=0): ...
def gray(problem, rng, encoding="gray", generations=2.5): ...
def namesakes(problem, rng, streams=4, evaluations=3, stop_at_error=True): ...


@pytest.mark.parametrize("function", [plain, counts, endless, gray, namesakes])
@pytest.mark.parametrize(
    "top", [{}, {"generations": 10}, {"evaluations": 50}, {"budget_seconds": 1.0}], ids=str
)
def test_whatever_its_parameters_are_called_a_spec_parses_and_has_a_label_of_its_own(function, top):
    family = plugin_family("mine", function, "1")

    def algorithm_of(text, defaults):
        return algorithms_of(family, split_spec(text), defaults, sweeping=False)[0]

    specs = {}
    budgets = ["", "generations=10", "generations=10000", "evaluations=50"]
    for settings in product(budgets, ["", "budget_seconds=1"]):
        algorithm = algorithm_of(f"mine({','.join(filter(None, settings))})", top)
        assert algorithm_of(algorithm.spec, {}) == algorithm
        assert algorithm.budget(5) > 0
        assert algorithm.search_parameter("encoding") == "paper"
        assert specs.setdefault(algorithm.label(top), algorithm.spec) == algorithm.spec
