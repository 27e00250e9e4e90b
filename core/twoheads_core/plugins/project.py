"""A plug-in's project: the folders from which it imports code that is the user's own."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from pathlib import Path

from twoheads_core.plugins.import_statements import Import
from twoheads_core.plugins.snapshot import Snapshot


@dataclass(frozen=True)
class Project:
    """Finds the files that a plug-in imports, apart from libraries."""

    snapshot: Snapshot
    roots: tuple[Path, ...]
    """The folders in which an absolute import is looked up."""
    package: Path | None = None
    """For a plug-in that is installed among libraries, the one package that is its own."""
    is_thorough: bool = True
    """Whether it follows computed names, stars and sys.path, as twoheads 0.2 did not."""
    _found: dict[tuple[Import, Path], list[Path]] = field(default_factory=dict, init=False)
    """The files that an import means in a folder. A copy from `replace` looks afresh."""

    @classmethod
    def of_module(cls, snapshot: Snapshot, file: Path, module_name: str) -> "Project":
        """The project of a module that Python finds by itself, under this name."""
        root = file.parents[module_name.count(".") + (1 if file.stem == "__init__" else 0)]
        if root.name.endswith("-packages"):
            return cls(snapshot, (root,), root / file.relative_to(root).parts[0])
        return cls(snapshot, (root,))

    @property
    def folders(self) -> tuple[Path, ...]:
        """The folders below which files are the user's own."""
        return (self.package,) if self.package else self.roots

    def name_of(self, file: Path) -> str:
        """A file's path within the project, which is the same wherever the project lies."""
        for name, places in self.snapshot.places.items():
            for place in places:
                if file.is_relative_to(place) and not file.is_relative_to(self.roots[0]):
                    return (name / file.relative_to(place)).as_posix()
        root = next((root for root in self.roots if file.is_relative_to(root)), file.parent)
        return file.relative_to(root).as_posix()

    def packages_above(self, file: Path) -> set[Path]:
        """The __init__.py of each package that Python runs on its way to a file."""
        root = self.roots[0]
        folders = [each for each in file.parents if each != root and each.is_relative_to(root)]
        return {each / "__init__.py" for each in folders if self.snapshot.has(each / "__init__.py")}

    def with_imports(self, files: Iterable[Path]) -> set[Path]:
        """These files and those of the project that they import, directly or not."""
        found = set(files)
        waiting = list(found)
        while waiting:
            file = waiting.pop()
            new = self.files_of(self.snapshot.parsed(file).imports, file) - found
            found |= new
            waiting += new
        return found

    def files_of(self, imports: Iterable[Import], importer: Path) -> set[Path]:
        """The files of the project that these imports could mean."""
        return {file for file in self._files_meant(imports, importer) if file.suffix == ".py"}

    def compiled_modules(self, imports: Iterable[Import], importer: Path) -> set[Path]:
        """Likewise those that are built from another language, as with Cython or pybind11."""
        return {file for file in self._files_meant(imports, importer) if file.suffix != ".py"}

    def _files_meant(self, imports: Iterable[Import], importer: Path) -> Iterator[Path]:
        for each in imports:
            depends_on_folder = each.level or each.computed
            key = each, importer.parent if depends_on_folder else self.roots[0]
            if key not in self._found:
                places = set(self._candidates(each, importer))
                self._found[key] = [file for place in places for file in self._files_at(place)]
            yield from self._found[key]

    def _files_at(self, place: Path) -> Iterator[Path]:
        yield from filter(self.snapshot.has, [Path(f"{place}.py"), place / "__init__.py"])
        yield from filter(Path.is_file, [Path(f"{place}{each}") for each in EXTENSION_SUFFIXES])

    def _candidates(self, wanted: Import, importer: Path) -> Iterator[Path]:
        """The places of the modules that an import may run: a folder, or a file less its suffix."""
        if wanted.name.startswith("twoheads.") or wanted.level > len(importer.parents):
            return
        if wanted.name == "twoheads" and self.is_thorough:  # the plug-in may lie in a clone of it
            return
        if wanted.computed and not self.is_thorough:
            return
        parts = wanted.name.split(".")
        beginning = parts.pop() if wanted.computed or parts[-1] == "*" else None
        own = [*self.folders, *self._places_holding(importer)]
        bases = [importer.parents[wanted.level - 1]] if wanted.level else list(self.roots)
        if not (parts or wanted.level):
            bases += [place.parent for place in self._places_holding(importer)]
        routes = [(base, parts) for base in bases]
        if parts and not wanted.level and self.is_thorough:
            found = self.snapshot.places_of(parts[0])
            if found and found[0].parent in self.roots:  # other projects may have such a folder too
                found = found[:1]
            own += found
            routes += [(place.parent, [place.name, *parts[1:]]) for place in found]
        for base, names in routes:
            places = [base.joinpath(*names[:depth]) for depth in range(1, len(names) + 1)]
            if beginning is not None and self.is_thorough:
                places += self._modules_beginning(base.joinpath(*names), beginning)
            yield from (place for place in places if _is_within(place, own))

    def _places_holding(self, file: Path) -> list[Path]:
        """That of the package in which a file lies, if it is outside the project's folders."""
        if not self.is_thorough or _is_within(file, self.folders):
            return []
        known = (place for places in self.snapshot.places.values() for place in places)
        return [place for place in known if file.is_relative_to(place)]

    def _modules_beginning(self, folder: Path, beginning: str) -> list[Path]:
        """The places of the modules below a folder that a star, or a name that begins so, means."""
        init = folder / "__init__.py"
        if beginning == "*":
            if not (self.snapshot.has(init) and b"__all__" in self.snapshot.sources[init]):
                return []
            beginning = ""
        if self.package and not folder.is_relative_to(self.package) and folder in self.roots:
            folder, beginning = self.package, ""
        # A folder just below needs no __init__.py to be imported from.
        inner = [each for each in folder.glob("*/") if each.name.isidentifier()]
        files = [file for each in (folder, *inner) for file in self.snapshot.modules_below(each)]
        return [
            file.parent if file.stem == "__init__" else file.with_suffix("")
            for file in files
            if file.relative_to(folder).parts[0].startswith(beginning)
        ]


def _is_within(path: Path, places: Iterable[Path]) -> bool:
    """Whether a path lies in one of these folders, or is the place of one of these modules."""
    return any(path.is_relative_to(each) or Path(f"{path}.py") == each for each in places)


def project_of_file(snapshot: Snapshot, file: Path) -> Project:
    """A file stands alone, as a script does, unless its imports need the package that it is in."""
    alone = Project(snapshot, (file.parent,), is_thorough=False)
    imports = [
        each for path in alone.with_imports([file]) for each in snapshot.parsed(path).imports
    ]
    absolute = {each.top for each in imports if not each.level}
    levels = max((each.level for each in snapshot.parsed(file).imports), default=0)
    root = file.parent
    for depth, folder in enumerate(file.parents[:-1]):
        if not folder.name.isidentifier():
            break
        is_package = folder == root and snapshot.has(folder / "__init__.py")
        is_named = folder.name in absolute and not _has_module(snapshot, file.parent, folder.name)
        if is_package or depth < levels or (is_named and not _is_library(folder)):
            root = folder.parent
    if root == file.parent:
        return Project(snapshot, (file.parent,))
    package = file.relative_to(root).parts[0]
    imports_itself = package in absolute and not _is_library(root / package)
    if levels or imports_itself or file.stem == "__init__":
        return Project(snapshot, (root, file.parent))
    # It may still import what lies beside its package, with no need to run the package itself.
    if any(_has_module(snapshot, root, name) for name in absolute - {"", "twoheads"}):
        return Project(snapshot, (file.parent, root))
    return Project(snapshot, (file.parent,))


def _has_module(snapshot: Snapshot, folder: Path, name: str) -> bool:
    return snapshot.has(folder / f"{name}.py") or bool(snapshot.modules_in(folder / name))


def _is_library(folder: Path) -> bool:
    """Whether importing a folder's name gives something else, as with cma/ and `import cma`."""
    if folder.name in sys.stdlib_module_names:
        return True
    found = PathFinder.find_spec(folder.name, [each for each in sys.path if "-packages" in each])
    return bool(found and found.origin and Path(found.origin).parent != folder)
