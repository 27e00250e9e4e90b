"""`de` and `sansde`, under every reading of Hsieh (2024)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from twoheads_core.algorithms.reference.run import Run
from twoheads_core.arrays import Bools, Floats, Indices


def mutant(strategy: int, z: Floats, best: Floats, r: Floats, f: Floats) -> Floats:
    """A strategy's mutants. r[0] is z_r1, and so on; the paper calls strategy 2's r2 and r3."""
    formulas: dict[int, Callable[[], Floats]] = {
        1: lambda: r[0] + f * (r[1] - r[2]),
        2: lambda: best + f * (r[0] - r[1]),
        3: lambda: r[0] + f * (r[1] - r[2]) + f * (r[3] - r[4]),
        4: lambda: best + f * (r[0] - r[1]) + f * (r[2] - r[3]),
        5: lambda: z + f * (best - z) + f * (r[0] - r[1]),
        6: lambda: z + f * (r[0] - z) + f * (r[1] - r[2]),
    }
    return formulas[strategy]()


def de(run: Run) -> dict[str, Any]:
    """Table 4 for `sansde`; with F and cr drawn plainly and no learning, `de`."""
    rng = run.rng
    given = run.given
    n = run.population
    learning = given.get("learning")
    drawn = {"f": rng.uniform(0, 2)} if given.get("f_drawn") == "run" else {}
    fixed_f = drawn.get("f", given.get("f"))

    start = run.start() if given["init"] == "wide" else rng.random((n, run.function.size))
    z, fitness = _score(run, start)
    turns = np.array_split(np.arange(n), n if given["update"] == "immediate" else 1)
    probabilities = np.full(len(run.strategies), 1 / len(run.strategies))
    fp = crm = 0.5
    history = []
    for generation in run.generations():
        if learning is None:
            f = rng.uniform(0, 2, n) if fixed_f is None else np.full(n, fixed_f)
            cr = np.full(n, given["cr"])
        else:
            f = np.where(rng.random(n) < fp, rng.normal(0.5, 0.3, n), rng.random(n))
            cr = rng.normal(crm, 0.1, n).clip(0, 1)
        choice = rng.choice(len(run.strategies), n, p=probabilities)
        others = run.others(n)
        best = fitness.argmax()
        success = np.zeros(n, bool)
        for i in turns:  # everyone at once, or one individual at a time
            if given["parent"] == "redrawn":
                _, fitness[i] = _score(run, z[i])
            mutants = [
                mutant(s, z[i], z[best], z[others[:, i]], f[i, None]) for s in run.strategies
            ]
            v = np.array(mutants)[choice[i], np.arange(len(i))]
            u, trial = _score(run, _cross(run, z[i], v, cr[i]))
            success[i] = trial > fitness[i] if given["ties"] == "stay" else trial >= fitness[i]
            if success[i[0]] and trial[0] > fitness[best]:
                best = i[0]  # of use only to later turns
            z[i] = np.where(success[i, None], u, z[i])
            fitness[i] = np.maximum(fitness[i], trial)

        if generation <= (learning or 0):
            history.append((choice, cr, success))
        if generation == learning:
            choice, cr, success = map(np.concatenate, zip(*history, strict=True))
            if success.any():
                rates = _success_rates(choice, success, len(run.strategies))
                probabilities = rates / rates.sum()
                fp = probabilities[0] if len(run.strategies) == 2 else 0.5
                crm = cr[success].mean()
    return drawn if learning is None else {"fp": fp, "crm": crm}


def _cross(run: Run, z: Floats, v: Floats, cr: Floats) -> Floats:
    """Trials from parents z and mutants v. Bits have no bounds, and no forced coordinate."""
    if not run.on_bits:
        return run.cross(z, v, cr)
    return np.where(run.rng.random(z.shape) < cr[:, None], v.clip(-1e30, 1e30), z)


def _score(run: Run, u: Floats) -> tuple[Floats, Floats]:
    """What individuals would keep of these vectors, and their fitness."""
    vectors = run.vectors(u)
    if run.given["stored"] == "clipped":
        u = u.clip(-run.vmax, run.vmax)
    elif run.given["stored"] == "bits":
        u = np.where(vectors, run.vmax, -run.vmax)
    return u, run.score(vectors)


def _success_rates(choice: Indices, success: Bools, strategies: int) -> Floats:
    trials = np.bincount(choice, minlength=strategies)
    return np.asarray(np.bincount(choice, success, strategies) / np.maximum(1, trials))
