"""The algorithms and kinds of problem at hand: built in, installed, or given as plug-ins."""

import os
from collections.abc import Iterable

from twoheads_core.algorithms import baselines, evolution
from twoheads_core.algorithms.algorithm_specs import Defaults, algorithms_of
from twoheads_core.algorithms.family import Algorithm, Family
from twoheads_core.errors import InputError, suggest
from twoheads_core.file_kind import FileKind
from twoheads_core.notices import notices
from twoheads_core.plugins.loading import Loader, Plugin
from twoheads_core.plugins.snapshot import Snapshot
from twoheads_core.problems import suites
from twoheads_core.problems.case import Kind
from twoheads_core.ridesharing.ridesharing_kind import Ridesharing
from twoheads_core.specs import split_spec

BUILT_IN = {family.name: family for family in (*evolution.FAMILIES, *baselines.FAMILIES)}
BUILT_IN_KINDS = {kind.name: kind for kind in suites.KINDS}
FILE_KINDS: dict[str, FileKind] = {}


def add_kind(file_kind: FileKind) -> None:
    """Build in a kind of problem that has files of its own, with its algorithms."""
    FILE_KINDS[file_kind.kind.name] = file_kind
    BUILT_IN_KINDS[file_kind.kind.name] = file_kind.kind
    BUILT_IN.update({family.name: family for family in file_kind.families})


add_kind(Ridesharing())


def kind_of_file(written: str) -> FileKind:
    """The kind of problem that reads a file, or the files of a glob, with this suffix."""
    knowing = [each for each in FILE_KINDS.values() if written.lower().endswith(each.suffixes)]
    return (knowing or [each for each in FILE_KINDS.values() if not each.suffixes])[0]


class Catalogue:
    """Every family and kind that this process can run. Making one runs users' code.

    Attributes:
        families: By name.
        kinds: By name.
        plugins: The users' own among them.
        snapshot: Their files. From it, another process can load the very same code.
    """

    def __init__(
        self,
        plugins: Iterable[str | os.PathLike[str]] = (),
        snapshot: Snapshot | None = None,
        *,
        with_installed: bool = True,
    ) -> None:
        self.families: dict[str, Family] = dict(BUILT_IN)
        self.kinds: dict[str, Kind] = dict(BUILT_IN_KINDS)
        plugins = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
        self.plugins: list[Plugin] = []
        self.snapshot = snapshot or Snapshot()
        loader = Loader(self.snapshot)
        given = [each for plugin in plugins for each in loader.load(os.fspath(plugin))]
        self._unusable = loader.unusable
        installed = loader.load_installed() if with_installed else ()
        for plugin in (*installed, *given):
            self._add(plugin)

    def _add(self, plugin: Plugin) -> None:
        found = plugin.found
        if plugin.may_be_helper and found.name in BUILT_IN:
            notices.warning(
                "%s is the built-in algorithm, and not the plug-in's function", found.name
            )
            return
        if isinstance(found, Family):
            if self.families.setdefault(found.name, found).revision != found.revision:
                raise InputError(f"two algorithms are called {found.name}; rename the plug-in")
        elif self.kinds.setdefault(found.name, found).revision != found.revision:
            raise InputError(f"two benchmarks are called {found.name}; rename the plug-in")
        self.plugins.append(plugin)

    @property
    def imported_names(self) -> set[str]:
        """The top-level modules that the plug-ins name in their imports."""
        return {name for plugin in self.plugins for name in plugin.code.imported_names}

    @property
    def revisions(self) -> dict[str, str]:
        """The revision of each family."""
        return {name: family.revision for name, family in self.families.items()}

    @property
    def kind_revisions(self) -> dict[str, str]:
        """The revision of each kind whose cases can be run here."""
        usable = [name for name in self.kinds if not suites.lacks_extra(name)]
        return {name: self.kinds[name].revision for name in usable}

    @property
    def solvers(self) -> set[str]:
        """The names of the families that find the optima of some kind."""
        return {kind.solver for kind in self.kinds.values() if kind.solver}

    def has_file_hash(self, name: str, revision: str) -> bool:
        """Whether twoheads 0.2 and earlier would have given a plug-in at hand this revision."""
        return any(
            (name, revision) == (each.found.name, each.revision.file_hash) for each in self.plugins
        )

    def parse(self, text: str, defaults: Defaults | None = None) -> Algorithm:
        """The one algorithm that a spec names."""
        algorithm, *others = self._algorithms(text, defaults or {}, sweeping=False)
        if others:
            raise InputError(f"algorithm {text!r}: name one algorithm here, with no star or sweep")
        return algorithm

    def expand(self, text: str, defaults: Defaults) -> list[Algorithm]:
        """Each algorithm that a spec stands for, with its stars and sweeps."""
        return self._algorithms(text, defaults, sweeping=True)

    def _algorithms(self, text: str, defaults: Defaults, *, sweeping: bool) -> list[Algorithm]:
        try:
            spec = split_spec(str(text))
            if not spec:
                raise InputError("write it like sansde(1,3) or de(2,population=50)")
            family = self.families.get(spec.name) or self.families.get(spec.name.lower())
            if not family and spec.name in self._unusable:
                raise InputError(self._unusable[spec.name])
            if not family:
                hint = suggest(spec.name, self.families)
                raise InputError(f"unknown algorithm {spec.name!r}; {hint}")
            return algorithms_of(family, spec, defaults, sweeping=sweeping)
        except InputError as error:
            raise InputError(f"algorithm {text!r}: {error}") from None
