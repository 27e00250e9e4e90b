"""SaNSDE (Yang, Tang and Yao, 2008), as its authors' code has it."""

from typing import Any

import numpy as np

from twoheads_core.algorithms.reference.run import Run, improvement_weights
from twoheads_core.arrays import Bools, Floats


def sansde2008(run: Run) -> dict[str, Any]:
    """The original SaNSDE. Gives the probabilities and the CRm that it learned."""
    rng = run.rng
    n = run.population
    z = run.start()
    fitness = run.score(run.vectors(z))
    p = fp = crm = 0.5
    choices = []  # since p and fp were set
    improvements = []  # since CRm was set
    for generation in run.generations():
        if generation % 5 == 1:
            cr = _draw_cr(run, crm)
        is_normal = rng.random(n) < fp
        f = abs(np.where(is_normal, rng.normal(0.5, 0.3, n), rng.standard_cauchy(n)))[:, None]
        is_rand = rng.random(n) < p
        r = z[run.others(n)]
        rand_1 = r[0] + f * (r[1] - r[2])
        current_to_best_2 = z + f * (z[fitness.argmax()] - z + r[0] - r[1] + r[2] - r[3])
        u = run.cross(z, np.where(is_rand[:, None], rand_1, current_to_best_2), cr)
        trial = run.score(run.vectors(u))

        success = trial >= fitness
        improved = trial > fitness
        choices.append((is_rand, is_normal, success))
        improvements.append((cr[improved], trial[improved], fitness[improved]))
        z[success] = u[success]
        fitness[success] = trial[success]

        if generation % 25 == 0:
            good_cr, better, beaten = map(np.concatenate, zip(*improvements, strict=True))
            if len(good_cr):
                crm = np.average(good_cr, weights=improvement_weights(better, beaten))
            improvements.clear()
        if generation % 50 == 0:
            is_rand, is_normal, success = map(np.concatenate, zip(*choices, strict=True))
            p = _probability(is_rand, success)
            fp = _probability(is_normal, success)
            choices.clear()
    return {"fp": fp, "crm": crm, "shares": [p, 1 - p]}


def _draw_cr(run: Run, crm: float) -> Floats:
    cr = np.zeros(run.population)
    while (again := (cr <= 0) | (cr >= 1)).any():
        cr[again] = run.rng.normal(crm, 0.1, again.sum())
    return cr


def _probability(chosen: Bools, success: Bools) -> float:
    """An option's part of the two success rates. Each starts with one success and one failure."""
    first, second = (
        (success[option].sum() + 1) / (option.sum() + 2) for option in (chosen, ~chosen)
    )
    return float(first / (first + second))
