"""No call from Python can crash the C core. `make kernels` repeats this under the sanitizers."""

import threading
from contextlib import suppress
from random import Random

import numpy as np
import pytest

import twoheads
from twoheads_core import _native
from twoheads_core.algorithms.evolution.native import Callback, Parameters
from twoheads_core.ridesharing.bidding import auction
from twoheads_core.ridesharing.bidding.geometry import straight_lines, trip_table

CASE = twoheads.load_case("builtin:8x14")
REFUSALS = (TypeError, ValueError, OverflowError, BufferError, MemoryError)


def ints(*numbers):
    return np.array(numbers, np.int32)


def parameters_of(population, strategies=b"\3"):
    readings = dict.fromkeys(("stored", "init", "update", "parent", "ties"), 1)
    return Parameters(1, strategies, population, budget=10**9, seed=1, learning=1, **readings)


def first_column(vectors):
    return 1.0 * vectors[:, 0]


def callback(evaluate=first_column, dtype=float):
    bounds = np.array([[-1.0, 1.0]] * 3) if dtype is float else None
    return Callback(evaluate, 1, 9, lambda given, count: given, np.empty, dtype, 3, bounds)


def valid_calls():
    trips = CASE.bidding.trips
    settings = CASE.bidding.bid_options
    bids = CASE.bids.native
    table = trip_table(trips.people, settings)
    paper = CASE.fitness_function("paper")
    money = np.array([5, -2, 3])
    trust_violations = ints([0, 2, 2])
    return [
        (
            _native.new_problem,
            [
                False,
                0,
                money,
                ints(0, 2, 4),
                ints(0, 1, 0, 1),
                ints(2),
                trust_violations,
                money[:1],
            ],
        ),
        (
            _native.new_problem,
            [
                True,
                2,
                money,
                ints(0, 1, 2, 4),
                ints(0, 1, 0, 1),
                ints(),
                trust_violations[:0],
                money[:0],
            ],
        ),
        (_native.evaluate, [paper.native, "baseline", np.ones((3, paper.size), bool)]),
        (_native.new_search, [paper.native, "baseline", parameters_of(6, b"\1\4")]),
        (_native.make_bids, [auction._city(trips, table, settings, False), 0]),
        (_native.route, [table[[0, 0]], *straight_lines(settings)]),
        (
            _native.make_road_bids,
            [auction._city(trips, table, settings, False), 0, ints(0, 1), np.ones((36, 2))],
        ),
        (_native.road_route, [table[[0, 0]], np.zeros((16, 2))]),
        (_native.price, [bids, CASE.fares, 10**7]),
        (_native.balance, [bids, CASE.fares / 2, 1e5, 3]),
        (_native.pack, [bids, ints(3, 1, 2)]),
        (_native.new_search, [callback(), "baseline", Parameters(4, b"", 6, 20, 1, archive=2.6)]),
        (_native.new_search, [callback(dtype=bool), "baseline", Parameters(2, b"", 6, 20, 1)]),
        (_native.new_search, [callback(), "baseline", Parameters(0, b"\2", 6, 20, 1, update=1)]),
        (_native.sigmoid, ["baseline", 1.0, 4.0]),
        (_native.fill_float_rows, [_native.new_float_rows(2, 3), np.ones((2, 3))]),
    ]


def spoil(value, rng):
    if isinstance(value, tuple | list):
        spot = rng.randrange(len(value))
        return (*value[:spot], spoil(value[spot], rng), *value[spot + 1 :])
    if isinstance(value, np.ndarray) and value.size and rng.random() < 0.6:
        value = value.copy()
        odd = (
            [np.nan, np.inf, -1e300, 0] if value.dtype.kind == "f" else [-1, 0, 1, 7, 99, 2**31 - 1]
        )
        value.flat[rng.randrange(value.size)] = rng.choice(odd)
        return value
    if isinstance(value, np.ndarray):
        return rng.choice(
            [
                value[1:],
                value[:0],
                value[None],
                value[::-1],
                value.ravel(),
                np.zeros(value.shape, "f4"),
                np.concatenate([value, value]),
                None,
            ]
        )
    return rng.choice([None, -1, 0, 1, 7, 2**70, float("nan"), "x", b"", b"\7", b"\xff" * 9, ()])


def exercise(function, arguments):
    made = function(*arguments)
    if function is _native.new_problem:
        made = _native.new_search(made, _native.cpu_paths()[0], parameters_of(6))
    if function in (_native.new_problem, _native.new_search):
        _native.advance(made, 3)


@pytest.mark.parametrize("call", range(len(valid_calls())))
def test_spoilt_arguments_are_refused_or_harmless(call):
    function, arguments = valid_calls()[call]
    exercise(function, arguments)
    rng = Random(call)
    refused = 0
    for _ in range(1_500):
        try:
            exercise(function, spoil(arguments, rng))
        except REFUSALS:
            refused += 1
    assert refused > 300


@pytest.mark.parametrize(
    ("spot", "value", "error", "cause"),
    [
        (2, np.ones(3), TypeError, "values must be an aligned array of int64"),
        (2, np.frombuffer(bytes(25), np.int64, 3, 1), TypeError, "aligned"),
        (3, ints(0, 5, 4), ValueError, "starts must rise"),
        (4, ints(0, 1, 0, 3), ValueError, "members holds a number out of range"),
        (6, ints(0, 2, 2), ValueError, "trust_violations has the wrong shape"),
    ],
)
def test_a_refusal_names_the_array(spot, value, error, cause):
    function, arguments = valid_calls()[0]
    arguments[spot] = value
    with pytest.raises(error, match=cause):
        function(*arguments)


def test_a_search_keeps_its_problem_alive_and_is_no_problem_itself():
    search = _native.new_search(CASE.fitness_function("paper").native, "baseline", parameters_of(9))
    assert _native.advance(search, 50)
    with pytest.raises(ValueError, match="incorrect name"):
        _native.evaluate(search, "baseline", np.ones((1, 1), bool))


def test_the_gil_is_released_and_a_busy_search_is_closed_to_other_threads():
    search = _native.new_search(
        CASE.fitness_function("paper").native, "baseline", parameters_of(30)
    )
    thread = threading.Thread(target=_native.advance, args=(search, 50_000))
    refusals = 0
    thread.start()
    while thread.is_alive():
        refusals += 1
        with suppress(ValueError):
            _native.read_search(search, "fp")
            refusals -= 1
    assert refusals


@pytest.mark.parametrize(
    ("evaluate", "error", "cause"),
    [
        (lambda x: np.ones(len(x) + 1), ValueError, "fitness has the wrong length"),
        (lambda x: np.ones(len(x), int), TypeError, "fitness must be an aligned array of float64"),
        (lambda x: np.full(len(x), np.nan), ValueError, "a fitness is NaN"),
        (lambda x: None, TypeError, "NoneType"),
        (lambda x: 1 / 0, ZeroDivisionError, "division"),
    ],
)
def test_a_faulty_callback_raises_and_counts_nothing(evaluate, error, cause):
    search = _native.new_search(callback(evaluate), "baseline", Parameters(3, b"", 6, 20, 1))
    with pytest.raises(error, match=cause):
        _native.advance(search, 3)
    assert _native.read_search(search, "evaluations") == bytes(8)


def test_a_callback_cannot_enter_its_own_search():
    reentrant = callback(lambda x: _native.advance(search, 1))
    search = _native.new_search(reentrant, "baseline", Parameters(3, b"", 6, 20, 1))
    with pytest.raises(ValueError, match="incorrect name"):
        _native.advance(search, 1)


@pytest.mark.parametrize("keep", [lambda rows: rows, lambda rows: rows[1], lambda rows: rows[1][2]])
def test_floats_that_someone_holds_are_never_overwritten(keep):
    room = _native.new_float_rows(2, 3)
    first = np.arange(6.0).reshape(2, 3)
    kept = keep(_native.fill_float_rows(room, first))
    assert _native.fill_float_rows(room, -first) is None
    assert np.array_equal(kept, keep(first))
    del kept
    assert _native.fill_float_rows(room, first + 1) == [(1, 2, 3), (4, 5, 6)]
    assert _native.fill_float_rows(room, first[1:]) == [(3, 4, 5)]
    assert _native.fill_float_rows(room, np.ones((3, 3))) is None
