"""A search's state, read from the C core after each generation."""

from types import SimpleNamespace

import numpy as np

import twoheads
from twoheads_core import _native
from twoheads_core.algorithms.evolution.native import start_search
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems.benchmarks import case_of

parse = Catalogue().parse
RARE = 1e-4
"""The tests are seeded; a right kernel had about this chance to fail each."""


def real_case(function, size=6, bounds=None, **options):
    bounds = bounds or [(-5, 5)] * size
    return case_of(twoheads.Objective(function, bounds=bounds, batch=True, **options))


def bit_case(function, size=40, **options):
    return case_of(twoheads.Objective(function, bits=size, batch=True, **options))


def sphere(x):
    """A column at a time: NumPy's own sum may add in another order on another processor."""
    return sum(column * column for column in x.T)


def watch(spec, generations, case, seed=1, defaults=None):
    """The state after each generation, from the initial one on."""
    algorithm = parse(spec, defaults or {})
    function = case.fitness_function(algorithm.parameters["encoding"])
    search = start_search(function, algorithm, seed)
    first_population = algorithm.population(function.size)
    padded = -(-first_population // 32) * 32
    width = -(-function.size // 16) * 16
    in_floats = function.variables.space == "bits" and algorithm.family.name in ("de", "sansde")
    place = 2 * np.arange(first_population)

    def read(field, dtype):
        return np.frombuffer(_native.read_search(search, field), dtype)

    def read_bits(field, n):
        blocks = read(field, "u4").reshape(padded // 32, -1)[:, : function.size]
        i = np.arange(n)
        return blocks[i // 32] >> i[:, None] % 32 & 1 > 0

    for _ in range(generations + 1):
        _native.advance(search, 1)
        n = len(place)  # as the generation began
        rows = read("rows", "f4" if in_floats else "f8").reshape(-1, width)[:, : function.size]
        state = SimpleNamespace(trial=rows[place ^ 1], archive=rows[2 * first_population :])
        place = read("place", "i4")
        state.z = rows[place]
        for field in ("fitness", "trial_fitness", "successes", "trials", "evaluations"):
            setattr(state, field, read(field, "i8"))
        for field in ("fp", "crm", "probabilities", "memory_f", "memory_cr"):
            setattr(state, field, read(field, "f8"))
        for field in ("scale", "cr"):
            setattr(state, field, read(field, "f4")[:n])
        for field in ("choice", "is_cauchy"):
            setattr(state, field, read(field, "i4")[:n])
        for field in ("picks", "terms"):
            setattr(state, field, read(field, "i4").reshape(-1, padded)[:, :n])
        if function.variables.space == "bits":
            state.bits = read_bits("bits", n)
            state.redrawn_bits = read_bits("redrawn_bits", n)
        yield state


def by_generation(trace, algorithm, case, seed):
    """The trace as version 0.2.0 had it: each generation's best, at that generation's end."""
    search = start_search(case.fitness_function(algorithm.parameters["encoding"]), algorithm, seed)
    end = 0
    best_at = {}
    for evaluation, value in trace:
        while end < evaluation:
            _native.advance(search, 1)
            end = np.frombuffer(_native.read_search(search, "evaluations"), "i8").item()
        best_at[end] = value
    return tuple(best_at.items())


def stack(states, field):
    return np.array([getattr(state, field) for state in states])
