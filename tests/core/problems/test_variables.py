"""Whole numbers, permutations and the type of bits, against brute force."""

import re
from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import twoheads
from tests.support.running import run_plugin
from twoheads import InputError, Objective, PermutationProblem, RealProblem
from twoheads_core.problems.variables import Integers, RandomKeys

SEARCHES = ["de(1,", "sansde(1,3,", "sansde2008(", "jade(", "lshade("]
TABLE = np.random.default_rng(1).random((6, 6))


def tour(order):
    return TABLE[order, np.roll(order, 1, axis=-1)].sum(axis=-1)


def swaps(problem: PermutationProblem, rng):
    while problem.remaining:
        problem.evaluate(rng.permutation(problem.size))
        problem.evaluate([rng.permutation(problem.size) for _ in range(9)])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bounds": [(0, 1), (0.2, 0.8)], "integers": True}, "(0.2, 0.8) hold no whole number"),
        ({"bounds": [(0, 1e20)], "integers": True}, "go beyond"),
        ({"bounds": [(0, 1)] * 3, "integers": [True, False]}, "for each of 3 variables"),
        ({"bounds": [(0, 1)] * 2, "integers": [0, 2]}, "for each of 2 variables"),
        ({"bounds": [(0, 1)], "integers": "yes"}, "integers must be True"),
        ({"bits": 2, "integers": True}, "integers goes with bounds"),
        ({"bounds": [(0, 1)], "dtype": int}, "dtype goes with bits"),
        ({"bits": 2, "dtype": str}, "dtype must be bool, int or float"),
        ({"bits": 2, "permutation": 2}, "either bits or bounds or permutation"),
        ({"permutation": 0}, "permutation must be a whole number from 1"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Objective(sum, **arguments)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("batch", [False, True])
def test_every_real_search_finds_the_best_whole_numbers_and_the_best_tour(search, batch):
    def cost(x):
        return TABLE[x[..., 0] + 2, x[..., 1]]

    spec = f"{search}evaluations=1500)"
    whole = Objective(cost, bounds=[(-2.5, 3), (0, 4.9)], integers=True, batch=batch)
    best = min(product(range(-2, 4), range(5)), key=lambda x: cost(np.array(x)))
    assert twoheads.solve(whole, spec).vector == best
    answer = twoheads.solve(Objective(tour, permutation=6, batch=batch), spec)
    assert answer.value == tour(np.array(answer.vector))
    assert answer.value == pytest.approx(tour(np.array(list(permutations(range(6))))).min())


def test_a_stored_solution_is_what_the_function_saw():
    seen = {}

    def cost(x):
        return seen.setdefault(tuple(x), (x[0] - 0.4) ** 2 + (x[1] - 2.4) ** 2)

    mixed = Objective(cost, bounds=[(0.2, 0.8), (0, 5)], integers=[0, 1])
    answer = twoheads.solve(mixed, "lshade(evaluations=2000)")
    assert seen[answer.vector] == answer.value == pytest.approx(0.16)
    assert list(map(type, answer.vector)) == [float, int]
    assert {whole for _, whole in seen} <= set(range(6))


@pytest.mark.parametrize("bounds", [(0, 1), (-3, 2), (0.5, 4.2), (2, 2)])
def test_each_whole_number_gets_an_equal_share_of_the_range(bounds):
    variables = Integers(np.array([bounds], float), np.array([True]))
    ((low, high),) = variables.bounds
    count = int(high - low) + 1
    points = low + (high - low) * (np.arange(100 * count) + 0.5) / (100 * count)
    numbers, shares = np.unique(variables.decode(points[:, None]), return_counts=True)
    assert numbers.tolist() == [n for n in range(-9, 9) if bounds[0] <= n <= bounds[1]]
    assert set(shares) == {100}


@given(st.lists(st.integers(-(2**50), 2**50), min_size=3, max_size=3).map(sorted))
def test_a_whole_number_stands_for_itself(numbers):
    low, middle, high = numbers
    variables = Integers(np.array([[low, high]], float), np.array([True]))
    for number in (low, middle, max(low, high - 1), high):
        assert variables.solution_of(np.array([number], float)) == (number,)


@given(st.permutations(range(7)))
def test_keys_can_be_found_for_any_order(order):
    assert list(RandomKeys(7).solution_of(RandomKeys(7).vector_of(tuple(order)))) == list(order)


def test_a_plug_in_hands_in_permutations_or_keys():
    def keys(problem: RealProblem, rng):
        problem.evaluate([0.9, 0.1, 0.5, 0.5, 0, 1])

    objective = Objective(tour, permutation=6)
    result = run_plugin(swaps, objective, evaluations=1_500)
    assert result.value == tour(np.array(result.solution))
    assert result.value == pytest.approx(tour(np.array(list(permutations(range(6))))).min())
    assert run_plugin(keys, objective).solution == (4, 1, 2, 3, 0, 5)


@pytest.mark.parametrize("given", [[0, 0, 2], [0, 1.5, 2], [[0, 1, 2], [0, 2, 3]], [0, np.nan, 2]])
def test_what_is_no_permutation_is_refused(given):
    def stray(problem: "twoheads.PermutationProblem", rng):
        problem.evaluate(given)

    with pytest.raises(ValueError, match="no permutation of 0 to 2: it lacks 1"):
        run_plugin(stray, Objective(sum, permutation=3))


def test_a_plug_in_of_the_wrong_sort_is_told_what_to_do():
    reals = Objective(sum, bounds=[(0, 1)])
    with pytest.raises(InputError, match="it searches permutations, and the case has real vectors"):
        run_plugin(swaps, reals)
    with pytest.raises(InputError, match=r"annotate its first parameter as twoheads\.RealProblem"):
        run_plugin(lambda problem, rng: None, reals)
    with pytest.raises(InputError, match=r"annotate .* twoheads\.PermutationProblem"):
        run_plugin(lambda problem, rng: None, Objective(sum, permutation=3))


@pytest.mark.parametrize("algorithm", ["ga(generations=3)", "de(1,generations=3)"])
@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize(("dtype", "value", "notices"), [(None, 1, 1), (bool, 1, 0), (int, 2, 0)])
def test_bits_add_up_as_ints_and_an_or_gets_a_notice(
    algorithm, batch, dtype, value, notices, caplog
):
    objective = Objective(
        lambda x: x[..., 0] + x[..., 1], bits=2, dtype=dtype, maximise=True, batch=batch
    )
    assert twoheads.solve(objective, algorithm).value == value
    assert caplog.text.count("dtype=int") == notices
