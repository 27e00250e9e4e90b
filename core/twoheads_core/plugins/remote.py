"""A plug-in whose code is not here, described well enough to plan a campaign with."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn

from twoheads_core.algorithms.family import SEARCH_PARAMETERS, Family
from twoheads_core.algorithms.plugin_family import check_plugin_memory, with_search_parameters
from twoheads_core.errors import InputError
from twoheads_core.parameters import Parameter, Value, for_json

_TYPES = {each.__name__: each for each in (bool, int, float, str)}


class StoredLabel(NamedTuple):
    """What a campaign calls one of its algorithms."""

    text: str
    parameters: Mapping[str, Value]
    campaign_keys: Collection[str]
    """Those that the campaign sets at its top, which a label leaves out too."""


def describe_plugin(family: Family) -> dict[str, Any]:
    """What a plug-in algorithm searches, and its own parameters, in types that JSON has."""
    own = {name: family.parameters[name] for name in family.own_parameters}
    return {
        "spaces": family.spaces,
        "parameters": [
            [name, parameter.type.__name__, for_json(parameter.default)]
            for name, parameter in own.items()
        ],
    }


def describe_from_examples(
    examples: Sequence[Mapping[str, Value]], labels: Iterable[StoredLabel]
) -> dict[str, Any]:
    """As `describe_plugin`, from the parameters and labels of a family's stored algorithms alone.

    A label leaves out a value that is the default, and names one that is not. Where no label
    tells, a value that all examples share passes for the default. Any other parameter has none.
    """
    defaults = {
        name: value
        for name, value in examples[0].items()
        if all(example.get(name) == value for example in examples)
    }
    for label in labels:
        for name in label.parameters.keys() - label.campaign_keys:
            if not re.search(rf"[(,]{name}=", label.text):
                defaults[name] = label.parameters[name]
            elif defaults.get(name) == label.parameters[name]:
                del defaults[name]
    parameters = [
        [name, type(value).__name__, defaults.get(name)]
        for name, value in examples[0].items()
        if name not in SEARCH_PARAMETERS or (name == "population" and name in defaults)
    ]
    return {"spaces": [], "parameters": parameters}


def remote_family(name: str, revision: str, description: Mapping[str, Any]) -> Family:
    """The family that `describe_plugin` described. It can be planned with, but not run."""
    own = {
        key: Parameter(_TYPES[type_name], None if default is None else _TYPES[type_name](default))
        for key, type_name, default in description["parameters"]
    }
    return Family(
        name,
        summary="",
        revision=revision,
        parameters=with_search_parameters(own),
        run=_refuse,
        spaces=tuple(description["spaces"]),
        own_parameters=tuple(own),
        is_plugin=True,
        check_case=check_plugin_memory,
    )


def _refuse(*_: object) -> NoReturn:
    raise InputError("only the workers have this plug-in")
