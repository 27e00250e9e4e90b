"""The files and folders that code seems to read, going by the strings in it."""

import ast
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

_LONGEST_PATH = 200


def texts_in(statements: Iterable[ast.stmt]) -> Iterator[str]:
    """Each string in the code, and each plain part of an f-string."""
    for statement in statements:
        for node in ast.walk(statement):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


def paths_mentioned(texts: Iterable[str], folders: Collection[Path]) -> set[Path]:
    """What the texts name in these folders."""
    possible = [text for text in texts if text.isprintable() and len(text) < _LONGEST_PATH]
    return {path for text in possible for folder in folders if (path := _named_by(text, folder))}


def _named_by(text: str, folder: Path) -> Path | None:
    """The file or the folder of this name. A text such as "data/%s.tsp" names its folder."""
    with suppress(OSError):
        if (folder / text).is_file():
            return folder / text
        for name in (text, text.rpartition("/")[0]):
            # Folders such as .. and /tmp hold much that is no data of the project's.
            if name.strip("./") and not name.startswith("/") and (folder / name).is_dir():
                return folder / name
    return None
