"""The names by which a worker can tell a store from others, without opening it."""

import re
import socket
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import parse_qsl

# The user and the password are as SQLAlchemy reads them.
_POSTGRES = re.compile(
    r"postgres(?:ql)?(?:\+\w+)?://(?:[^:/]*(?::[^@]*)?@)?(?P<place>[^?@]*)(?:\?(?P<query>.*))?"
)
_SQLITE = re.compile(r"sqlite(?:\+\w+)?:///([^?]*)(?:\?.*)?")
_ON_THIS_MACHINE = re.compile(r"(localhost|127\.[\d.]+|\[::1\]|)([:/?].*)?")


def is_server(db: str) -> bool:
    """Whether the store is on a PostgreSQL server, rather than in a file."""
    return bool(_POSTGRES.fullmatch(db))


def store_names(db: str) -> list[str]:
    """The names of the store at this URL or path. None holds a password.

    The first is for people. Where that could mean another store on another host, surer ones follow.
    """
    if server := _POSTGRES.fullmatch(db):
        return _server_names(server["place"], server["query"] or "")
    url = _SQLITE.fullmatch(db)
    if "://" in db and not url:
        return []
    file = Path(url[1] if url else db).expanduser().resolve()
    names = [str(file)]
    with suppress(OSError):
        stat = file.stat()
        # Hosts that share a folder differ in the device, and containers in the path.
        names += [f"inode {stat.st_ino} at {file}", f"inode {stat.st_ino} of {stat.st_dev}"]
    return names


def _server_names(place: str, query: str) -> list[str]:
    locating = [f"{key}={value}" for key, value in parse_qsl(query) if key in ("host", "port")]
    name = "postgresql://" + place.replace(":5432/", "/")
    if locating:
        name += "?" + "&".join(sorted(locating))
    if _ON_THIS_MACHINE.fullmatch(place):
        return [name, f"{name} as seen from {socket.gethostname()}"]
    return [name]


def is_same_store(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """Whether one of the surest names that we have is among theirs."""
    return any(name in theirs for name in ours[1:] or ours)
