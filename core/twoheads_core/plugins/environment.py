"""The versions of Python and of libraries, which no revision covers."""

import importlib.metadata
import platform
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache

from twoheads_core.plugins.pinning import PinnedLoader

Environment = Mapping[str, str]
"""The version of "python", and of each library by the name under which it is imported."""


def environment_with(imported: Iterable[str], named: Iterable[str] = ()) -> dict[str, str]:
    """This process's Python and NumPy, and those of these modules that are loaded libraries.

    Args:
        imported: The names of modules, or of modules within packages.
        named: More of them, which matter enough for a slow search for their versions.
    """
    named = set(named)
    environment = {"python": platform.python_version()}
    for name in sorted({"numpy", *named, *(each.partition(".")[0] for each in imported)}):
        if _is_library(name) and (version := _version_of(name, searching=name in named)):
            environment[name] = version
    return environment


def mixed_versions(environments: Iterable[Environment]) -> dict[str, list[str]]:
    """Each library of which these hold several versions, with those. Lacking one is no conflict."""
    versions = defaultdict(set)
    for environment in environments:
        for name, version in environment.items():
            versions[name].add(version)
    return {name: sorted(found) for name, found in sorted(versions.items()) if len(found) > 1}


def differences_from_here(environment: Environment) -> list[str]:
    """A sentence for each version that is another in this process, of what it has imported."""
    here = environment_with((), named=environment)
    return [
        f"{name} was {version} where the run was made, and is {here[name]} here"
        for name, version in environment.items()
        if here.get(name, version) != version
    ]


def _is_library(name: str) -> bool:
    attributes = getattr(sys.modules.get(name), "__dict__", {})
    if name in sys.stdlib_module_names or name.startswith(("_", "twoheads")):
        return False
    is_users_own = isinstance(attributes.get("__loader__"), PinnedLoader)
    return bool(attributes.get("__file__")) and not is_users_own


@cache
def _version_of(name: str, *, searching: bool) -> str | None:
    # The module's own word comes first: another version may have been installed since its import.
    stated = vars(sys.modules[name]).get("__version__")
    if isinstance(stated, str):
        return str(stated)
    with suppress(importlib.metadata.PackageNotFoundError):
        return importlib.metadata.version(name)
    distributions = _distributions().get(name) if searching else None
    return importlib.metadata.version(distributions[0]) if distributions else None


_distributions = cache(importlib.metadata.packages_distributions)
