"""The algorithms at hand, and the reading of a name such as sansde(1,3,encoding=repair)."""

import math
import os
import re
from collections.abc import Iterable, Mapping
from itertools import combinations

from twoheads_core.algorithms.baselines import ga, pso
from twoheads_core.algorithms.evolution import DE, PICKS, SANSDE
from twoheads_core.algorithms.family import Algorithm, Family, Value
from twoheads_core.algorithms.loading import installed_plugins, load_plugin
from twoheads_core.algorithms.plugins import WORD, plugin_family
from twoheads_core.algorithms.yardsticks import EXACT, GREEDY
from twoheads_core.encoding import ENCODINGS
from twoheads_core.errors import InputError, suggest
from twoheads_core.ranges import check_number

BUILT_IN = {
    family.name: family
    for family in (
        DE,
        SANSDE,
        GREEDY,
        EXACT,
        plugin_family("pso", pso, "1"),
        plugin_family("ga", ga, "1"),
    )
}
_STARRED = (1, 2, 3, 4)
_SEARCH_RANGES: dict[str, tuple[float, float]] = {
    "population": (1, 100_000),
    "generations": (0, 10**9),
}
_BUILT_IN_RANGES = _SEARCH_RANGES | {
    "learning": (0, 10**9),
    "vmax": (0.001, 10**6),
    "cr": (0, 1),
    "seconds": (0.001, 10**7),
    "tournament": (1, 1_000),
    "flips": (0, 10**6),
}


class Catalogue:
    """The built-in families, those installed through entry points, and the given plug-ins."""

    def __init__(self, plugins: Iterable[str | os.PathLike[str]] = ()) -> None:
        self.families = dict(BUILT_IN)
        plugins = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
        given = [family for plugin in plugins for family in load_plugin(os.fspath(plugin))]
        for family in (*installed_plugins(), *given):
            if self.families.setdefault(family.name, family).revision != family.revision:
                raise InputError(f"two algorithms are called {family.name}; rename the plug-in")

    @property
    def revisions(self) -> dict[str, str]:
        return {name: family.revision for name, family in self.families.items()}

    def parse(self, text: str, defaults: Mapping[str, Value] | None = None) -> Algorithm:
        algorithm, *others = self.expand(text, defaults or {})
        if others:
            raise InputError(f"algorithm {text!r}: name one algorithm here, with no star")
        return algorithm

    def expand(self, text: str, defaults: Mapping[str, Value]) -> list[Algorithm]:
        """One algorithm; or with stars, one for each combination of strategies."""
        try:
            family, words, settings = self._split(text)
            parameters = _parameters(family, defaults, settings)
            return [_checked(Algorithm(family, s, parameters)) for s in _strategies(family, words)]
        except InputError as error:
            raise InputError(f"algorithm {text!r}: {error}") from None

    def _split(self, text: str) -> tuple[Family, list[str], list[list[str]]]:
        if not (found := re.fullmatch(r"\s*(\w+)\s*(?:\(([^()]*)\))?\s*", str(text))):
            raise InputError("write it like sansde(1,3) or de(2,population=50)")
        name, inside = found[1], (found[2] or "").strip()
        family = self.families.get(name) or self.families.get(name.lower())
        if not family:
            raise InputError(f"unknown algorithm {name!r}; {suggest(name, self.families)}")
        items = [
            [side.strip() for side in item.split("=", 1)] for item in inside.split(",") if inside
        ]
        return (
            family,
            [item[0] for item in items if len(item) == 1],
            [i for i in items if len(i) == 2],
        )


def _strategies(family: Family, words: list[str]) -> list[tuple[int, ...]]:
    if not family.takes_strategies:
        if words:
            raise InputError(f"{family.name} takes no strategies; write a parameter as name=value")
        return [()]
    if not words:
        raise InputError(f"name one or more strategies, as in {family.name}(1,3)")
    for word in words:
        if word not in ("*", *map(str, PICKS)):
            raise InputError(f"unknown strategy {word!r}; the strategies are 1 to {len(PICKS)}")
        if word != "*" and words.count(word) > 1:
            raise InputError(f"strategy {word} is named twice")
    free = [strategy for strategy in _STARRED if str(strategy) not in words]
    if words.count("*") > len(free):
        raise InputError("there are more stars than strategies from 1 to 4 for them to stand for")
    fills = map(iter, combinations(free, words.count("*")))
    return [tuple(next(fill) if word == "*" else int(word) for word in words) for fill in fills]


def _parameters(
    family: Family, defaults: Mapping[str, Value], settings: list[list[str]]
) -> dict[str, Value]:
    parameters = {key: defaults.get(key, usual) for key, usual in family.defaults.items()}
    for key, text in settings:
        if key not in parameters:
            raise InputError(f"{family.name} has no parameter {key!r}; {suggest(key, parameters)}")
        if [name for name, _ in settings].count(key) > 1:
            raise InputError(f"{key} is set twice")
        parameters[key] = _value(key, text, family.defaults[key])
    return parameters


def _value(key: str, text: str, like: Value) -> Value:
    """Read a parameter as the type of its default."""
    try:
        match like:
            case bool():
                return {"true": True, "false": False}[text.lower()]
            case int():
                return int(text)
            case float() if math.isfinite(float(text)):
                return float(text) + 0.0  # -0.0 becomes 0.0
            case str() if re.fullmatch(WORD, text):
                return text
    except (KeyError, ValueError):
        pass
    kinds = {bool: "true or false", int: "a whole number", float: "a number", str: "a word"}
    raise InputError(f"{key} must be {kinds.get(type(like), 'a number')}, not {text!r}")


def check_parameter(key: str, value: Value) -> None:
    """For a parameter of a built-in algorithm."""
    if key in _BUILT_IN_RANGES:
        check_number(key, value, *_BUILT_IN_RANGES[key])
    if key == "encoding" and value not in ENCODINGS:
        raise InputError(f"unknown encoding {value!r}; {suggest(str(value), ENCODINGS)}")


def _checked(algorithm: Algorithm) -> Algorithm:
    for key, value in algorithm.parameters.items():
        if algorithm.family.name in BUILT_IN or key in (*_SEARCH_RANGES, "encoding"):
            check_parameter(key, value)
    for strategy in algorithm.strategies:
        if algorithm.parameters["population"] <= PICKS[strategy]:
            raise InputError(
                f"strategy {strategy} needs a population of {PICKS[strategy] + 1} or more, "
                f"not {algorithm.parameters['population']}"
            )
    return algorithm
