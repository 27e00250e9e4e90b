"""lshade, by its paper and by Tanabe's code, beside minionpy's L-SHADE on BBOB."""

import argparse
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import ioh
import minionpy
from scipy.stats import mannwhitneyu

import twoheads
from benchmarks.measure import machine, show
from twoheads_core.cpu import cores

HARD_FUNCTIONS = (15, 16, 19, 20, 21, 22, 23, 24)
"""On BBOB's other 16 functions, the median run of both lshade and minionpy is solved."""
SIZE = 10
EVALUATIONS = 100_000
SOLVED = 1e-8
"""An error below this counts as 0."""


def our_value(follow: str, function: int, seed: int) -> float:
    spec = f"lshade(evaluations={EVALUATIONS},follow={follow},streams=independent)"
    return twoheads.solve(f"bbob(function={function},size={SIZE})", spec, seed=seed).value


def their_value(function: int, seed: int) -> float:
    """minionpy's, with the paper's population and no early stop, and otherwise its defaults."""
    options = {"population_size": 18 * SIZE, "x_tol": 0.0}
    search = minionpy.LSHADE(
        problem_of(function), [(-5, 5)] * SIZE, maxevals=EVALUATIONS, seed=seed, options=options
    )
    return search.optimize().fun


def problem_of(function: int) -> ioh.problem.BBOB:
    return ioh.get_problem(function, 1, SIZE, ioh.ProblemClass.BBOB)


PROGRAMS = {
    "follow=paper": partial(our_value, "paper"),
    "follow=code": partial(our_value, "code"),
    "minionpy": their_value,
}
PAIRS = [("follow=paper", "follow=code"), ("follow=paper", "minionpy"), ("follow=code", "minionpy")]


def row_of(function: int, seeds: int) -> list[str]:
    """Each program's mean error and solved runs, and then each pair's p-value."""
    optimum = problem_of(function).optimum.y
    errors = {}
    for name, value_of in PROGRAMS.items():
        found = [value_of(function, seed) - optimum for seed in range(1, seeds + 1)]
        # Runs that end in one local optimum must tie, whatever their last digits.
        errors[name] = [round(error, 8) if error >= SOLVED else 0.0 for error in found]
    means = [f"{statistics.mean(each):.3g} ({each.count(0)})" for each in errors.values()]
    tests = [f"{mannwhitneyu(errors[a], errors[b]).pvalue:.2g}" for a, b in PAIRS]
    return [f"f{function}", *means, *tests]


def main(functions: list[int], seeds: int, workers: int) -> None:
    with ProcessPoolExecutor(workers) as pool:
        rows = list(pool.map(partial(row_of, seeds=seeds), functions))
    show(
        f"Mean error (and solved runs) of {seeds} seeds, with {SIZE} variables and "
        f"{EVALUATIONS:,} evaluations; Mann-Whitney's p, not corrected",
        ["function", *PROGRAMS, *map(" against ".join, PAIRS)],
        rows,
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--functions", type=int, nargs="+", default=HARD_FUNCTIONS)
    parser.add_argument("--seeds", type=int, default=31)
    parser.add_argument("--workers", type=int, default=cores())
    print(machine(), end="\n\n")
    main(**vars(parser.parse_args()))
