"""Two classic searches, written as any plug-in is."""

import numpy as np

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
    best, best_fitness = np.zeros(shape), np.full(problem.population, -np.inf)
    while problem.remaining:
        position = rng.random(shape) < 1 / (1 + np.exp(-velocity))
        fitness = problem.evaluate(position)
        better = fitness >= best_fitness
        best[better], best_fitness[better] = position[better], fitness[better]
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
        mothers, fathers = np.take_along_axis(rivals, fitness[rivals].argmax(axis=0)[None], 0)[0]
        children = np.where(rng.random(shape) < 0.5, genes[mothers], genes[fathers])
        children ^= rng.random(shape) < flips / problem.size
        scores = problem.evaluate(children)
        elite, worst = fitness.argmax(), scores.argmin()
        children[worst], scores[worst] = genes[elite], fitness[elite]
        genes, fitness = children, scores
