"""Files that a benchmark's parameters name, as in tsp(file=data/a.tsp).

The function gets the name as it is written. The file is looked for beside the plug-in and in the
working folder, since the function may open it from either.
"""

from collections.abc import Mapping
from contextlib import AbstractContextManager, chdir, nullcontext
from pathlib import Path

from twoheads_core.errors import InputError
from twoheads_core.parameters import Value
from twoheads_core.paths import digest_of_file, find_files, is_file


def digests_of_named_files(arguments: Mapping[str, Value], folder: Path) -> dict[str, list[str]]:
    """The digest of each file that an argument names, in every folder that has it, by key."""
    digests = {}
    for key, name in _possible_names(arguments).items():
        if files := [path for path in (folder / name, Path(name)) if is_file(path)]:
            digests[key] = sorted({digest_of_file(file.absolute()) for file in files})
    return digests


def where_files_open(arguments: Mapping[str, Value], folder: Path) -> AbstractContextManager[None]:
    """A block that runs in the plug-in's folder, if a file that is named is only there."""
    for name in _possible_names(arguments).values():
        if is_file(folder / name) and not is_file(Path(name)):
            return chdir(folder)
    return nullcontext()


def locate(name: str, folder: Path) -> Path:
    """A path that opens from anywhere, for a parameter that takes a `Path`."""
    return folder / name if is_file(folder / name) else Path(name)


def expand_glob(value: Value, folder: Path) -> list[Value]:
    """The name of each file that a value matches; or the value itself, if it is no glob."""
    if not isinstance(value, str) or set(value).isdisjoint("*?["):
        return [value]
    for base in (folder, Path.cwd()):
        try:
            files = find_files(base, value)
        except InputError:
            continue
        if Path(value).expanduser().is_absolute():
            return [str(file) for file in files]
        return [file.relative_to(base).as_posix() for file in files]
    if "*" in value:
        raise InputError(f"no file matches {value} in the plug-in's folder, {folder}")
    return [value]


def _possible_names(arguments: Mapping[str, Value]) -> dict[str, str]:
    """The arguments that might name a file.

    Text with a dot or a slash. A plain word is no file's name, even if a file has it.
    """
    return {
        key: value
        for key, value in arguments.items()
        if isinstance(value, str) and not set(value).isdisjoint("./")
    }
