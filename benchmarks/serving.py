"""Microseconds that the line protocol adds to an evaluation, at 10 variables."""

import resource
import subprocess
import tempfile
import time
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import twoheads
from benchmarks.measure import machine, show
from tests.support.running import run_plugin
from twoheads_core.arrays import Floats

SIZE = 10
ROUNDS = 5
WAYS = {"One at a time": (1, 20_000, 20), "Populations of 100": (100, 100_000, 5)}
"""The population, the evaluations of a round, and the target in microseconds."""


def sphere(x: Any) -> Any:
    return (x * x).sum(axis=-1)


def clocks() -> Floats:
    """Seconds on the wall, and those of the processor for this process and its ended children."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    processor = time.process_time() + children.ru_utime + children.ru_stime
    return np.array([time.perf_counter(), processor])


def function_alone(population: int, evaluations: int) -> Floats:
    """Microseconds an evaluation, in a plain loop."""
    rows = np.random.default_rng(1).uniform(-5, 5, (population, SIZE))
    given = rows if population > 1 else rows[0]
    began = clocks()
    for _ in range(evaluations // population):
        sphere(given)
    return 1e6 * (clocks() - began) / evaluations


def served(program: Path, numbers: str, population: int, evaluations: int) -> Floats:
    """Microseconds an evaluation of a whole run, with the program's start and end."""

    def guess(problem: twoheads.RealProblem, rng: np.random.Generator) -> None:
        problem.serve([program, str(population), numbers])

    objective = twoheads.Objective(sphere, bounds=[(-5, 5)] * SIZE, batch=population > 1)
    began = clocks()
    result = run_plugin(guess, objective, evaluations=evaluations)
    assert result.evaluations == evaluations
    return 1e6 * (clocks() - began) / evaluations


def main() -> None:
    print(machine(), end="\n\n")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "guesser"
        source = Path(__file__).with_name("guesser.c")
        subprocess.run(["cc", "-O2", "-o", program, source], check=True)
        for way, numbers in product(WAYS, ("ready", "fresh")):
            population, evaluations, target = WAYS[way]
            added = [
                served(program, numbers, population, evaluations)
                - function_alone(population, evaluations)
                for _ in range(ROUNDS)
            ]
            wall, processor = np.median(added, axis=0)
            rows.append((way, numbers, f"{wall:.1f}", f"{processor:.1f}", target))
    names = ["Vectors come", "Their text is", "On the wall", "Processor time", "Target"]
    show("Microseconds that serving adds to an evaluation", names, rows)


if __name__ == "__main__":
    main()
