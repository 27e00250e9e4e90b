"""JADE (Zhang and Sanderson, 2009), and its descendant L-SHADE (Tanabe and Fukunaga, 2014)."""

from typing import Any

import numpy as np

from twoheads_core.algorithms.reference.run import Run, improvement_weights
from twoheads_core.arrays import Floats


def jade(run: Run) -> dict[str, Any]:
    """JADE, with an archive. Gives the means of F and cr that it learned."""
    n = run.population
    c = run.given["c"]
    z = run.start()
    fitness = run.score(run.vectors(z))
    archive = z[:0]
    mean_f = mean_cr = 0.5
    for _ in run.generations():
        f = _draw_f(run, np.full(n, mean_f))
        cr = run.rng.normal(mean_cr, 0.1, n).clip(0, 1)
        u = run.cross(z, _current_to_pbest(run, z, fitness, archive, f, fewest=1), cr)
        trial = run.score(run.vectors(u))

        improved = trial > fitness
        archive = _trimmed(run, np.concatenate([archive, z[improved]]), n)
        z[improved] = u[improved]
        fitness[improved] = trial[improved]
        if improved.any():
            mean_f = (1 - c) * mean_f + c * _lehmer_mean(f[improved], 1)
            mean_cr = (1 - c) * mean_cr + c * cr[improved].mean()
    return {"mean_f": mean_f, "mean_cr": mean_cr}


def lshade(run: Run) -> dict[str, Any]:
    """L-SHADE as its paper has it, or with `follow=code` as Tanabe's own program does."""
    memories = run.given["memories"]
    follows_code = run.given["follow"] == "code"
    z = run.start()
    fitness = run.score(run.vectors(z))
    archive = z[:0]
    memory_f = np.full(memories, 0.5)
    memory_cr = np.full(memories, 0.5)
    terminal = np.zeros(memories, bool)  # those whose cr is 0
    k = 0
    for _ in run.generations():
        memory = run.rng.integers(memories, size=len(z))
        f = _draw_f(run, memory_f[memory])
        cr = np.where(terminal[memory], 0, run.rng.normal(memory_cr[memory], 0.1).clip(0, 1))
        u = run.cross(z, _current_to_pbest(run, z, fitness, archive, f, fewest=2), cr)
        trial = run.score(run.vectors(u))

        improved = trial > fitness
        if improved.any():
            weights = improvement_weights(trial[improved], fitness[improved])
            stays_terminal = terminal[k] and not follows_code
            terminal[k] = stays_terminal or not cr[improved].any()
            memory_f[k] = _lehmer_mean(f[improved], weights)
            memory_cr[k] = 0 if terminal[k] else _lehmer_mean(cr[improved], weights)
            k = (k + 1) % memories
        archive = np.concatenate([archive, (u if follows_code else z)[improved]])
        z = np.where((trial >= fitness)[:, None], u, z)
        fitness = np.maximum(fitness, trial)

        n = _rounded(run.population + (4 - run.population) * run.evaluations / run.budget)
        survivors = np.sort(np.argsort(-fitness, kind="stable")[:n])
        z = z[survivors]
        fitness = fitness[survivors]
        archive = _trimmed(run, archive, n)
    return {"memory_f": memory_f.tolist(), "memory_cr": memory_cr.tolist()}


def _draw_f(run: Run, means: Floats) -> Floats:
    f = np.zeros(len(means))
    while (again := f <= 0).any():
        f[again] = means[again] + 0.1 * run.rng.standard_cauchy(again.sum())
    return np.minimum(f, 1)


def _current_to_pbest(
    run: Run, z: Floats, fitness: Floats, archive: Floats, f: Floats, fewest: int
) -> Floats:
    n = len(z)
    fittest = np.argsort(-fitness, kind="stable")[: max(fewest, _rounded(run.given["p"] * n))]
    pbest = run.rng.choice(fittest, n)
    own = np.arange(n)
    r1 = (own + run.rng.integers(1, n, n)) % n
    pool = np.concatenate([z, archive])
    r2 = own.copy()
    while (again := (r2 == own) | (r2 == r1)).any():
        r2[again] = run.rng.integers(len(pool), size=again.sum())
    return np.asarray(z + f[:, None] * (z[pbest] - z) + f[:, None] * (z[r1] - pool[r2]))


def _trimmed(run: Run, archive: Floats, population: int) -> Floats:
    """The archive, less random rows where it is too large for this population."""
    return run.rng.permutation(archive)[: _rounded(run.given["archive"] * population)]


def _lehmer_mean(values: Floats, weights: Floats | float) -> float:
    return float(np.sum(weights * values**2) / np.sum(weights * values))


def _rounded(count: float) -> int:
    """The nearest whole number. Halves go up, where `round` would take the even neighbour."""
    return int(count + 0.5)
