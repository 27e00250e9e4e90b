"""Files other than Python's on which a plug-in's results depend."""

import ast
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from twoheads_core.errors import InputError
from twoheads_core.paths import digest_of_file, find_files

_NOTES = "__twoheads_uses__"
"""The global in which a module has each pattern that it gave `uses`, beside a line's number."""

Function = TypeVar("Function", bound=Callable[..., object])


class Pattern(NamedTuple):
    """A path or a glob, and the folder to which it is relative."""

    folder: Path
    text: str


def uses(*files: str | os.PathLike[str]) -> Callable[[Function], Function]:
    """Make the content of some files part of an algorithm's or a benchmark's revision.

    Once one of them is edited or compiled again, the runs are computed anew.

    Args:
        *files: Paths of files or folders, or globs such as "data/*.tsp", relative to the plug-in.

    Returns:
        A decorator, which gives the same function back.

    Raises:
        InputError: No file is named.
    """
    if not files or not all(isinstance(each, str | os.PathLike) for each in files):
        raise InputError('uses takes the names of files, as in @twoheads.uses("mine.so")')

    def note(function: Function) -> Function:
        # With the top-level statement that is running, since a mark on the function itself
        # would be hidden by a class around it, or by a decorator above it.
        caller = sys._getframe(1)
        folder = Path(caller.f_code.co_filename).parent
        for frame, line in traceback.walk_stack(caller):
            if frame.f_code.co_name == "<module>":
                notes = frame.f_globals.setdefault(_NOTES, set())
                notes.update((line, Pattern(folder, os.fspath(each))) for each in files)
                break
        return function

    return note


def may_name_files(words: set[str], namespace: Mapping[str, Any]) -> bool:
    """Whether a module with these words and this namespace may give anything to `uses`."""
    return _NOTES in namespace or not words.isdisjoint({"uses", ".uses"})


def patterns_in(
    statements: Iterable[ast.stmt], file: Path, namespace: Mapping[str, Any]
) -> Iterator[Pattern]:
    """What some top-level statements of a file give to `uses`.

    Names that are written out are found even in code that has not run yet. Computed ones come
    from the namespace of the file's module.
    """
    for statement in statements:
        nodes = list(ast.walk(statement))
        first_line = min(getattr(node, "lineno", statement.lineno) for node in nodes)
        for line, pattern in namespace.get(_NOTES, ()):
            if first_line <= line <= (statement.end_lineno or line):
                yield pattern
        decorators = (each for node in nodes for each in getattr(node, "decorator_list", ()))
        for decorator in decorators:
            yield from (Pattern(file.parent, text) for text in _names_written_in(decorator))


def _names_written_in(decorator: ast.expr) -> list[str]:
    match decorator:
        case ast.Call(func=ast.Name(id="uses") | ast.Attribute(attr="uses"), args=arguments):
            values = [each.value for each in arguments if isinstance(each, ast.Constant)]
            return [value for value in values if isinstance(value, str)]
    return []


def files_of(pattern: Pattern) -> Iterator[tuple[str, Path]]:
    """Each file that a pattern matches, beside a name that is the same wherever the project is."""
    for found in find_files(*pattern):
        base = pattern.folder if found.is_relative_to(pattern.folder) else found.parent
        for file in _files_in(found) if found.is_dir() else [found]:
            yield file.relative_to(base).as_posix(), file


def digests_of(patterns: Iterable[Pattern]) -> set[tuple[str, str]]:
    """The name and the digest of each file that the patterns match."""
    return {(name, digest_of_file(file)) for each in patterns for name, file in files_of(each)}


def _files_in(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """At any depth, and through links, but not round in a circle."""
    if folder.resolve() in above or folder.name == "__pycache__":
        return
    for path in folder.glob("*"):
        if path.is_dir():
            yield from _files_in(path, (*above, folder.resolve()))
        elif path.is_file():
            yield path
