"""Other people's optimisers as plug-ins, each called as its own manual shows."""

import cma
import minionpy
import nevergrad as ng
import pymoo.core.problem
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.optimize import minimize

from twoheads import RealProblem


def _seed(rng):
    return int(rng.integers(1, 2**31))


def with_nevergrad(problem: RealProblem, rng):
    """It is given no seed, and draws one from NumPy's global generator."""
    low, high = problem.bounds.T
    vector = ng.p.Array(init=(low + high) / 2, lower=low, upper=high)
    optimizer = ng.optimizers.TwoPointsDE(parametrization=vector, budget=problem.budget)
    optimizer.minimize(lambda x: problem.cost(x, penalty=1e6))


def with_pymoo(problem: RealProblem, rng):
    """It copies its state, and our problem with it."""

    class Theirs(pymoo.core.problem.Problem):
        def __init__(self):
            low, high = problem.bounds.T
            super().__init__(n_var=problem.size, n_obj=1, n_ieq_constr=1, xl=low, xu=high)
            self.ours = problem

        def _evaluate(self, x, out, *args, **kwargs):
            out["F"], out["G"] = self.ours.assess(x)

    budget = ("n_eval", problem.budget)
    minimize(Theirs(), GA(pop_size=30), budget, seed=_seed(rng), save_history=True)


def with_pycma(problem: RealProblem, rng):
    low, high = problem.bounds.T
    options = {"bounds": [low, high], "seed": _seed(rng), "verbose": -9, "verb_log": 0}
    cma.fmin2(
        lambda x: problem.cost(x, penalty=1e6), rng.uniform(low, high), 2, options, restarts=9
    )


def with_minionpy(problem: RealProblem, rng):
    """It goes past its budget, and its binding turns our stop into a RuntimeError."""
    minionpy.Minimizer(
        func=lambda rows: problem.cost(rows, penalty=1e6).tolist(),
        bounds=list(map(tuple, problem.bounds.tolist())),
        algo="jSO",
        maxevals=problem.budget,
        seed=_seed(rng),
    ).optimize()
