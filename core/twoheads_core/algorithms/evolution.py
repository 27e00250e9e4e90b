"""`de` and `sansde`. The generations are made in C; this starts them and reads what came out."""

from typing import Any

import numpy as np

from twoheads_core import _native
from twoheads_core.algorithms.family import SEARCH_DEFAULTS, Algorithm, Family, Result
from twoheads_core.algorithms.record import Record
from twoheads_core.case import Case
from twoheads_core.cpu import cpu_path
from twoheads_core.deadline import Deadline
from twoheads_core.encoding import Encoding, encode
from twoheads_core.errors import InputError

PICKS = {1: 3, 2: 2, 3: 5, 4: 4, 5: 2, 6: 3}
"""How many other individuals each strategy draws."""
_STEP = 30_000_000
"""Coordinates made between two looks at the deadline: some tens of milliseconds."""
_MAX_COORDINATES = 200_000_000


def start_search(encoding: Encoding, algorithm: Algorithm, seed: int) -> "_native.Search":
    given = algorithm.parameters
    if given["population"] * encoding.size > _MAX_COORDINATES:
        raise InputError(
            f"population × variables is above {_MAX_COORDINATES:,}; "
            "lower population or bids_per_driver"
        )
    return _native.new_search(
        encoding.native,
        cpu_path(),
        algorithm.family is SANSDE,
        bytes(algorithm.strategies),
        given["population"],
        given.get("learning", 0),
        given["vmax"],
        given.get("cr", 0.5),
        seed,
    )


def _evolve(case: Case, algorithm: Algorithm, seed: int, deadline: Deadline) -> Result:
    population, total = algorithm.parameters["population"], algorithm.parameters["generations"] + 1
    encoding = encode(case, algorithm.parameters["encoding"])
    search, record, made = start_search(encoding, algorithm, seed), Record(population), 0
    step = max(1, _STEP // (population * (encoding.size + 32)))
    while made < total and not (made and deadline.passed):
        history = np.frombuffer(_native.advance(search, min(step, total - made)), np.int64)
        for offset in (0, *(np.flatnonzero(history[1:] > history[:-1]) + 1).tolist()):
            if history[offset] > record.fitness:
                record.improve((made + offset + 1) * population, int(history[offset]))
        made += len(history)
    best = np.frombuffer(_native.read_search(search, "best_bits"), bool)
    learned = _lessons(search) if algorithm.family is SANSDE else {}
    return record.result(encoding, best, made * population, learned)


def _lessons(search: "_native.Search") -> dict[str, Any]:
    def read(field: "_native.Field", kind: str) -> list[Any]:
        return list(np.frombuffer(_native.read_search(search, field), kind).tolist())

    return {
        "fp": read("fp", "f8")[0],
        "crm": read("crm", "f8")[0],
        "shares": read("shares", "f8"),
        "successes": read("successes", "i8"),
        "trials": read("trials", "i8"),
    }


DE = Family(
    "de",
    "Differential evolution with a random F and a fixed crossover rate",
    "1",
    {**SEARCH_DEFAULTS, "vmax": 4.0, "cr": 0.5},
    _evolve,
    takes_strategies=True,
)
SANSDE = Family(
    "sansde",
    "Self-adaptive differential evolution, as in Hsieh (2024)",
    "1",
    {**SEARCH_DEFAULTS, "learning": 1_000, "vmax": 4.0},
    _evolve,
    takes_strategies=True,
)
