"""Users' objectives, however they behave."""

import re
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import Bounds

import twoheads
from twoheads import Objective
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems.benchmarks import Benchmark
from twoheads_core.problems.objective_fitness import ObjectiveFitness

SEARCHES = ["ga", "de(1)", "sansde(1,3)", "jade"]


def solve(objective, algorithm="ga", evaluations=200):
    name, _, strategies = algorithm.removesuffix(")").partition("(")
    inside = ",".join(filter(None, [strategies, f"evaluations={evaluations}"]))
    return twoheads.solve(objective, f"{name}({inside})")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either bits or bounds"),
        ({"bits": 2, "bounds": [(0, 1)]}, "either bits or bounds"),
        ({"bits": 0}, "bits must be a whole number from 1"),
        ({"bits": 2.5}, "bits must be a whole number"),
        ({"bounds": (0, 1)}, "a (low, high) pair for each"),
        ({"bounds": []}, "a (low, high) pair for each"),
        ({"bounds": [(0, 1), (2, 1)]}, "variable 1 has the bounds (2.0, 1.0)"),
        ({"bounds": [(0, np.inf)]}, "must be finite"),
        ({"bounds": [(None, 1)]}, "must be finite"),
        ({"bits": 2, "optimum": np.nan}, "optimum must be a number"),
        ({"bits": 2, "maximise": "no"}, "maximise must be True or False"),
        ({"bits": 2, "violation": 0}, "violation must be a function"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message):
    with pytest.raises(twoheads.InputError, match=re.escape(message)):
        Objective(sum, **arguments)


@given(
    st.lists(
        st.tuples(
            st.floats(-1e300, 1e300),
            st.sampled_from([0, 0, 1e-12, 1e-6, 0.5, 1, 3, 1e6, 1e6 + 1, 1e300, 1.7e308]),
        ),
        min_size=2,
        max_size=2,
    ),
    st.booleans(),
)
def test_fitness_has_debs_order_and_keeps_every_bit_of_a_value(pairs, maximise):
    values, violations = np.array(pairs).T
    objective = Objective(
        lambda _: values, bits=1, violation=lambda _: violations, maximise=maximise, batch=True
    )
    function = ObjectiveFitness(objective, "b")
    fitness = function.evaluate(np.zeros((2, 1), bool))
    sign = 1 if maximise else -1
    keys = [(-violation, 0 if violation else sign * value) for value, violation in pairs]
    assert (fitness[0] > fitness[1]) == (keys[0] > keys[1])
    assert np.isfinite(fitness).all()
    assert function.value_of(fitness[0]) == (None if violations[0] else values[0])


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("maximise", [False, True])
def test_nan_and_the_bad_infinity_are_least_fit_and_counted(algorithm, maximise):
    sign = 1 if maximise else -1
    spoilt = []

    def objective(x):
        if x[0] or x[1]:
            spoilt.append(x)
            return np.nan if x[0] else -sign * np.inf
        return sign * (x.sum() - 10)

    answer = solve(Objective(objective, bits=5, maximise=maximise), algorithm, 1_000)
    assert (answer.vector, answer.value) == ((0, 0, 1, 1, 1), sign * -7)
    assert answer.invalid_evaluations == len(spoilt) > 0


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize(
    "objective",
    [
        Objective(lambda x: np.nan, bits=3),
        Objective(sum, bits=3, violation=lambda x: 1 + x.sum()),
        Objective(sum, bits=3, violation=lambda x: np.nan),
    ],
)
def test_with_nothing_feasible_there_is_no_value(algorithm, objective):
    answer = solve(objective, algorithm)
    assert (answer.feasible, answer.value, answer.vector) == (False, None, ())


@pytest.mark.parametrize("algorithm", ["ga", "de(1)"])
@pytest.mark.parametrize(
    ("batch", "given", "message"),
    [
        (False, lambda x: 1 / 0, "raised ZeroDivisionError: division by zero\n  "),
        (False, lambda x: sys.exit(0), "raised SystemExit: 0"),
        (True, lambda x: sys.exit("no data"), "raised SystemExit: no data"),
        (False, lambda x: -np.inf, "gave -inf, which no other value could beat"),
        (False, lambda x: None, "gave None, where it should give real numbers"),
        (False, lambda x: "1.5", "gave a str"),
        (False, lambda x: 1j, "gave a complex"),
        (False, lambda x: x * 1.0, "gave the shape (3,); without batch=True"),
        (True, lambda x: x.sum(), "gave the shape () for 30 vectors"),
        (True, lambda x: x.sum(axis=0), "gave the shape (3,) for 30 vectors"),
        (True, lambda x: x[:, :2], "gave the shape (30, 2) for 30 vectors"),
        (True, lambda x: [None] * len(x), "gave a list"),
        (True, lambda x: x[:, 0].astype(str), "gave an array of str"),
    ],
)
def test_any_other_fault_fails_the_run_and_names_the_function(algorithm, batch, given, message):
    def cost(x):
        return given(x)

    with pytest.raises(twoheads.InputError, match="objective of cost " + re.escape(message)):
        solve(Objective(cost, bits=3, batch=batch), algorithm)


def test_a_benchmark_that_exits_is_named():
    with pytest.raises(twoheads.InputError, match="quits raised SystemExit: no data"):
        Benchmark("quits", lambda: sys.exit("no data"), "1").kind.make({})


def test_a_violation_counts_even_if_its_object_is_falsy():
    class Constraints(list):
        def __call__(self, x):
            return x.sum()

    assert solve(Objective(sum, bits=3, maximise=True, violation=Constraints())).value == 0


def test_a_negative_violation_fails_the_run():
    def slack(x):
        return x.sum() - 2

    with pytest.raises(twoheads.InputError, match="violation of sum, slack, gave a negative"):
        solve(Objective(sum, bits=3, violation=slack))


@pytest.mark.parametrize("number", [int, np.float32, Fraction, np.array, lambda n: n * 10**30])
def test_any_real_number_will_do(number):
    answer = solve(Objective(lambda x: number(int(x.sum())), bits=3, maximise=True))
    assert answer.value == float(number(3))


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize(
    ("algorithm", "space"),
    [("ga", {"bits": 9}), ("de(1)", {"bits": 9}), ("lshade", {"bounds": [(0, 1)] * 3})],
)
def test_an_objective_cannot_change_the_searchs_vectors_or_scores(algorithm, space, batch):
    kept = np.zeros(999)

    def tidy(x):
        return x.sum(axis=-1, dtype=float)

    def vandal(x):
        total = tidy(x)
        x[...] = 1
        if not batch:
            return total
        kept[: len(total)] = total
        return kept[: len(total)]  # the same memory each time

    expected, found = (
        solve(Objective(f, violation=lambda x, f=f: f(x) > 4, batch=batch, **space), algorithm)
        for f in (tidy, vandal)
    )
    assert (found.vector, found.value) == (expected.vector, expected.value)


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("budget", [1, 29, 101, 1_000])
def test_every_search_spends_exactly_its_budget(algorithm, budget):
    calls = []
    answer = solve(Objective(lambda x: calls.append(x) or 0, bits=4), algorithm, budget)
    assert len(calls) == answer.evaluations == budget


def test_a_beaten_optimum_is_reported(caplog):
    assert solve(Objective(sum, bits=3, maximise=True, optimum=2)).value == 3
    assert "the value 3.0 beats the stated optimum, 2.0" in caplog.text


def test_each_run_gets_a_fresh_objective_of_the_submitted_shape():
    size = 3

    def noisy():
        noise = np.random.default_rng(0)
        return Objective(lambda x: noise.random(), bits=size)

    kind = Benchmark("noisy", noisy, "1").kind
    case = kind.thaw("again", kind.make({}).freeze().content)
    first, second = (case.fitness_function("").evaluate(np.ones((2, 3), bool)) for _ in range(2))
    assert first.tolist() == second.tolist()
    size = 4
    with pytest.raises(twoheads.InputError, match="another size or direction"):
        case.fitness_function("")


class Tensor:
    """As one with a gradient does, it refuses to become an array."""

    def __init__(self, number):
        self.number = number

    def __array__(self, *_, **__):
        raise RuntimeError("detach me first")

    def __float__(self):
        return float(self.number)


class Money:
    __init__ = Tensor.__init__
    __float__ = Tensor.__float__


@pytest.mark.parametrize("algorithm", ["ga", "de(1)"])
@pytest.mark.parametrize(
    ("batch", "wrap"),
    [
        (False, lambda n: [n]),
        (False, lambda n: np.array([[n]])),
        (False, lambda n: Decimal(int(n))),
        (False, Tensor),
        (False, Money),
        (True, lambda n: n[:, None]),
        (True, lambda n: list(map(Money, n))),
        (True, lambda n: list(map(Tensor, n))),
    ],
)
def test_results_that_other_optimisers_take_will_do(algorithm, batch, wrap):
    objective = Objective(lambda x: wrap(x.sum(axis=-1)), bits=3, maximise=True, batch=batch)
    assert solve(objective, algorithm).value == 3


def test_scipys_bounds_will_do():
    assert Objective(sum, bounds=Bounds([0, -1], 2)).bounds.tolist() == [[0, 2], [-1, 2]]


@pytest.mark.parametrize("algorithm", ["de(1)", "lshade"])
@pytest.mark.parametrize("maximise", [False, True])
@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_no_zero_is_negative(algorithm, maximise, zero):
    objective = Objective(lambda x: zero, bounds=[(-0.0, -0.0)], optimum=zero, maximise=maximise)
    assert "-0.0" not in repr(solve(objective, algorithm))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("variables", [{"bounds": [(0, 1)] * 3}, {"permutation": 3}])
def test_a_noisy_run_is_worth_the_mean_of_fresh_draws_at_its_best_vector(sign, variables):
    draws = []

    def noisy(rng):
        def draw(x):
            draws.append((tuple(x), sign * (x[0] + rng.normal())))
            return draws[-1][1]

        return Objective(draw, noisy=True, maximise=sign < 0, **variables)

    case = Benchmark("noisy", noisy, "1").kind.make({})
    result = Catalogue().parse("jade(evaluations=500)").run(case, 1)
    vectors, values = zip(*draws[500:], strict=True)
    assert (result.evaluations, vectors) == (500, (result.solution,) * 30)
    assert result.value == pytest.approx(np.mean(values))
    assert min(sign * value for _, value in draws) < sign * result.value - 1
    costs = [sign * value for _, value in result.trace]
    assert costs == sorted(costs, reverse=True)
    assert result.trace[-1][1] == result.value


def test_a_noisy_run_counts_invalid_fresh_draws():
    def answer(fresh):
        values = iter([5.0, *fresh])
        return solve(Objective(lambda x: next(values), bits=1, noisy=True), evaluations=1)

    some, none = answer([np.nan, 2.0] * 15), answer([np.nan] * 30)
    assert (some.value, some.invalid_evaluations) == (2, 15)
    assert (none.value, none.feasible, none.invalid_evaluations) == (None, False, 30)
