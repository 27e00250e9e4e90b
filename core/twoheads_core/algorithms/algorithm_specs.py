"""From a spec such as sansde(*,3,cr=0.1|0.9) to the algorithms that it stands for."""

from collections.abc import Mapping, Sequence
from itertools import combinations, product

from twoheads_core.algorithms.family import Algorithm, Family
from twoheads_core.errors import InputError
from twoheads_core.parameters import Value, write_value
from twoheads_core.specs import Spec, check_sweep_size, combine, read_arguments, sweep

Defaults = Mapping[str, Value | list[Value]]
"""Values for every algorithm that has the parameter and names none. A list is a sweep."""

_STARRED = (1, 2, 3, 4)


def algorithms_of(
    family: Family, spec: Spec, defaults: Defaults, *, sweeping: bool
) -> list[Algorithm]:
    """The checked algorithms that a spec of this family stands for."""
    strategy_sets = _strategy_sets(family, spec.words)
    named = read_arguments(spec._replace(name=family.name), family.parameters, sweeping=sweeping)
    combinations = combine(_values(family, named, defaults))
    check_sweep_size(len(strategy_sets) * len(combinations))
    algorithms = [Algorithm(family, *each) for each in product(strategy_sets, combinations)]
    for algorithm in algorithms:
        family.check(algorithm)
    return algorithms


def _values(
    family: Family, named: Mapping[str, list[Value]], defaults: Defaults
) -> dict[str, list[Value]]:
    """Each parameter's values: those that the spec names, else the defaults, else its own."""
    unused = set(family.budgets) - {_budget(family, named, defaults)}
    values = {}
    for name, parameter in family.parameters.items():
        if name in unused:
            if name in family.own_parameters:  # a plug-in's function still takes it
                values[name] = named.get(name, [parameter.default])
        elif name in named:
            values[name] = named[name]
        elif name in defaults:
            given = defaults[name]
            listed = given if isinstance(given, list) else [given]
            values[name] = [parameter.read(name, write_value(value)) for value in listed]
        elif parameter.default is not None:
            values[name] = [parameter.default]
    return values


def _budget(family: Family, named: Mapping[str, object], defaults: Defaults) -> str:
    """The parameter that sets the budget. One in the spec overrules any among the defaults.

    There is none where a budget in time is all that is given.
    """
    for given in (named, defaults):
        budgets = [name for name in family.budgets if name in given]
        if len(budgets) > 1 and budgets[0] in family.own_parameters:
            del budgets[0]
        if len(budgets) > 1:
            raise InputError(f"{' and '.join(budgets)} each set the budget; give one of them")
        if budgets:
            return budgets[0]
    is_timed = "budget_seconds" in named or "budget_seconds" in defaults
    if is_timed and "budget_seconds" not in family.own_parameters:
        return ""
    return next((name for name in family.budgets if name in family.defaults), "generations")


def _strategy_sets(family: Family, words: Sequence[str]) -> list[tuple[int, ...]]:
    if not family.strategies:
        if words:
            raise InputError(f"{family.name} takes no strategies; write a parameter as name=value")
        return [()]
    if not words:
        raise InputError(f"name one or more strategies, as in {family.name}(1,3)")
    if len(words) > len(family.strategies):
        raise InputError(f"there are only {len(family.strategies)} strategies")
    places = {str(place): sweep(word) for place, word in enumerate(words)}
    for options in places.values():
        _check_strategies(family, options)
    choices = [list(map(str, chosen.values())) for chosen in combine(places)]
    # A sweep such as de(1|2,2|3) passes through de(2,2), which is no algorithm.
    valid = [chosen for chosen in choices if not _repeated(chosen)]
    if not valid:
        raise InputError(f"strategy {_repeated(choices[0])} is named twice")
    return [strategies for chosen in valid for strategies in _fill_stars(chosen)]


def _check_strategies(family: Family, words: Sequence[str]) -> None:
    for word in words:
        if word not in ("*", *map(str, family.strategies)):
            last = family.strategies[-1]
            raise InputError(f"unknown strategy {word!r}; the strategies are 1 to {last}")


def _repeated(words: Sequence[str]) -> str | None:
    return next((word for word in words if word != "*" and words.count(word) > 1), None)


def _fill_stars(words: Sequence[str]) -> list[tuple[int, ...]]:
    free = [strategy for strategy in _STARRED if str(strategy) not in words]
    if words.count("*") > len(free):
        raise InputError("there are more stars than strategies from 1 to 4 for them to stand for")
    filled = []
    for chosen in combinations(free, words.count("*")):
        stars = iter(chosen)
        filled.append(tuple(next(stars) if word == "*" else int(word) for word in words))
    return filled
