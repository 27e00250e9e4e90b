"""Keeps a store in an SQLite file to one host at a time.

SQLite's log is indexed in shared memory, which hosts do not share. So two of them corrupt a store
in a shared folder, and even a reader can. Each connection therefore leaves a *mark* beside the
store before it opens it: a small file that names its host, and that it rewrites every second.

Hosts' clocks may differ, so a mark is judged by watching it. It is alive if it changes. It is also
alive while it is locked, as it stays when its process is suspended; but not every file system
shows a lock to other hosts.
"""

import errno
import fcntl
import os
import random
import re
import secrets
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from twoheads_core.errors import InputError, TwoheadsError
from twoheads_core.notices import notices
from twoheads_store.service_facts import this_host

_BEAT_SECONDS = 1.0
_BRIEF_SECONDS = 2.0
"""A command on another host that ends within this time is waited for."""
_SILENT_SECONDS = 20.0
"""A mark that is not locked, and does not change for this long, was left by a crash."""
_OLD_SECONDS = 3_600
_OLD_SILENT_SECONDS = 4.0
"""This is long enough for a mark that also looks old."""
_LOOK_SECONDS = 0.1
_MARK_NAME = re.compile(r"(?P<store>.+)-host-(?P<boot>[0-9a-f]+)-[0-9a-f]{8}")
_GONE = (errno.ENOENT, errno.ESTALE)


def _this_boot() -> str:
    """Tells apart Linux machines of one name, as when a job inherits TWOHEADS_HOST."""
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text()[:8]
    except OSError:
        return "0"


class Mark:
    """This host's claim to a store."""

    def __init__(self, store: Path) -> None:
        """Claim the store. Raises InputError while another host has it."""
        self._store = store.resolve()
        self._path = Path(f"{self._store}-host-{_this_boot()}-{secrets.token_hex(4)}")
        self._pid = os.getpid()
        self._locked: BinaryIO | None = None
        self._is_lost = False
        self._beaten_at = 0.0
        self._removed = threading.Event()
        self._beating = threading.Thread(target=self._keep_beating, daemon=True)
        self._claim()
        if self._locked:
            self._beating.start()

    def _claim(self) -> None:
        dead: set[Path] = set()  # those that we may not delete stay, and must not hold us up
        while True:
            # Ours comes before the look, so that of two hosts that come at once one sees the other.
            self._place()
            others = _marks_of_other_hosts(self._store) - dead
            if not others:
                return
            self._take_away()
            dead |= _outwait(self._store, others)
            time.sleep(random.SystemRandom().uniform(0, _LOOK_SECONDS))  # they may be waiting too

    def _place(self) -> None:
        with suppress(OSError):  # where no file can be made, SQLite can make no log either
            self._locked = self._path.open("xb")
            with suppress(OSError):
                fcntl.flock(self._locked, fcntl.LOCK_EX)
            self._path.chmod(0o644)  # for the store's other users
        if self._locked:
            self._beat()

    def _beat(self) -> None:
        self._beaten_at = time.time()  # unlike the monotonic clock, this counts a machine's sleep
        try:
            # NFS shows other hosts what was written once the file is closed.
            with self._path.open("r+b") as file:
                file.write(os.fsencode(f"{this_host()}\n{self._pid}\n{self._beaten_at:.3f}\n"))
        except OSError as error:  # a full disk is SQLite's to report
            self._is_lost |= error.errno in _GONE

    def _keep_beating(self) -> None:
        while not self._removed.wait(_BEAT_SECONDS):
            self._beat()

    def is_lost(self) -> bool:
        """Whether someone has deleted it, as a host does that takes us for dead."""
        if self._locked and abs(time.time() - self._beaten_at) > 2 * _BEAT_SECONDS:
            self._beat()  # we have just woken, perhaps before our thread
        return self._is_lost

    def check(self) -> None:
        """Raise TwoheadsError if it is lost."""
        if self.is_lost():
            raise TwoheadsError(
                f"this process may no longer use the store at {self._store}: its mark has been "
                "deleted, as another host does when it takes the store over; start it again"
            )

    def remove(self) -> None:
        """Give up the claim. A forked child leaves its parent's alone."""
        if self._locked and os.getpid() == self._pid:
            self._removed.set()
            if self._beating is not threading.current_thread():  # any thread collects garbage
                self._beating.join()
            self._take_away()

    def _take_away(self) -> None:
        if self._locked:
            self._locked.close()  # first, since NFS keeps an open file under another name
            self._locked = None
            _delete(self._path)


def check_no_other_host(store: Path) -> None:
    """Raise InputError while another host has the store, without claiming it."""
    _outwait(store.resolve(), _marks_of_other_hosts(store.resolve()))


def _marks_of_other_hosts(store: Path) -> set[Path]:
    """Those beside the store. Marks that this host's dead processes have left are deleted."""
    try:
        names = os.listdir(store.parent)  # noqa: PTH208 (quicker in a large folder)
    except OSError:
        return set()
    others = set()
    for name in names:
        found = _MARK_NAME.fullmatch(name)
        if not found or found["store"] != store.name:
            continue
        mark = store.with_name(name)
        content = _read(mark)
        if content is None:
            continue
        host = content.partition("\n")[0]  # none in a mark's first moment, or on a full disk
        if found["boot"] != _this_boot() or host not in ("", this_host()):
            others.add(mark)
        elif host and _is_locked(mark) is False:
            _delete(mark)
    return others


def _outwait(store: Path, marks: set[Path]) -> set[Path]:
    """Wait until these marks have gone or are dead, and give the dead ones.

    Raises InputError if one is alive.
    """
    at_first = {mark: _read(mark) for mark in marks}
    patience = _OLD_SILENT_SECONDS if all(map(_looks_old, marks)) else _SILENT_SECONDS
    began = time.monotonic()
    has_said = False
    while left := {mark: content for mark in marks if (content := _read(mark)) is not None}:
        waited = time.monotonic() - began
        if waited >= _BRIEF_SECONDS:
            for mark, content in left.items():
                if content != at_first[mark] or _is_locked(mark):
                    raise InputError(_refusal(store, content))
            if waited >= patience:
                break
            if not has_said:
                has_said = True
                owner = _owner(min(left.values()))
                notices.warning("%s left %s open; making sure that it has ended", owner, store)
        time.sleep(_LOOK_SECONDS)
    for mark in left:
        _delete(mark)
    return set(left)


def _refusal(store: Path, content: str) -> str:
    return (
        f"the store at {store} is in use by {_owner(content)}, and a second host would corrupt "
        "it. Give this command on that host, wait until it has ended, or use PostgreSQL. If both "
        "are containers on one machine, give them the same TWOHEADS_HOST"
    )


def _owner(content: str) -> str:
    host, pid, *_ = [*content.split("\n"), ""]
    if not host:
        return "another host"
    if host == this_host():
        return f"process {pid} on another host that is also named {host}"
    return f"process {pid} on the host {host}"


def _read(mark: Path) -> str | None:
    """A mark's content, or None if it has gone."""
    try:
        return os.fsdecode(mark.read_bytes())
    except OSError as error:
        return None if error.errno in _GONE else ""


def _is_locked(mark: Path) -> bool | None:
    """Whether a process holds the mark's lock. None where the file system cannot say."""
    try:
        with mark.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except OSError:
        return None
    return False


def _looks_old(mark: Path) -> bool:
    try:
        return mark.stat().st_mtime < time.time() - _OLD_SECONDS
    except OSError:
        return True


def _delete(mark: Path) -> None:
    with suppress(OSError):
        mark.unlink()
