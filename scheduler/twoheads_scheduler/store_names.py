"""The names by which a worker can tell a store from others, without opening it."""

import re
from contextlib import suppress
from pathlib import Path

_POSTGRES = re.compile(r"postgres(?:ql)?(?:\+\w+)?://(?:[^:/@]*(?::[^@]*)?@)?([^?@]*)(?:\?.*)?")
_SQLITE = re.compile(r"sqlite(?:\+\w+)?:///([^?]*)(?:\?.*)?")


def is_server(db: str) -> bool:
    """Whether the store is on a PostgreSQL server, rather than in a file."""
    return bool(_POSTGRES.fullmatch(db))


def store_names(db: str) -> list[str]:
    """The names of the store at this URL or path. None holds a password. The first is for people.

    Two stores that share any name are the same.
    """
    if server := _POSTGRES.fullmatch(db):
        return ["postgresql://" + server[1].replace(":5432/", "/")]
    url = _SQLITE.fullmatch(db)
    if "://" in db and not url:
        return []
    file = Path(url[1] if url else db).expanduser().resolve()
    names = [str(file)]
    with suppress(OSError):  # a container sees the same file under another path
        names.append(f"inode {file.stat().st_ino} of device {file.stat().st_dev}")
    return names
