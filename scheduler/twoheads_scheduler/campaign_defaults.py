"""The parameters at the top of a campaign, which hold for each algorithm that names no value."""

from collections.abc import Collection, Iterable

import numpy as np

from twoheads_core.algorithms.family import Family
from twoheads_core.catalogue import BUILT_IN
from twoheads_core.errors import InputError, suggest
from twoheads_core.parameters import Parameter, Value, write_value
from twoheads_core.specs import MAX_SWEEP
from twoheads_scheduler.campaign_file import Entries

_ALWAYS_ACCEPTED = (
    *("population", "generations", "evaluations", "evaluations_per_variable", "encoding"),
    *("learning", "vmax", "cr", "f", "stored", "init", "update", "parent", "ties"),
)
"""Releases took these keys even where no algorithm of the campaign had them."""


def read_default(key: str, given: object, families: Collection[Family]) -> Value | list[Value]:
    """The checked value of a key, or a list of them for a sweep.

    Two families may mean different things by one name. A value passes here if it suits any of
    them, and an algorithm that it does not suit says so itself, unless it names its own.
    """
    parameters = _parameters_called(key, families)
    if not parameters and key in _ALWAYS_ACCEPTED:
        parameters = _parameters_called(key, BUILT_IN.values())
    if not parameters:
        theirs = {name for family in families for name in family.parameters}
        hint = suggest(key, [*Entries.model_fields, *sorted(theirs)])
        raise InputError(f"unknown key {key!r}; {hint}")
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if not isinstance(given, list | tuple | range):
        return _read_value(key, given, parameters)
    if not 0 < len(given) <= MAX_SWEEP:
        raise InputError(f"{key}: should be a value, or a list of 1 to {MAX_SWEEP:,} values")
    return [_read_value(key, each, parameters) for each in given]


def _parameters_called(key: str, families: Iterable[Family]) -> list[Parameter]:
    return [family.parameters[key] for family in families if key in family.parameters]


def _read_value(key: str, given: object, parameters: list[Parameter]) -> Value:
    if isinstance(given, np.generic):
        given = given.item()
    if not isinstance(given, Value):
        raise InputError(f"{key}: should be a number, a word, true or false, not {given!r:.60}")
    errors = []
    for parameter in parameters:
        try:
            value = parameter.read(key, write_value(given))
        except InputError as error:
            errors.append(error)
            continue
        if isinstance(value, str) == isinstance(given, str):
            return value
        form = "in" if isinstance(value, str) else "without"
        errors.append(InputError(f"{key}: write {write_value(given)} {form} quotation marks"))
    raise errors[0]
