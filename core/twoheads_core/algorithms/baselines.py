"""Two classic searches, written as any plug-in is."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from twoheads_core.algorithms.family import Family
from twoheads_core.algorithms.memory import (
    MAX_HEAVY_COORDINATES,
    MAX_LIGHT_COORDINATES,
    check_memory,
)
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.algorithms.problem import Problem


def pso(
    problem: Problem,
    rng: np.random.Generator,
    inertia: float = 1.0,
    cognitive: float = 2.0,
    social: float = 2.0,
    vmax: float = 4.0,
) -> None:
    """Binary particle swarm optimisation (Kennedy and Eberhart, 1997)"""
    shape = (problem.population, problem.size)
    velocity = rng.uniform(-vmax, vmax, shape)
    best = np.zeros(shape)
    best_fitness = np.full(problem.population, -np.inf)
    while problem.remaining:
        position = rng.random(shape) < 1 / (1 + np.exp(-velocity))
        fitness = problem.evaluate(position)
        better = fitness >= best_fitness
        best[better] = position[better]
        best_fitness[better] = fitness[better]
        own = cognitive * rng.random(shape) * (best - position)
        swarm = social * rng.random(shape) * (best[best_fitness.argmax()] - position)
        velocity = np.clip(inertia * velocity + own + swarm, -vmax, vmax)


def ga(problem: Problem, rng: np.random.Generator, tournament: int = 2, flips: float = 1.0) -> None:
    """A genetic algorithm: tournaments, uniform crossover, bit flips and one elite"""
    shape = (problem.population, problem.size)
    genes = rng.random(shape) < 0.5
    fitness = problem.evaluate(genes)
    while problem.remaining:
        rivals = rng.integers(problem.population, size=(tournament, 2, problem.population))
        fittest = fitness[rivals].argmax(axis=0, keepdims=True)
        mothers, fathers = np.take_along_axis(rivals, fittest, axis=0)[0]
        children = np.where(rng.random(shape) < 0.5, genes[mothers], genes[fathers])
        children ^= rng.random(shape) < flips / problem.size
        scores = problem.evaluate(children)
        elite = fitness.argmax()
        worst = scores.argmin()
        children[worst] = genes[elite]
        scores[worst] = fitness[elite]
        genes = children
        fitness = scores


def _family(
    function: Callable[..., None], max_coordinates: int, **ranges: tuple[float, float]
) -> Family:
    family = plugin_family(function.__name__, function, revision="1")
    ranged = {name: replace(family.parameters[name], range=ranges[name]) for name in ranges}
    return replace(
        family,
        parameters={**family.parameters, **ranged},
        is_plugin=False,
        check_case=partial(check_memory, limit=max_coordinates),
    )


_FINITE = (-1e300, 1e300)
FAMILIES = (
    _family(
        pso,
        MAX_HEAVY_COORDINATES,
        inertia=_FINITE,
        cognitive=_FINITE,
        social=_FINITE,
        vmax=(0.001, 10**6),
    ),
    _family(ga, MAX_LIGHT_COORDINATES, tournament=(1, 1_000), flips=(0, 10**6)),
)
