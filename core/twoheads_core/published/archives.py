"""The files of a folder or an archive, one at a time. Nothing is unpacked onto the disk."""

import bz2
import gzip
import io
import lzma
import os
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from twoheads_core.errors import InputError
from twoheads_core.tabular.text import MAX_FILE_BYTES, TextFile, read_bytes

MAX_MEMBERS = 100_000
MAX_UNPACKED_BYTES = 2_000_000_000

_ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz", ".tbz2", ".tar.bz2", ".txz", ".tar.xz")
_DECOMPRESSORS: dict[bytes, Callable[[Path], io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.GzipFile,
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ": lzma.LZMAFile,
}
# zipfile raises RuntimeError for a password, and its subclass for an unknown compression.
_DAMAGE = (
    *(tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError),
    *(EOFError, OSError, RuntimeError, UnicodeError),
)

Wanted = Callable[[str], bool]
"""Says by a file's name, without its folder, whether to read it."""


class SourceFile(NamedTuple):
    """A file's content. In its path, an archive stands as if it were a folder."""

    path: Path
    data: bytes

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, stripped, beside its number."""
        for number, line in enumerate(TextFile.of(self.path, self.data).lines(), 1):
            if text := line.strip():
                yield number, text


def files_in(source: Path, wanted: Wanted) -> Iterator[SourceFile]:
    """The wanted files of an archive, or of a folder with its subfolders and archives."""
    if not source.exists():
        raise InputError(f"there is no file or folder {source}")
    for path in _walk(source) if source.is_dir() else [source]:
        if wanted(path.name):
            yield SourceFile(path, read_bytes(path))
        elif is_archive(path.name):
            yield from _members(path, wanted)


def is_archive(name: str) -> bool:
    """Whether a file's name ends as that of an archive does."""
    return name.lower().endswith(_ARCHIVES)


def _walk(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not _is_hidden(name))
        paths = (Path(parent, name) for name in sorted(names) if not _is_hidden(name))
        yield from (path for path in paths if path.is_file())


def _is_hidden(name: str) -> bool:
    """Whether a file is the system's rather than the user's.

    macOS leaves a twin of each file in an archive, whose name starts with `._`.
    """
    return name.startswith(".") and name not in (".", "..")


def _members(archive: Path, wanted: Wanted) -> Iterator[SourceFile]:
    try:
        listed = _zip_members(archive) if _is_zip(archive) else _tar_members(archive)
        for count, (name, content) in enumerate(listed, 1):
            if count > MAX_MEMBERS:
                raise InputError(f"{archive}: more than the limit of {MAX_MEMBERS:,} files")
            inner = PurePosixPath(name.replace("\\", "/").lstrip("/"))
            if content and wanted(inner.name) and not any(map(_is_hidden, inner.parts)):
                data = content.read(MAX_FILE_BYTES + 1)
                if len(data) > MAX_FILE_BYTES:
                    limit = f"{MAX_FILE_BYTES // 10**6} MB"
                    raise InputError(f"{archive / inner}: larger than the limit of {limit}")
                yield SourceFile(archive / inner, data)
    except _DAMAGE as error:
        raise InputError(f"{archive}: cut short, damaged or no archive ({error})") from None


def _start_of(archive: Path) -> bytes:
    """The bytes that tell an archive's format, which its name often gets wrong."""
    with archive.open("rb") as file:
        return file.read(8)


def _is_zip(archive: Path) -> bool:
    return _start_of(archive).startswith((b"PK\3\4", b"PK\5\6"))


def _zip_members(archive: Path) -> Iterator[tuple[str, IO[bytes] | None]]:
    with zipfile.ZipFile(archive) as opened:
        # zipfile never gives more than a member's stated size, so those sizes can be trusted.
        _check_size(archive, sum(member.file_size for member in opened.infolist()))
        for member in opened.infolist():
            with opened.open(member) as content:
                yield member.filename, None if member.is_dir() else content


def _tar_members(archive: Path) -> Iterator[tuple[str, IO[bytes] | None]]:
    start = _start_of(archive)
    opener = next((each for mark, each in _DECOMPRESSORS.items() if start.startswith(mark)), None)
    with opener(archive) if opener else archive.open("rb") as unpacked:
        stream = _CountedStream(archive, unpacked)
        with tarfile.open(fileobj=stream, mode="r|") as opened:
            for member in opened:
                yield member.name, opened.extractfile(member) if member.isfile() else None
        while stream.read(1 << 20):  # a checksum is tested only at the very end
            pass


class _CountedStream(io.RawIOBase):
    """An archive's unpacked bytes, which end in an error once there are too many."""

    def __init__(self, archive: Path, unpacked: io.BufferedIOBase) -> None:
        self._archive = archive
        self._unpacked = unpacked
        self._count = 0

    def read(self, size: int = -1) -> bytes:
        data = self._unpacked.read(size)
        self._count += len(data)
        _check_size(self._archive, self._count)
        return data


def _check_size(archive: Path, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES / 10**9:g} GB"
        raise InputError(f"{archive}: it unpacks to more than the limit of {limit}")
