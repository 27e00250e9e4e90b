"""jSO and later winners of the CEC competitions, as minionpy implements them."""

import minionpy

from twoheads import RealProblem


def minion(problem: RealProblem, rng, name: str = "jSO") -> None:
    """One of minionpy's algorithms: jSO, NLSHADE_RSP, LSRTDE, RDEX, ARRDE, …"""
    search = getattr(minionpy, name)
    bounds = [(low, high) for low, high in problem.bounds.tolist()]
    given = {"maxevals": problem.budget, "seed": int(rng.integers(2**31))}
    search(lambda x: problem.cost(x).tolist(), bounds, options={"x_tol": 0.0}, **given).optimize()
