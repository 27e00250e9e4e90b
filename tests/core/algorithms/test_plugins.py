"""What a plug-in algorithm can and cannot do."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest

import twoheads
from tests.support.cases import random_auction
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems.benchmarks import case_of

CATALOGUE = Catalogue()
CASE = twoheads.load_case("builtin:20x20")
BOWL = case_of(twoheads.Objective(lambda x: x @ x - 7, bounds=[(-1, 2), (0, 0.3)]))


def run(function, case=CASE, **parameters):
    family = plugin_family("mine", function, "1")
    return Algorithm(
        family, (), {**family.defaults, "generations": 9, "encoding": "repair", **parameters}
    ).run(case, 1)


def test_a_plug_in_is_stopped_at_the_budget_of_a_built_in():
    def endless(problem, rng):
        while True:
            with suppress(Exception):
                problem.evaluate(rng.random((7, problem.size)) < 0.5)

    assert (
        run(endless).evaluations
        == CATALOGUE.parse("de(1,generations=9)").run(CASE, 1).evaluations
        == 300
    )


def test_rows_past_the_budget_are_not_scored():
    def late(problem, rng):
        vectors = np.ones((problem.budget + 1, problem.size), bool)
        vectors[-1] = False  # the only feasible one
        problem.evaluate(vectors)

    assert not run(late, encoding="paper").feasible


def test_a_plug_in_gets_credit_only_for_what_it_evaluated():
    seen = []

    def boaster(problem, rng):
        vectors = rng.random((40, problem.size)) < 0.5
        scores = problem.evaluate(vectors)
        seen.extend(scores.tolist())
        vectors[:], scores[:] = False, 1e9
        return 1e9

    result = run(boaster)
    assert (result.value, result.evaluations) == (max(seen), 40)
    rises = [n for n in range(40) if seen[n] > max(seen[:n], default=-1)]
    assert result.trace == tuple((n + 1, seen[n]) for n in rises)
    with pytest.raises(twoheads.InputError, match="mine ended without evaluating any vector"):
        run(lambda problem, rng: 1e9)


def test_a_forged_score_fails_the_check():
    def forger(problem, rng):
        problem.evaluate(np.zeros(problem.size, bool))
        problem._evaluator._best.improve(1e6, 1, 0)

    with pytest.raises(ValueError, match="does not save what is claimed"):
        run(forger)


@pytest.mark.parametrize(
    ("vectors", "cause"), [(np.ones(3), "shape"), (np.full((1, 19), 0.5), "only bits")]
)
def test_evaluate_refuses_what_is_no_population_of_bits(vectors, cause):
    with pytest.raises(ValueError, match=cause):
        run(lambda problem, rng: problem.evaluate(vectors))


@pytest.mark.parametrize("name", ["pso", "ga"])
def test_the_baselines_are_seeded_and_beat_blind_guessing(name):
    def blind(problem, rng):
        problem.evaluate(rng.random((problem.budget, problem.size)) < 0.5)

    algorithm = CATALOGUE.parse(f"{name}(generations=300)")
    result = algorithm.run(CASE, 1)
    assert result == algorithm.run(CASE, 1) != algorithm.run(CASE, 2)
    assert result.evaluations == 30 * 301
    assert result.value > run(blind, encoding="paper", generations=300).value
    assert CATALOGUE.parse(f"{name}(encoding=repair)").run(random_auction(0, 0, 3), 1).feasible


def test_threads_that_evaluate_together_stay_within_the_budget():
    scored = []
    together = threading.Barrier(4)

    def objective(vectors):
        with suppress(threading.BrokenBarrierError):
            together.wait(0.2)  # passes only if all four threads are let in at once
        scored.append(len(vectors))
        return vectors.sum(axis=1)

    def threaded(problem, rng):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(problem.evaluate, np.ones((4, 200, problem.size), bool)))

    result = run(threaded, case_of(twoheads.Objective(objective, bits=3, batch=True)))
    assert sum(scored) == result.evaluations == 300


def test_a_real_problem_has_bounds_and_takes_one_vector_or_many():
    def probe(problem: twoheads.RealProblem, rng):
        assert problem.bounds.tolist() == [[-1, 2], [0, 0.3]]
        problem.bounds[:] = 9
        assert problem.evaluate([2, 0]) == 3
        assert problem.cost([[1, 0], [2, 0]]).tolist() == [-6, -3]
        problem.evaluate([0, 0.1 + 0.2])  # a rounding error beyond its bound

    result = run(probe, BOWL)
    assert (result.value, result.solution, result.evaluations) == (0.09 - 7, (0, 0.3), 4)


@pytest.mark.parametrize("vector", [[2.001, 0], [0, np.nan], [-np.inf, 0]])
def test_a_vector_out_of_bounds_is_refused(vector):
    def stray(problem: "twoheads.RealProblem", rng):
        problem.evaluate(vector)

    with pytest.raises(ValueError, match="whose bounds are"):
        run(stray, BOWL)


def test_a_plug_in_searches_bits_or_reals_and_not_both():
    def real(problem: twoheads.RealProblem, rng):
        pass

    with pytest.raises(twoheads.InputError, match="builtin:20x20: it searches real vectors"):
        run(real)
    with pytest.raises(twoheads.InputError, match="it searches bits"):
        run(lambda problem, rng: None, BOWL)


def test_a_plug_in_cannot_hide_the_objectives_failure():
    def careless(problem, rng):
        for vector in np.eye(2, dtype=bool):
            with suppress(Exception):
                problem.evaluate(vector)

    with pytest.raises(twoheads.InputError, match="raised ZeroDivisionError"):
        run(careless, case_of(twoheads.Objective(lambda x: 1 / int(x[0]), bits=2)))
