"""The plug-in of the released stores. Its revision is a hash of this file: never edit it."""

import os
import time

import twoheads


def guess(problem, rng, density: float = 0.1):
    """Seed 3 misbehaves while the stores are being made."""
    if rng.bit_generator.seed_seq.entropy == 3 and os.environ.get("MISBEHAVE"):
        if density < 0.1:
            raise twoheads.InputError("too sparse")
        time.sleep(600)
    while problem.remaining:
        problem.evaluate(rng.random((problem.population, problem.size)) < density)
