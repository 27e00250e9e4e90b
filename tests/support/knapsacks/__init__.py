"""A toy kind of problem, with its own files, option and solver.

A file has the capacity on its first line, and then the weight and the profit of an item a line.
"""

import hashlib
import json
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np

from twoheads_core.algorithms.family import Family
from twoheads_core.algorithms.result import Result
from twoheads_core.file_kind import FileKind
from twoheads_core.parameters import Parameter
from twoheads_core.problems.case import Case, Facts, Frozen, Kind
from twoheads_core.problems.fitness import FitnessFunction
from twoheads_core.problems.variables import Bits


class Packing(FitnessFunction):
    def __init__(self, case):
        self.case = case
        self.variables = Bits(len(case.items))

    def evaluate(self, vectors):
        weights, profits = (vectors @ np.array(self.case.items, float)).T
        return np.where(weights > self.case.capacity, self.case.capacity - weights, profits)

    def value_of(self, fitness):
        return fitness if fitness >= 0 else None

    def solution_of(self, vector):
        return tuple(map(int, vector))


@dataclass(eq=False)
class Knapsack(Case):
    name: str
    capacity: int
    items: list

    @property
    def kind(self):
        return Knapsacks.kind

    @property
    def facts(self):
        size = len(self.items)
        return Facts(True, "bits", size, {"item": size}, value_if_infeasible=0.0)

    def renamed(self, name):
        return replace(self, name=name)

    def freeze(self):
        content = json.dumps([self.capacity, self.items]).encode()
        return Frozen(hashlib.sha256(content).hexdigest(), content)

    def fitness_function(self, encoding):
        return Packing(self)

    def check(self, solution, value):
        if Packing(self).evaluate(np.array([solution])) != value:
            raise ValueError("the solution has another profit")


def try_all(case, algorithm, seed, deadline):
    vectors = np.array(list(product((0, 1), repeat=len(case.items))))
    fitness = Packing(case).evaluate(vectors)
    best = float(fitness.max())
    return Result(best, True, tuple(vectors[fitness.argmax()].tolist()), bound=best)


class Knapsacks(FileKind):
    kind = Kind(
        "knapsacks",
        "Items with weights and profits",
        revision="1",
        thaw=lambda name, content: Knapsack(name, *json.loads(content)),
        measure="share",
        solver="try_all",
        value_name="profit",
    )
    suffixes = (".sack",)
    families = (
        Family(
            "try_all",
            "Every packing in turn",
            revision="1",
            parameters={"seconds": Parameter(float, 60.0)},
            run=try_all,
            only_kind="knapsacks",
        ),
    )

    def option_fields(self):
        return {"capacity": (int | None, None)}

    def read(self, location, options):
        (capacity,), *items = (
            [int(word) for word in line.split()] for line in Path(location).read_text().splitlines()
        )
        return Knapsack(Path(location).stem, options["capacity"] or capacity, items)
