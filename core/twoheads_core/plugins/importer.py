"""Importing a plug-in that is named by its file or as a module."""

import importlib
import importlib.util
import sys
import traceback
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from twoheads_core.errors import InputError
from twoheads_core.plugins.pinning import PinnedLoader, forget_modules, pin, pinned_files
from twoheads_core.plugins.project import Project, project_of_file
from twoheads_core.plugins.snapshot import Snapshot
from twoheads_core.randomness import derive_seed, global_generators
from twoheads_core.tabular.text import read_bytes

_added_folders: list[str] = []
"""The folders that we have put on sys.path."""
_own_additions: dict[Path, dict[Path, None]] = defaultdict(dict)
"""The folders that each plug-in has put on sys.path itself. It may do so only the first time."""


class Imported(NamedTuple):
    """A plug-in's module, and where its code came from."""

    module: ModuleType
    project: Project
    given_name: str
    """The name that it was asked for by; empty if that was a file's."""


def file_of_module(name: str, folder: Path) -> Path | None:
    """The file of a module or a package that lies in a folder, if Python cannot find it itself."""
    parts = name.split(".")
    if all(part.isidentifier() for part in parts):
        place = folder.joinpath(*parts)
        installed = PathFinder.find_spec(parts[0], _library_folders())
        if installed and installed.origin:
            return None
    else:
        place = folder / name
    files = (place / "__init__.py", Path(f"{place}.py"))
    return next((file for file in files if file.is_file()), None)


def _library_folders() -> list[str]:
    return [folder for folder in sys.path if folder not in _added_folders]


class Importer:
    """Imports plug-ins that are to work side by side in this process."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._has_begun = False
        self._neighbours: dict[str, bytes] = {}
        """What earlier plug-ins import from their projects, by its path there."""

    def import_plugin(self, place: str) -> Imported:
        """Run FILE.py afresh, or import MODULE. Whatever goes wrong is an InputError."""
        if not self._has_begun:  # a notebook may load a plug-in again, after an edit
            forget_modules(pinned_files())
            self._has_begun = True
        file = Path(place) if place.endswith(".py") else file_of_module(place, Path())
        with loading(place):
            return self._import_file(file) if file else self.import_module(place)

    def import_module(self, name: str) -> Imported:
        """Import a module that Python can find."""
        spec = importlib.util.find_spec(name)
        if spec is None:
            raise ModuleNotFoundError(f"No module named {name!r}")
        if not (spec.has_location and spec.origin):
            raise InputError(f"plug-in {name}: it must be defined in a file")
        file = Path(spec.origin)
        project = Project.of_module(self._snapshot, file, name)
        project.with_imports([file])
        pin(project)
        # A copy, since the module may change where its imports lead.
        return Imported(importlib.import_module(name), replace(project), name)

    def _import_file(self, path: Path) -> Imported:
        file = path.resolve()
        if file not in self._snapshot.sources:
            self._snapshot.sources[file] = read_bytes(path)
        project = project_of_file(self._snapshot, file)
        own_roots = project.roots
        project = replace(project, roots=(*own_roots, *_own_additions[file]))
        for root in reversed(own_roots):
            _add_to_path(str(root))
        neighbours = project.with_imports([file, *project.packages_above(file)]) - {file}
        self._refuse_clashes(path, project, neighbours)
        pin(project)
        before = Counter(sys.path)
        if own_roots[0] == file.parent:
            module = _run_alone(file, self._snapshot.sources[file])
        else:
            module = _run_in_package(file, project)
        for added in Counter(sys.path) - before:
            if "-packages" not in str(added):
                _own_additions[file][Path(added).resolve()] = None
        project = replace(project, roots=(*own_roots, *_own_additions[file]))
        files = project.with_imports([file])
        if files - {file, *neighbours}:
            # Only now do we know where its imports lead, and those ran unpinned. So once more.
            forget_modules(files)
            return self._import_file(path)
        return Imported(module, project, "")

    def _refuse_clashes(self, path: Path, project: Project, neighbours: set[Path]) -> None:
        for neighbour in neighbours:
            source = self._snapshot.sources[neighbour]
            if self._neighbours.setdefault(project.name_of(neighbour), source) != source:
                raise InputError(
                    f"plug-in {path}: Python or an earlier plug-in imports another "
                    f"{neighbour.name}, and one process cannot hold both; rename one of them"
                )


@contextmanager
def loading(plugin: str) -> Iterator[None]:
    """The block in which a plug-in's files run. What they raise becomes an InputError."""
    try:
        # Standard output is for results. And what a file draws as it loads, such as a problem's
        # data, must come out the same in every process.
        with redirect_stdout(sys.stderr), global_generators(derive_seed("instance", "")):
            yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if frame.name == "<module>"]
        place = f"{theirs[-1].filename}, line {theirs[-1].lineno}: " if theirs else ""
        raise InputError(f"plug-in {plugin}: {place}{type(error).__name__}: {error}") from None


def _run_in_package(file: Path, project: Project) -> ModuleType:
    parts = file.relative_to(project.roots[0]).with_suffix("").parts
    package = importlib.import_module(parts[0])
    its_folder = project.roots[0] / parts[0]
    if its_folder not in [Path(each).resolve() for each in getattr(package, "__path__", ())]:
        raise InputError(
            f"plug-in {file}: Python already has another module called {parts[0]}; "
            "rename the package's folder"
        )
    return importlib.import_module(".".join(parts).removesuffix(".__init__"))


def _run_alone(file: Path, source: bytes) -> ModuleType:
    name = _module_name(file)
    loaded = sys.modules.get(name)
    if loaded and isinstance(loaded.__loader__, PinnedLoader) and loaded.__file__ == str(file):
        # An earlier plug-in has imported it, or named another of its functions.
        return loaded
    loader = PinnedLoader(name, str(file), source)
    spec = importlib.util.spec_from_file_location(name, file, loader=loader)
    assert spec
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    return module


def _add_to_path(folder: str) -> None:
    """Add a plug-in's folder to sys.path.

    Put it behind the libraries, and ahead of other plug-ins' folders.
    """
    if folder in sys.path and folder not in _added_folders:
        return
    others = [each for each in sys.path if each in _added_folders and each != folder]
    libraries = _library_folders()
    _added_folders[:] = [folder, *others]
    sys.path[:] = libraries + _added_folders
    importlib.invalidate_caches()


def _module_name(file: Path) -> str:
    """The name under which to import a file.

    Its own name if that is free, so that a plug-in's child processes can import it too.
    """
    name = file.stem
    found = PathFinder.find_spec(name) if name.isidentifier() else None
    is_reachable = found and found.origin and Path(found.origin).resolve() == file
    is_taken = name in sys.stdlib_module_names or (
        name in sys.modules and not isinstance(sys.modules[name].__loader__, PinnedLoader)
    )
    if is_reachable and not is_taken:
        return name
    return "twoheads_plugin_" + name.replace(".", "_")
