"""Imports that run a plug-in's files as they were in its snapshot.

A module that a plug-in imports within its function is first read when a run reaches that line,
which may be days after the revision was worked out. A cached .pyc can also miss a quick edit.
"""

import sys
import time
import traceback
from collections.abc import Iterable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType

from twoheads_core.plugins.project import Project
from twoheads_core.plugins.whereabouts import first_spec


class PinnedLoader(SourceFileLoader):
    """Runs the source that it is given, whatever the file now holds."""

    def __init__(self, name: str, path: str, source: bytes) -> None:
        super().__init__(name, path)
        self.source = source

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.source, self.path, "exec", dont_inherit=True)


class _Finder:
    def __init__(self) -> None:
        self.sources: dict[Path, bytes] = {}
        self.folders: dict[Path, float] = {}
        """The folders of projects, each with the moment of its snapshot."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # An editable install may have a finder of its own, behind the usual one.
        spec = first_spec(sys.meta_path[sys.meta_path.index(self) + 1 :], name, path)
        if spec is None:
            return self._find_removed(name, sys.path if path is None else path)
        if not spec.origin or not isinstance(spec.loader, SourceFileLoader):
            return None
        file = Path(spec.origin)
        source = self.sources.get(file, self.sources.get(file.resolve()))
        if source is None:
            self._refuse_if_edited(file)
            return None
        spec.loader = PinnedLoader(name, spec.origin, source)
        return spec

    def _find_removed(self, name: str, folders: Iterable[str]) -> ModuleSpec | None:
        """A module whose file has gone since the snapshot, as on another git branch."""
        stem = name.rpartition(".")[2]
        for folder in folders:
            for file in (Path(folder, stem, "__init__.py"), Path(folder, f"{stem}.py")):
                if file in self.sources:
                    loader = PinnedLoader(name, str(file), self.sources[file])
                    return spec_from_file_location(name, file, loader=loader)
        return None

    def _refuse_if_edited(self, file: Path) -> None:
        """Raise ImportError if the file was written after its plug-in was loaded.

        This is for a file that no import names, and that is therefore in no revision.
        """
        for folder, taken_at in self.folders.items():
            edited = file.is_relative_to(folder) and taken_at < file.stat().st_mtime <= time.time()
            if edited and self._is_plugin_importing():
                raise ImportError(
                    f"{file} was written after its plug-in was loaded; restart the worker"
                )

    def _is_plugin_importing(self) -> bool:
        """Whether the import is a plug-in's rather than, say, a notebook's in the same folder."""
        callers = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(None))
        return any(Path(caller) in self.sources for caller in callers)


_finder = _Finder()


def pin(project: Project) -> None:
    """From now on, import the files that the project has read as it read them."""
    if _finder not in sys.meta_path:
        # Just ahead of the usual finder of files, so that built-in modules still come first.
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _finder)
    _finder.sources.update(project.snapshot.sources)
    _finder.folders.update(dict.fromkeys(project.folders, project.snapshot.taken_at))


def pinned_files() -> list[Path]:
    """The files of the modules that are imported, and were pinned then."""
    loaders = (_attribute(module, "__loader__") for module in list(sys.modules.values()))
    return [Path(loader.path) for loader in loaders if isinstance(loader, PinnedLoader)]


def forget_modules(files: Iterable[Path]) -> None:
    """Have Python run these files anew when they are next imported."""
    unwanted = {file.resolve() for file in files}
    endings = tuple(file.name for file in unwanted)  # a quick test, for thousands of modules
    for name, module in list(sys.modules.items()):
        file = str(_attribute(module, "__file__"))
        if name != "__main__" and file.endswith(endings) and Path(file).resolve() in unwanted:
            del sys.modules[name]


def _attribute(module: object, name: str) -> object:
    """A module's attribute, from its dict: asking a lazy module for anything makes it load."""
    return getattr(module, "__dict__", {}).get(name)
