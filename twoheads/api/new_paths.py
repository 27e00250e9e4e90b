"""Files and folders that appear whole or not at all, and never in place of a user's own."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from twoheads_core.errors import InputError


@contextmanager
def new_file(path: Path) -> Iterator[Path]:
    """Gives a path to write to. If no error comes, what is there becomes `path`."""
    # SQLite would apply a log that an earlier database left behind to the new one.
    for taken in (path, Path(f"{path}-wal"), Path(f"{path}-journal")):
        if os.path.lexists(taken):
            raise InputError(f"{taken} already exists, and was left as it is")
    with _draft_of(path) as draft:
        yield draft
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        try:
            os.link(draft, path)  # unlike a rename, this fails if the name was taken meanwhile
        except FileExistsError:
            raise
        except OSError:  # FAT and some network drives have no links
            path.touch(exist_ok=False)
            draft.replace(path)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Gives a folder to write to, as `new_file` does. One that is empty may be replaced."""
    path = path.resolve()
    if path == Path.cwd():
        raise InputError("name a new folder, rather than the current one")
    with _draft_of(path) as draft:
        if path.exists() and (not path.is_dir() or any(path.iterdir())):
            raise InputError(f"{path} already exists and is no empty folder; it was left as it is")
        draft.mkdir()
        yield draft
        draft.rename(path)  # which fails if anything has been put there meanwhile


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """A temporary path beside `path`, since only a move within one file system is a single step."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".twoheads-export-", dir=path.parent) as folder:
            yield Path(folder).absolute() / "draft"
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
