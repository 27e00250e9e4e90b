"""What is particular to a store in an SQLite file."""

import ctypes
import os
import shutil
import sqlite3
import time
import weakref
from contextlib import closing
from pathlib import Path

from twoheads_core.errors import DamagedStoreError, InputError
from twoheads_store.host_marks import Mark, check_no_other_host

ERRORS_OF_A_FULL_DISK = ("disk I/O error", "database or disk is full")
_OLDEST_VERSION = (3, 35)  # the first with RETURNING and DROP COLUMN
_NEARLY_FULL_BYTES = 10_000_000
_WRITER_WAIT_SECONDS = 120
_JOURNAL_WAIT_SECONDS = 10


def check_version() -> None:
    """Raise InputError if this Python's SQLite is too old."""
    if sqlite3.sqlite_version_info < _OLDEST_VERSION:
        raise InputError(
            f"this Python has SQLite {sqlite3.sqlite_version}, and twoheads needs 3.35 or later; "
            "use a newer Python, or PostgreSQL"
        )


def is_read_only(file: Path) -> bool:
    """Whether we may not write to the store.

    A writer needs the folder too, for the write-ahead log.
    """
    if not file.exists():
        return False
    return not (os.access(file, os.W_OK) and os.access(file.resolve().parent, os.W_OK))


def needs_copy_to_read(file: Path) -> bool:
    """Whether there is a log, yet no index to it and no way to make one."""
    return is_read_only(file) and _beside(file, "-wal").exists() and not _has_index(file)


class MarkedConnection(sqlite3.Connection):
    """A connection that keeps other hosts out of its file for as long as it is open."""

    mark: Mark | None = None

    def close(self) -> None:
        """Close it, unless another host has taken the file over."""
        if self.mark and self.mark.is_lost():
            # On closing, SQLite would move its idea of the log into the file, and delete the log.
            # A reference that nobody owns keeps even Python's exit from doing so.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(self))
        else:
            super().close()
        if self.mark:
            self.mark.remove()


def connect(file: Path, *, read_only: bool) -> MarkedConnection:
    """Open the file, with transactions left to the caller.

    Raises InputError while another host has it open. Many may read one that they cannot write to.
    """
    if is_read_only(file):
        check_no_other_host(file)
        return _open(file, read_only=read_only)
    mark = Mark(file)
    try:
        connection = _open(file, read_only=read_only)
    except BaseException:
        mark.remove()
        raise
    connection.mark = mark
    weakref.finalize(connection, mark.remove)  # for one that nobody closes
    return connection


def check_mark(connection: MarkedConnection, *_: object) -> None:
    """Raise TwoheadsError if another host took the file over while this process was frozen."""
    if connection.mark:
        connection.mark.check()


def _open(file: Path, *, read_only: bool) -> MarkedConnection:
    options = ""
    if read_only:
        # Even a reader makes an index beside the file, unless it is told that nobody will write.
        options = "?immutable=1" if is_read_only(file) and not _has_index(file) else "?mode=ro"
    connection = sqlite3.connect(
        file.as_uri() + options,
        uri=True,
        timeout=_WRITER_WAIT_SECONDS,
        isolation_level=None,  # we say BEGIN ourselves
        check_same_thread=False,  # the pool lends it to one thread at a time
        factory=MarkedConnection,
    )
    try:
        # A power cut can then undo the last commits but cannot damage the file. Those runs repeat.
        connection.execute("PRAGMA synchronous = NORMAL")
        connection.execute("PRAGMA cache_size = -32000")  # kB
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def use_write_ahead_log(file: Path) -> None:
    """Put the file in WAL mode, so that readers and the writer never wait for each other."""
    give_up = time.monotonic() + _JOURNAL_WAIT_SECONDS
    while True:
        try:
            with closing(connect(file, read_only=False)) as connection:
                connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            # SQLite does not wait for the lock that this change needs, so we do.
            if "locked" not in str(error) or time.monotonic() > give_up:
                raise
            time.sleep(0.02)


def copy(file: Path, to: Path) -> None:
    """Copy a store to a new file, with whatever is still in its log."""
    if needs_copy_to_read(file):
        check_no_other_host(file)
        shutil.copyfile(file, to)
        shutil.copyfile(_beside(file, "-wal"), _beside(to, "-wal"))
        return
    with closing(connect(file, read_only=True)) as source, closing(sqlite3.connect(to)) as target:
        source.backup(target)


def raise_if_damaged(store: str, error: BaseException) -> None:
    """Raise DamagedStoreError if that is what this error of SQLite's means."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # the higher bits only add detail
    if code == sqlite3.SQLITE_NOTADB:
        raise DamagedStoreError(f"{store} is damaged, or is no store: {error}") from None
    if code == sqlite3.SQLITE_CORRUPT:
        raise DamagedStoreError(
            f"the store at {store} is damaged: {error}. Stop all that uses it, and move it aside "
            "with its -wal file. Then restore a copy or start afresh; the sqlite3 program's "
            ".recover may save some runs"
        ) from None


def lack_of_room(file: Path) -> str:
    """The end of a message about a failed write. SQLite calls a full disk an I/O error."""
    try:
        free = shutil.disk_usage(file.resolve().parent).free
    except OSError:
        return ""
    if free < _NEARLY_FULL_BYTES:
        return f". Its disk is full, with {free / 1e6:.1f} MB free; make room there"
    return ". Its disk has room, so is a quota used up?"


def _has_index(file: Path) -> bool:
    return _beside(file, "-wal").exists() and _beside(file, "-shm").exists()


def _beside(file: Path, ending: str) -> Path:
    return Path(f"{file.resolve()}{ending}")
