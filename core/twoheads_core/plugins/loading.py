"""Finding the algorithms and benchmarks in plug-ins."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import entry_points
from types import ModuleType

from twoheads_core.algorithms.family import Family
from twoheads_core.algorithms.plugin_family import plugin_family
from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.plugins.importer import Imported, Importer, loading
from twoheads_core.plugins.pinning import pin
from twoheads_core.plugins.plugin_code import PluginCode
from twoheads_core.plugins.remote import describe_plugin
from twoheads_core.plugins.revision import Revision
from twoheads_core.plugins.snapshot import Snapshot
from twoheads_core.problems.benchmarks import Benchmark
from twoheads_core.problems.case import Kind
from twoheads_core.problems.objective import is_benchmark

ENTRY_POINT_GROUPS = ("twoheads.algorithms", "twoheads.benchmarks")


@dataclass(frozen=True)
class Plugin:
    """One of a user's algorithms or benchmarks, loaded."""

    found: Family | Kind
    code: PluginCode
    revision: Revision
    may_be_helper: bool = False
    """Whether its second parameter is not `rng`, as that of a mere helper may not be."""


def split_plugin(plugin: str) -> tuple[str, str]:
    """FILE.py or MODULE, and the function named after a colon, if any."""
    place, _, function = plugin.rpartition(":")
    return (place, function) if place and function.isidentifier() else (plugin, "")


class Loader:
    """Loads plug-ins from one snapshot of their files.

    Attributes:
        unusable: Why each function that begins as an algorithm does is none, by its name.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        self._importer = Importer(snapshot)
        self.unusable: dict[str, str] = {}

    def load(self, plugin: str) -> list[Plugin]:
        """The function that it names; or else its public benchmarks and algorithms."""
        place, wanted = split_plugin(plugin)
        imported = self._importer.import_plugin(place)
        loaded = []
        faults = {}
        for name, function in _functions(imported.module, wanted).items():
            try:
                loaded.append(_adopt(name, name, function, imported))
            except InputError as error:
                if is_benchmark(function):
                    raise
                faults[name] = str(error)
        if not loaded:
            what = "function of (problem, rng, ...) or benchmark"
            lack = f"plug-in {plugin}: it has no {f'function {wanted}' if wanted else what}"
            raise InputError(next(iter(faults.values()), lack))
        self.unusable |= faults
        return loaded

    def load_installed(self) -> Iterator[Plugin]:
        """The plug-ins of entry points. A broken one is reported, and stops no other."""
        installed = entry_points()
        for group in ENTRY_POINT_GROUPS:
            for point in installed.select(group=group):
                try:
                    with loading(point.value):
                        imported = self._importer.import_module(point.module)
                        function = point.load()
                    attribute = (point.attr or "").partition(".")[0]
                    yield _adopt(point.name, attribute, function, imported)
                except InputError as error:
                    notices.warning("%s", error)


def _functions(module: ModuleType, wanted: str) -> dict[str, Callable[..., object]]:
    if wanted:
        function = vars(module).get(wanted)
        return {wanted: function} if callable(function) else {}
    return {
        name: value
        for name, value in vars(module).items()
        if not name.startswith("_")
        and (is_benchmark(value) or _is_algorithm(value))
        # Not what it imports; but a package offers what its __init__.py takes from within it.
        and f"{value.__module__}.".startswith(f"{module.__name__}.")
    }


def _is_algorithm(value: object) -> bool:
    if not inspect.isfunction(value):
        return False
    parameters = list(inspect.signature(value).parameters)
    return parameters[:1] == ["problem"] and len(parameters) > 1


def _adopt(
    name: str, attribute: str, function: Callable[..., object], imported: Imported
) -> Plugin:
    """The function, which is this attribute of the module, as a plug-in of this name."""
    try:
        code = PluginCode(imported.project, imported.module, attribute, function)
    except InputError as error:
        raise InputError(f"plug-in {name}: {error}") from None
    pin(imported.project)
    identity = code.revision, code.file_hash(imported.given_name)
    if is_benchmark(function):
        check = code.check_unchanged
        kind = Benchmark(name, function, code.revision, check_code=check, folder=code.folder).kind
        return Plugin(kind, code, Revision(name, "benchmark", *identity, {}, code.sources))
    family = plugin_family(name, function, code.revision, check_code=code.check_unchanged)
    revision = Revision(name, "algorithm", *identity, describe_plugin(family), code.sources)
    _, second, *_ = inspect.signature(function).parameters
    return Plugin(family, code, revision, may_be_helper=second != "rng")
