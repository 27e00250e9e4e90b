"""The benchmarks of the released stores. Their revision is a hash of this file: never edit it."""

import numpy as np
import shapes

import twoheads


@twoheads.benchmark
def bowl(size: int = 4, instance: int = 1) -> twoheads.Objective:
    """The squared distance to a hidden point"""
    point = shapes.centre(size, instance)
    return twoheads.Objective(
        lambda x: shapes.squared_distance(x, point), bounds=[(-5, 5)] * size, optimum=0
    )


@twoheads.benchmark
def knapsack(items: int = 30, rng: int = 7) -> twoheads.Objective:
    """Its parameter `rng` is an ordinary one, since it has a default"""
    value, weight = np.random.default_rng(rng).integers(1, 100, (2, items))
    room = weight.sum() // 3
    return twoheads.Objective(
        lambda x: x @ value,
        bits=items,
        maximise=True,
        batch=True,
        violation=lambda x: np.maximum(0, x @ weight - room),
    )
