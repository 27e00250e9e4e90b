"""The code that one algorithm or benchmark runs, and the revision that follows from it."""

import ast
import hashlib
import json
import os
import sys
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from types import ModuleType

from twoheads_core.errors import InputError
from twoheads_core.plugins.canonical import canonical_text
from twoheads_core.plugins.import_statements import Import, imports_in
from twoheads_core.plugins.mentions import paths_mentioned, texts_in
from twoheads_core.plugins.project import Project
from twoheads_core.plugins.reach import reads_docstrings, statements_reached, words_in
from twoheads_core.plugins.used_files import (
    Pattern,
    digests_of,
    files_of,
    may_name_files,
    patterns_in,
)

_PROCESS_LIBRARIES = {"multiprocessing", "concurrent", "joblib", "loky", "subprocess"}


class PluginCode:
    """What a function of a plug-in reaches: statements of its file, other files, and data."""

    def __init__(
        self, project: Project, module: ModuleType, name: str, function: Callable[..., object]
    ) -> None:
        """The function is the module's attribute of this name, though it may come from another."""
        self._project = project
        self._snapshot = project.snapshot
        self._file = Path(str(module.__file__))
        self._function = function
        self._names = {name, getattr(function, "__name__", name)}
        self._home = _home_of(function) or (self._file, "")
        self._statements, self._neighbours = self._reach()
        self._patterns = {*self._declared_files(module), *self._compiled_modules()}
        self._used_files = digests_of(self._patterns)

    def _reach(self) -> tuple[list[ast.stmt], set[Path]]:
        """The statements of its own file that count, and the other files that those import."""
        project = self._project
        tree = self._snapshot.parsed(self._file).tree
        always = project.packages_above(self._file) | self._files_of_home()
        files: set[Path] = set()
        while True:  # an imported file may mention more of ours, which may import more
            others = files - {self._file}
            outside = {word for path in others for word in self._snapshot.parsed(path).words}
            statements = []
            if tree:
                is_imported = self._file in files
                statements = statements_reached(tree, self._names, outside, is_imported=is_imported)
            imported = project.files_of(imports_in(statements), self._file)
            found = project.with_imports(imported | (always - {self._file}))
            if found == files:
                return statements, others
            files = found

    def _files_of_home(self) -> set[Path]:
        """The files of the module that defines the function, where the plug-in only imports it."""
        file, name = self._home
        if file == self._file or _is_standard(name):
            return set()
        return Project.of_module(self._snapshot, file, name).with_imports([file])

    def _declared_files(self, module: ModuleType) -> Iterator[Pattern]:
        """What `uses` names, on the function and on any other that it reaches."""
        yield from patterns_in(self._statements, self._file, vars(module))
        loaded = (getattr(each, "__dict__", {}) for each in list(sys.modules.values()))
        stems = tuple(file.name for file in self._neighbours)
        namespaces = {
            Path(file).resolve(): namespace
            for namespace in loaded
            if isinstance(file := namespace.get("__file__"), str) and file.endswith(stems)
        }
        for file in self._neighbours:
            namespace = namespaces.get(file.resolve(), {})
            tree = self._snapshot.parsed(file).tree
            if tree and may_name_files(self._snapshot.parsed(file).words, namespace):
                reached = statements_reached(tree, self._names, self._words, is_imported=True)
                yield from patterns_in(reached, file, namespace)

    def _compiled_modules(self) -> Iterator[Pattern]:
        for file, imports in self._imports_by_file.items():
            for compiled in self._project.compiled_modules(imports, file):
                yield Pattern(compiled.parent, compiled.name)

    @property
    def folder(self) -> Path:
        """The folder of the file in which the function is defined."""
        file, name = self._home
        return self._file.parent if _is_standard(name) else file.parent

    @cached_property
    def _statements_by_file(self) -> dict[Path, list[ast.stmt]]:
        others = {path: self._snapshot.parsed(path).statements for path in self._neighbours}
        return {self._file: self._statements, **others}

    @cached_property
    def _imports_by_file(self) -> dict[Path, set[Import]]:
        others = {path: self._snapshot.parsed(path).imports for path in self._neighbours}
        return {self._file: set(imports_in(self._statements)), **others}

    @cached_property
    def _words(self) -> set[str]:
        others = (self._snapshot.parsed(path).words for path in self._neighbours)
        return words_in(self._statements).union(*others)

    @cached_property
    def imported_names(self) -> set[str]:
        """The top-level modules that it imports, be they libraries or the user's own."""
        imports = (each for found in self._imports_by_file.values() for each in found)
        return {each.top for each in imports if not each.level}

    @cached_property
    def revision(self) -> str:
        """The hash of all that the function can reach.

        Twelve hex digits. Stored runs are known by them, so the recipe cannot change.
        """
        with_docstrings = reads_docstrings(self._words)
        own = self._snapshot.parsed(self._file)
        if own.tree:
            own_text = canonical_text(self._statements, with_docstrings=with_docstrings)
        else:
            own_text = own.text(with_docstrings=with_docstrings)
        imports = set()
        for path in self._neighbours:
            text = self._snapshot.parsed(path).text(with_docstrings=with_docstrings)
            imports.add((self._project.name_of(path), text))
        parts = {
            "function": sorted(self._names),
            "file": own_text,  # with no name, so that the plug-in's file can be renamed at no cost
            "imports": sorted(imports),
            "uses": sorted(self._used_files),
        }
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:12]

    def file_hash(self, module_name: str) -> str:
        """The revision that twoheads 0.2 and earlier gave, from the bytes of whole files.

        Args:
            module_name: The plug-in's, if it was given as a module; else empty.
        """
        homes = dict([self._home, (self._file, module_name)])
        sources = set()
        for file, name in homes.items():
            project = Project.of_module(self._snapshot, file, name)
            for path in replace(project, is_thorough=False).with_imports([file]):
                sources.add(self._snapshot.sources[path].replace(b"\r\n", b"\n"))
        digests = sorted(hashlib.sha256(source).digest() for source in sources)
        function_name = getattr(self._function, "__name__", "")
        return hashlib.sha256(b"".join([function_name.encode(), *digests])).hexdigest()[:12]

    @cached_property
    def sources(self) -> dict[str, bytes]:
        """Its Python files, whole, by their paths within the project."""
        files = self._project.with_imports([self._file, *self._neighbours])
        return {
            self._project.name_of(file): self._snapshot.sources[file]
            for file in files
            if file.suffix == ".py"
        }

    def unwatched_files(
        self, arguments: Collection[str] = (), watched_names: Collection[object] = ()
    ) -> list[str]:
        """Files and folders that its code names, and that are no part of its revision.

        Args:
            arguments: Values of its parameters, which may name files too.
            watched_names: Names of files whose changes are noticed in another way.

        Returns:
            Their paths from the plug-in's folder, as `uses` takes them.
        """
        mentioned = set()
        for file, statements in self._statements_by_file.items():
            texts = {*texts_in(statements), *arguments}.difference(watched_names)
            mentioned |= paths_mentioned(texts, {file.parent, self.folder, Path.cwd()})
        used = [file for pattern in self._patterns for _, file in files_of(pattern)]
        files = [file.resolve() for file in (*used, *self._statements_by_file)]
        watched = {path for file in files for path in (file, *file.parents)}
        return sorted(
            Path(os.path.relpath(path, self.folder)).as_posix()
            for path in mentioned
            if path.resolve() not in watched
        )

    def check_unchanged(self) -> None:
        """After a run, raise InputError if it may have used other code or data than these.

        Our own imports are pinned. But data files are read as they are now, and so is Python
        code by a fresh interpreter that the plug-in starts.
        """
        if self._patterns and (now := digests_of(self._patterns)) != self._used_files:
            name, _ = min(now ^ self._used_files)
            raise InputError(f"{name} has changed since its plug-in was loaded; restart the worker")
        if self.imported_names.isdisjoint(_PROCESS_LIBRARIES):
            return
        for path in (self._file, *self._neighbours):
            if not path.is_file() or path.read_bytes() != self._snapshot.sources[path]:
                raise InputError(
                    f"{path} was edited after it was loaded, and the plug-in's child processes "
                    "may have run the new code; restart the worker"
                )


def _is_standard(module_name: str) -> bool:
    """Whether it is one of Python's own, as the module of a functools.partial is."""
    return module_name.partition(".")[0] in sys.stdlib_module_names


def _home_of(function: object) -> tuple[Path, str] | None:
    """The file and the name of the module that defines a function."""
    module = sys.modules.get(getattr(function, "__module__", ""))
    file = getattr(module, "__file__", None)
    return (Path(file), module.__name__) if module and file else None
