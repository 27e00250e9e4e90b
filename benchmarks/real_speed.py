"""Nanoseconds an evaluation of textbook DE on a user's NumPy function, beside three peers."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import minionpy
import numpy as np
import pygmo
from scipy.optimize import differential_evolution

import twoheads
from benchmarks.measure import machine, show
from twoheads_core.catalogue import Catalogue
from twoheads_core.problems.benchmarks import case_of

parse = Catalogue().parse
POPULATION = 100
SIZE = 30
BOUNDS = [(-5.0, 5.0)] * SIZE
GENERATIONS = 1_000
ROUNDS = 7
RAND_1_BIN = {"mutation_strategy": "rand1bin", "mutation_rate": 0.5, "crossover_rate": 0.9}

Function = Callable[[Any], Any]


def sphere(x: Any) -> Any:
    return (x * x).sum(axis=1)


def alone(sizes: list[int], function: Function, seed: int) -> None:
    x = np.random.default_rng(seed).uniform(-5, 5, (POPULATION, SIZE))
    batches = {size: x[:size] for size in set(sizes)}
    for size in sizes:
        function(batches[size])


def ours(spec: str, function: Function, seed: int) -> None:
    case = case_of(twoheads.Objective(function, bounds=BOUNDS, batch=True))
    settings = {"population": POPULATION, "generations": GENERATIONS}
    parse(spec, settings).run(case, seed)


def with_minionpy(search: Any, options: dict[str, Any], function: Function, seed: int) -> None:
    search(
        lambda rows: function(np.array(rows)).tolist(),
        BOUNDS,
        maxevals=POPULATION * (GENERATIONS + 1),
        seed=seed,
        options={"population_size": POPULATION, "x_tol": 0.0, **options},
    ).optimize()


def with_scipy(function: Function, seed: int) -> None:
    differential_evolution(
        lambda columns: function(columns.T),
        BOUNDS,
        strategy="rand1bin",
        mutation=0.5,
        recombination=0.9,
        maxiter=GENERATIONS,
        init=np.random.default_rng(seed).uniform(-5, 5, (POPULATION, SIZE)),
        tol=0,
        atol=-1,  # never converged
        polish=False,
        vectorized=True,
        updating="deferred",
        rng=seed,
    )


def with_pygmo(function: Function, seed: int) -> None:
    """Its DE takes no batches."""
    members = {
        "fitness": staticmethod(lambda x: function(x[None])),
        "get_bounds": lambda _: ([-5] * SIZE, [5] * SIZE),
    }
    population = pygmo.population(type("Problem", (), members)(), POPULATION, seed=seed)
    rand_1_bin = pygmo.de(GENERATIONS, F=0.5, CR=0.9, variant=7, ftol=0, xtol=0, seed=seed)
    pygmo.algorithm(rand_1_bin).evolve(population)


def batch_sizes(run: Callable[[Function, int], None]) -> list[int]:
    """In a run of its own, so that counting costs no timed run anything."""
    sizes = []

    def counting(x: Any) -> Any:
        sizes.append(len(x))
        return sphere(x)

    run(counting, 1)
    return sizes


def main(rounds: int = ROUNDS) -> None:
    specs = ["de(1,f=0.5,cr=0.9)", "sansde(1,3)", "sansde2008", "jade", "lshade"]
    runners: dict[str, Callable[[Function, int], None]] = {
        "the function alone": partial(alone, [POPULATION] * (GENERATIONS + 1)),
        "the same, on lshade's batches": partial(alone, batch_sizes(partial(ours, "lshade"))),
        **{spec: partial(ours, spec) for spec in specs},
        "minionpy's DE": partial(with_minionpy, minionpy.Differential_Evolution, RAND_1_BIN),
        "minionpy's L-SHADE": partial(with_minionpy, minionpy.LSHADE, {}),
        "SciPy, vectorized": with_scipy,
        "pygmo": with_pygmo,
    }
    evaluations = {name: sum(batch_sizes(run)) for name, run in runners.items()}
    times: dict[str, list[float]] = {name: [] for name in runners}
    for seed in range(1, rounds + 1):
        for name, run in runners.items():
            began = time.thread_time_ns()
            run(sphere, seed)
            times[name].append((time.thread_time_ns() - began) / evaluations[name])
    medians = {name: statistics.median(each) for name, each in times.items()}
    peer = medians["minionpy's DE"]
    show(
        f"A sphere of {SIZE} variables, population {POPULATION}",
        ["", "ns an evaluation", "minionpy's DE over this"],
        [[name, f"{ns:,.0f}", f"{peer / ns:.1f}×"] for name, ns in medians.items()],
    )


if __name__ == "__main__":
    print(machine(), end="\n\n")
    main()
