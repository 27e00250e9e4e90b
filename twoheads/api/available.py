"""The API for listing what a campaign can name."""

from collections.abc import Iterable, Mapping
from typing import Any

from twoheads.api.locations import PathLike
from twoheads_core.catalogue import Catalogue
from twoheads_core.parameters import Parameter


def algorithms(plugins: Iterable[PathLike] = ()) -> list[dict[str, Any]]:
    """List every algorithm at hand.

    Args:
        plugins: Files or modules whose algorithms are listed too.

    Returns:
        A dict for each, with its `name`, `summary` and `revision`; whether it `takes_strategies`;
        what it `searches` (bits, reals or both); its `parameters` with their defaults; those
        `without_default`; and the `choices` of each parameter that has a fixed set of values.

    Raises:
        InputError: A plug-in cannot be loaded.
    """
    return [
        {
            "name": family.name,
            "summary": family.summary,
            "takes_strategies": bool(family.strategies),
            "searches": list(family.spaces),
            **_describe(family.parameters),
            "revision": family.revision,
        }
        for family in Catalogue(plugins).families.values()
    ]


def problems(plugins: Iterable[PathLike] = ()) -> list[dict[str, Any]]:
    """List every benchmark at hand. Ridesharing is none: its cases come from files.

    Args:
        plugins: Files or modules whose benchmarks are listed too.

    Returns:
        A dict for each, with `name`, `summary`, `revision`, `parameters`, `without_default` and
        `choices`, as `algorithms` gives them.

    Raises:
        InputError: A plug-in cannot be loaded.
    """
    return [
        {
            "name": kind.name,
            "summary": kind.summary,
            **_describe(kind.parameters),
            "revision": kind.revision,
        }
        for kind in Catalogue(plugins).kinds.values()
        if kind.make
    ]


def _describe(parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    items = parameters.items()
    return {
        "parameters": {name: each.default for name, each in items if each.default is not None},
        "without_default": [name for name, each in items if each.default is None],
        "choices": {name: list(each.choices) for name, each in items if each.choices},
    }
