"""Published runs as plain values, whatever format they came in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NoReturn, get_args

from twoheads_core.algorithms.family import Algorithm, Family
from twoheads_core.errors import InputError
from twoheads_core.problems.case import Case
from twoheads_core.problems.variables import Space

PUBLISHED = "published:"
"""What the name of an algorithm starts with if its runs were imported. No plug-in's name can."""

_FAULTS_SHOWN = 20


@dataclass(frozen=True)
class PublishedRun:
    """One run, as far as its file tells."""

    evaluations: int
    errors: Sequence[tuple[int, float]]
    """Evaluations made and distance to the optimum, at each improvement that was recorded."""


@dataclass(frozen=True)
class PublishedCell:
    """One algorithm's runs on one case. They get the seeds 1, 2, …, in this order."""

    algorithm: str
    """Its name as its authors gave it."""
    case: Case
    runs: Sequence[PublishedRun]
    checkpoints: Sequence[int]
    """The evaluations at which every run's error is known, rising. The last is their budget."""
    digits: int
    """The significant digits with which the errors were written."""
    origin: str
    """The file that they came from."""


def published_algorithm(name: str) -> Algorithm:
    """What stands for the published runs of this name, such as "published:jSO", in a campaign."""

    def refuse(*_: object) -> NoReturn:
        raise InputError(f"the runs of {name} were imported, and cannot be computed")

    family = Family(name, "Published runs", "", {}, refuse, spaces=get_args(Space))
    return Algorithm(family, (), {})


def improvements(points: Iterable[tuple[int, float]]) -> list[tuple[int, float]]:
    """The pairs of evaluations and error at which the least error so far fell."""
    kept: list[tuple[int, float]] = []
    for evaluations, error in sorted(points):
        if not kept or error < kept[-1][1]:
            kept.append((evaluations, error))
    return kept


def raise_together(faults: Sequence[str]) -> None:
    """Raise one InputError for the faults of many files, if there are any."""
    lines = list(dict.fromkeys(line for fault in faults for line in fault.split("\n")))
    if len(lines) > _FAULTS_SHOWN:
        lines[_FAULTS_SHOWN:] = ["and more faults"]
    if lines:
        raise InputError("\n".join(lines))


def first_of(places: Sequence[str]) -> str:
    """The first of these places, and how many more there are."""
    return f"{places[0]} (and {len(places) - 1:,} more)" if len(places) > 1 else places[0]
