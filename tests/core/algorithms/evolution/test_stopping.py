"""A search that ends early ends well: at its target, at its caller's word, or on a signal."""

import signal
import time
import zlib

import numpy as np
import pytest

import twoheads
from tests.core.algorithms.evolution.watching import bit_case, parse, real_case, sphere
from twoheads_core import _native
from twoheads_core.algorithms.evolution.native import start_search
from twoheads_core.deadline import Deadline

RIDES = twoheads.load_case("builtin:5x11")
SPECS = ["de(1)", "de(2,update=immediate)", "sansde(1,3,parent=redrawn)", "lshade"]
SPECS += ["de(2,update=immediate,parent=redrawn)"]
WEIGHTS = np.arange(1.0, 41)
PARTLY_INVALID = bit_case(lambda x: np.where(x[:, 0], np.nan, x @ WEIGHTS))


def count(search, field="evaluations"):
    return np.frombuffer(_native.read_search(search, field), "i8").item()


def finish(search, *says_stop):
    """Rows of generation, evaluation and fitness."""
    return np.frombuffer(_native.advance(search, 10**9, *says_stop)).reshape(-1, 3)


@pytest.mark.parametrize("case", [RIDES, PARTLY_INVALID], ids=["compiled", "called"])
@pytest.mark.parametrize("spec", SPECS)
def test_a_search_ends_at_the_evaluation_that_reaches_its_target(spec, case):
    algorithm = parse(spec, {"population": 40, "evaluations": 2_000})
    function = case.fitness_function("paper")
    scale = function.compiled.scale if function.compiled else 1
    whole = finish(start_search(function, algorithm, 1))
    for reached, (_, evaluation, fitness) in enumerate(whole, 1):
        search = start_search(function, algorithm, 1, target=fitness / scale)
        assert np.array_equal(finish(search), whole[:reached])
        assert count(search) == evaluation >= count(search, "invalid_evaluations")
        vector = np.frombuffer(_native.read_search(search, "best_vector"), bool)
        assert function.evaluate(vector[None]) == fitness / scale


@pytest.mark.parametrize("allowed", [0, 1, 39, 40, 57, 95])
@pytest.mark.parametrize("spec", SPECS)
def test_a_search_ends_where_its_objective_stops_scoring(spec, allowed):
    algorithm = parse(spec, {"population": 40, "evaluations": 2_000})
    function = bit_case(lambda x: x @ WEIGHTS).fitness_function("paper")
    whole = finish(start_search(function, algorithm, 1))
    scored = []

    def tiring(rows):
        rows = rows[: allowed - len(scored)]
        scored.extend(rows)
        return -(rows @ WEIGHTS)

    function.shortcut = None
    function.evaluate = tiring
    search = start_search(function, algorithm, 1)
    assert np.array_equal(finish(search), whole[whole[:, 1] <= allowed])
    assert count(search) == allowed


def passed_deadline():
    deadline = Deadline()
    deadline.stop.set()
    return deadline


@pytest.mark.parametrize("spec", ["de(1,population=100000)", "lshade(population=20000)"])
def test_a_deadline_cuts_a_huge_first_population_short(spec):
    case = twoheads.generate(40, 1_500, seed=1, bids_per_driver=1)
    algorithm = parse(spec)
    result = algorithm.run(case, 1, passed_deadline())
    assert 0 < result.evaluations < algorithm.parameters["population"]


@pytest.mark.parametrize("reading", ["update=generation", "update=immediate", "parent=redrawn"])
def test_a_huge_generation_is_left_midway(reading):
    function = twoheads.generate(40, 500, seed=1, bids_per_driver=1).fitness_function("paper")
    search = start_search(function, parse(f"de(1,population=100000,{reading})"), 1)
    _native.advance(search, 1)
    finish(search, lambda: True)
    assert 100_000 < count(search) < 200_000


def test_a_slow_objective_that_gets_a_trial_at_a_time_is_left_midway():
    deadline = Deadline()
    calls = []

    def slow(x):
        calls.append(len(x))
        if len(calls) == 3:
            deadline.stop.set()
            time.sleep(0.03)  # longer than the core waits between two looks
        return sphere(x)

    result = parse("de(1,update=immediate)").run(real_case(slow), 1, deadline)
    assert result.evaluations == sum(calls) <= 32


def test_a_signals_exception_ends_a_compiled_search():
    def interrupt(*_):
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        search = start_search(
            RIDES.fitness_function("paper"), parse("de(1,generations=9999999)"), 1
        )
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
            finish(search)
    finally:
        signal.signal(signal.SIGVTALRM, before)
    assert count(search) < 30 * 10**7


# From version 0.2.0, which made each generation whole.
@pytest.mark.parametrize(
    ("spec", "pinned"),
    [
        ("sansde(2,3,parent=redrawn,learning=1)", 4126011882),
        ("de(2,4,update=immediate,parent=redrawn)", 2051344474),
        ("lshade", 2534828521),
    ],
)
def test_a_population_of_many_slices_keeps_its_bits(cpu, spec, pinned):
    algorithm = parse(spec, {"population": 20_001, "generations": 9})
    search = start_search(
        twoheads.load_case("builtin:40x40").fitness_function("paper"), algorithm, 1
    )
    _native.advance(search, 3)
    assert zlib.crc32(_native.read_search(search, "fitness")) == pinned
