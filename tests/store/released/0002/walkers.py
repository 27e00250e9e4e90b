"""Plug-ins of the released stores. Their revision is a hash of this file: never edit it."""

import numpy as np

import twoheads


def hop(problem: twoheads.RealProblem, rng, step: float = 0.5):
    """Move to the best of many neighbours"""
    low, high = problem.bounds.T
    here = rng.uniform(low, high)
    while problem.remaining:
        moves = rng.uniform(-step, step, (problem.population, problem.size))
        neighbours = np.clip(here + moves, low, high)
        here = neighbours[problem.evaluate(neighbours).argmax()]


def namesake(
    problem: twoheads.RealProblem,
    rng,
    streams: int = 2,
    budget_seconds: float = 0.000001,
    stop_at_error: float = 1000.0,
):
    """Its own parameters have names that later versions give to every search"""
    low, high = problem.bounds.T
    shrink = 1 / (streams + budget_seconds * stop_at_error)
    while problem.remaining:
        problem.cost(rng.uniform(low, high) * shrink)
