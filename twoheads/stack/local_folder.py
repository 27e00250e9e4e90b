"""The folder .twoheads/, where the services of the working folder keep their files."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Self

from twoheads_core.errors import ServiceError

FOLDER = Path(".twoheads")
SHARED_BROKER = FOLDER / "broker.url"
"""The file in which `twoheads up` leaves its broker's URL, for other commands in this folder."""
CLUSTER_ENV = FOLDER / "cluster.env"
"""The file in which a broker that other hosts can reach leaves its URL, for their workers."""


def shared_broker() -> str | None:
    """The URL of the broker that `twoheads up` keeps here, if it does."""
    try:
        return SHARED_BROKER.read_text().strip() or None
    except OSError:
        return None


class SecretFile:
    """A file that holds a password. Only its owner can read it, and it goes when we are done.

    Two commands in one folder may want the same file. The later has it until it ends.
    """

    def __init__(self, path: Path, text: str) -> None:
        self._path = path.absolute()
        self._text = text

    def __enter__(self) -> Self:
        try:
            self._write()
        except OSError as error:
            raise ServiceError(f"cannot write {self._path}: {error.strerror}") from None
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            if self._path.read_text() == self._text:
                self._path.unlink()

    def tend(self) -> None:
        """Write it again if it has gone."""
        with suppress(OSError):
            if not self._path.exists():
                self._write()

    def _write(self) -> None:
        descriptor, draft = tempfile.mkstemp(dir=self._path.parent)  # for its owner alone
        try:
            with os.fdopen(descriptor, "w") as file:
                file.write(self._text)
            Path(draft).replace(self._path)
        finally:
            Path(draft).unlink(missing_ok=True)
