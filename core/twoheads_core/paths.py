"""The files that users name: finding them by path or glob, and telling their contents apart."""

import hashlib
import re
import time
from functools import lru_cache
from pathlib import Path

from twoheads_core.errors import InputError

_CLOCK_TICK_SECONDS = 2.0
# In a TOML string, the backslash of data\trips.csv makes a tab of the t.
_WINDOWS_PATH = str.maketrans(
    {"\\": "/", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t"}
)


def is_file(path: Path) -> bool:
    """Whether there is such a file. The path may be any text, even one too long for a name."""
    try:
        return path.is_file()
    except OSError:
        return False


def find_path(folder: Path, written: str) -> Path:
    """The path that a user wrote.

    Relative to the folder; and read as a Windows path if nothing exists as it is written.
    """
    if "\0" in written:
        raise InputError(f"{written!r} is not a path")
    as_written = folder / Path(written).expanduser()
    if as_written.exists():
        return as_written
    return folder / Path(written.translate(_WINDOWS_PATH)).expanduser()


def find_files(folder: Path, written: str) -> list[Path]:
    """The one path that is named, or the files that a glob matches."""
    path = find_path(folder, written)
    if path.exists() or not set(written) & set("*?["):
        return [path]
    # From the folder or the root, so that a bracket in the folder's own name is no pattern.
    inside = path.is_relative_to(folder) and not Path(written).is_absolute()
    base = folder if inside else Path(path.anchor)
    try:
        files = [file for file in base.glob(str(path.relative_to(base))) if file.is_file()]
    except ValueError as error:
        raise InputError(f"{written}: {error}") from None
    if not files:
        raise InputError(f"no file matches {written}")
    return sorted(files, key=lambda file: natural_key(str(file)))


def natural_key(text: str) -> tuple[str, str]:
    """A key for sorting names that puts d2 before d10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), text), text


def digest_of_file(path: Path) -> str:
    """The SHA-256 of a file. It is read again only once it has been written or replaced."""
    try:
        status = path.stat()
        written = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        # A second write within one tick of the file system's clock would leave no trace.
        is_fresh = abs(time.time() - status.st_ctime) < _CLOCK_TICK_SECONDS
        return _digest.__wrapped__(path, written) if is_fresh else _digest(path, written)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


@lru_cache(maxsize=10_000)
def _digest(path: Path, written: tuple[int, ...]) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
