"""Costs and violations apart, and the numbers that a plug-in logs."""

import math

import numpy as np
import pytest

import twoheads
from tests.support.running import run_plugin
from twoheads import Objective, RealProblem
from twoheads_core.algorithms.run_log import MAX_ENTRIES, MAX_NAMES, RunLog

BIT = Objective(sum, bits=1)


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_assess_and_penalty_give_small_numbers_and_count_as_evaluations(batch, sign):
    objective = Objective(
        lambda x: sign * np.where(x[..., 0] == 9, np.nan, x[..., 0]),
        violation=lambda x: np.where(x[..., 1] == 9, np.nan, x[..., 1]),
        bounds=[(0, 9)] * 2,
        maximise=sign < 0,
        batch=batch,
    )
    rows = [[3, 0], [1, 2], [9, 0], [1, 9]]

    def probe(problem: RealProblem, rng):
        costs, violations = problem.assess(rows)
        assert costs.tolist() == [3, 1, math.inf, 1]
        assert violations.tolist() == [0, 2, 0, math.inf]
        assert problem.assess([1, 2]) == (1, 2)
        assert problem.cost(rows, penalty=10).tolist() == [3, 21, math.inf, math.inf]
        assert problem.cost([1, 9], penalty=0) == 1
        assert problem.cost([1, 2]) > 1e304
        with pytest.raises(ValueError, match="penalty must be"):
            problem.cost(rows, penalty=-1)

    result = run_plugin(probe, objective)
    assert (result.value, result.evaluations, result.invalid_evaluations) == (sign * 3, 11, 5)


def test_on_trips_a_cost_is_minus_the_savings():
    def probe(problem, rng):
        vectors = np.concatenate([np.eye(problem.size), np.zeros((1, problem.size))])
        costs, violations = problem.assess(vectors)
        assert (violations > 0).any()
        assert (-costs - violations == problem.evaluate(vectors)).all()

    assert run_plugin(probe, twoheads.load_case("builtin:4x10")).feasible


def test_a_log_notes_each_number_at_the_present_count():
    def logger(problem, rng):
        problem.log(step=np.float32(0.5))
        problem.evaluate([[0], [1]])
        problem.log(step=1, self=True, spread=math.nan)
        with pytest.raises(TypeError, match="word is a str"):
            problem.log(word="1")

    assert run_plugin(logger, BIT).log == ((0, "step", 0.5), (2, "step", 1), (2, "self", 1))


@pytest.mark.parametrize("count", [MAX_ENTRIES - 3, MAX_ENTRIES, 3 * MAX_ENTRIES, 20_011])
def test_a_long_log_is_thinned_evenly_and_keeps_its_ends_and_its_rare_names(count):
    log = RunLog()
    for evaluations in range(count):
        log.note(evaluations, {"often": evaluations})
        if evaluations in (0, 7, 1_000):
            log.note(evaluations, {"seldom": 1})
    often = [evaluations for evaluations, name, _ in log.rows() if name == "often"]
    assert MAX_ENTRIES // 2 - 3 <= len(log.rows()) <= MAX_ENTRIES
    assert len(log.rows()) == len(often) + 3
    assert (often[0], often[-1]) == (0, count - 1)
    assert len(set(np.diff(often[:-1]))) == 1


def test_names_cannot_fill_the_memory():
    with pytest.raises(ValueError, match=f"up to {MAX_NAMES} names"):
        RunLog().note(0, {f"x{k}": k for k in range(MAX_NAMES + 1)})
