"""The parameters that vary among a campaign's algorithms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from twoheads_core.campaign_results import AlgorithmInfo
from twoheads_core.parameters import write_value
from twoheads_core.specs import write_spec

Setting = tuple[tuple[str, str], ...]
"""The name and the written value of each parameter that varies, in order of name."""

UNSET = "unset"
"""The value of a parameter that an algorithm goes without."""


@dataclass(frozen=True)
class Sweep:
    """Algorithms of one family that differ in one parameter, and in nothing else."""

    family: str
    parameter: str
    values: tuple[str, ...]
    groups: Mapping[Setting, Sequence[str]]
    """For each setting of all else, strategies included, the label that has each value."""


def by_family(algorithms: Iterable[AlgorithmInfo]) -> dict[str, list[AlgorithmInfo]]:
    """The algorithms by the name of their family. A second revision is a family of its own."""
    revisions: dict[str, str] = {}
    families = defaultdict(list)
    for algorithm in algorithms:
        name = algorithm.family
        if revisions.setdefault(name, algorithm.revision) != algorithm.revision:
            name += f"@{algorithm.revision[:6]}"
        families[name].append(algorithm)
    return families


def settings_of(parameters: Sequence[Mapping[str, Any]]) -> list[Setting]:
    """What sets each of these apart from the others."""
    varied = varied_among(parameters)
    return [setting_of(each, varied) for each in parameters]


def varied_among(parameters: Sequence[Mapping[str, Any]]) -> set[str]:
    """The names of the parameters whose values are not all the same."""
    varied = set()
    for name in {name for each in parameters for name in each}:
        if len({_written(each, name) for each in parameters}) > 1:
            varied.add(name)
    return varied


def sweeps_in(algorithms: Iterable[AlgorithmInfo]) -> Iterator[Sweep]:
    """Each sweep among the algorithms."""
    for family, members in by_family(algorithms).items():
        settings = settings_of([member.parameters for member in members])
        for parameter, _ in settings[0]:
            yield from _sweeps_of(family, parameter, zip(members, settings, strict=True))


def _sweeps_of(
    family: str, parameter: str, members: Iterable[tuple[AlgorithmInfo, Setting]]
) -> Iterator[Sweep]:
    """One for each set of values, so that every value of a sweep meets the same settings."""
    labels: dict[Setting, dict[str, str]] = defaultdict(dict)
    for algorithm, setting in members:
        others = dict(setting)
        value = others.pop(parameter)
        name = write_spec(family, algorithm.strategies, {})
        labels[("algorithm", name), *others.items()][value] = algorithm.label
    grids: dict[tuple[str, ...], dict[Setting, list[str]]] = defaultdict(dict)
    for all_else, by_value in labels.items():
        values = tuple(sorted(by_value, key=value_order))
        grids[values][all_else] = [by_value[value] for value in values]
    for values, groups in grids.items():
        if len(values) > 1:
            yield Sweep(family, parameter, values, groups)


def value_order(value: str) -> tuple[float, str]:
    """A key that puts numbers in their order, and words after them."""
    try:
        number = float(value)
    except ValueError:
        return float("inf"), value
    return (float("inf") if value == "nan" else number), value


def setting_of(parameters: Mapping[str, Any], names: Iterable[str]) -> Setting:
    """The values of the named parameters."""
    return tuple((name, _written(parameters, name)) for name in sorted(names))


def _written(parameters: Mapping[str, Any], name: str) -> str:
    return write_value(parameters.get(name, UNSET))
