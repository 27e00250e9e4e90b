"""Bytes to text, and faults to one message."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.tabular.decoding import find_charset

MAX_FILE_BYTES = 200_000_000
MAX_LINES = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000
MAX_LINE_CHARACTERS = 10_000_000
_FAULTS_SHOWN = 20
_MAX_FAULTS = 250_000
"""A file with more is not read any further."""
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END = "\x1a"


def read_bytes(path: Path) -> bytes:
    """A file's content. Raises InputError if it cannot be read, or is too large."""
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > MAX_FILE_BYTES
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if too_large or len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_FILE_BYTES // 10**6} MB; split it")
    return data


@dataclass(frozen=True)
class TextFile:
    """Text that is decoded as it is read, with every line ending made a newline."""

    path: Path
    data: bytes
    charset: str

    @classmethod
    def of(cls, path: Path, data: bytes, charset: str | None = None) -> "TextFile":
        """A file's bytes as text, in the character set that is given or else found."""
        try:
            found = find_charset(data, charset)
        except ValueError as error:
            raise InputError(f"{path}: {error}") from None
        if found.guessed:
            notices.warning(
                "%s: not UTF-8, so its encoding is a guess: read as Windows-1252. If names look "
                "wrong, save it as UTF-8, or give solve or compare its --encoding, such as cp1251",
                path,
            )
        return cls(path, data, found.name)

    def _open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.data), self.charset)

    def read(self, characters: int = -1) -> str:
        """The text, or its first characters."""
        return self._open().read(characters).lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END)

    def lines(self) -> Iterator[str]:
        """Each line. Raises InputError if there are too many, or one is too long."""
        if max(self.data.count(b"\n"), self.data.count(b"\r")) > MAX_LINES:
            raise InputError(f"{self.path}: more than the limit of {MAX_LINES:,} lines; split it")
        text = self._open()
        while line := text.readline(MAX_LINE_CHARACTERS + 1):
            if len(line) > MAX_LINE_CHARACTERS:
                raise InputError(
                    f"{self.path}: a line is longer than the limit of "
                    f"{MAX_LINE_CHARACTERS:,} characters"
                )
            yield line.lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END)


def too_many_cells(path: Path) -> InputError:
    """The error for a table that is beyond the limits."""
    return InputError(
        f"{path}: more than the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells; "
        "remove columns, or split it"
    )


def read_text(path: Path) -> str:
    """A file's whole text, whatever its character set."""
    return TextFile.of(path, read_bytes(path)).read()


class Faults:
    """Collects what is wrong with a file, so that the user hears of it all at once."""

    def __init__(self, path: Path | str, unit: str = "line") -> None:
        self._path = path
        self._unit = unit
        self._faults: list[tuple[str, int, str]] = []
        self._hints: list[str] = []

    def add(
        self, line: int | None, cause: str, column: str | None = None, *, sheet: str = ""
    ) -> None:
        """Note a fault. Once there are too many, raise them."""
        address = [str(self._path)]
        if sheet:
            address.append(f"sheet {sheet!r}")
        if line:
            address.append(f"{self._unit} {line}")
        if column:
            address.append(f"column {column}")
        self._faults.append((sheet, line or 0, f"{', '.join(address)}: {cause}"))
        if len(self._faults) >= _MAX_FAULTS:
            raise self.error()

    def hint(self, advice: str) -> None:
        """A line that follows the faults, if there are any."""
        if advice not in self._hints:
            self._hints.append(advice)

    def check(self) -> None:
        """Raise the faults, if there are any."""
        if self._faults:
            raise self.error()

    def fatal(self, line: int | None, cause: str) -> InputError:
        """The error to raise for a fault after which nothing more can be read."""
        self.add(line, cause)
        return self.error()

    def error(self) -> InputError:
        """One error that lists the first faults in the order of the file, and then the hints."""
        faults = sorted(dict.fromkeys(self._faults), key=lambda fault: fault[:2])
        lines = [message for _, _, message in faults[:_FAULTS_SHOWN]]
        if len(faults) > _FAULTS_SHOWN:
            lines.append(f"and {len(faults) - _FAULTS_SHOWN:,} more faults")
        return InputError("\n".join(lines + self._hints))


def quote(cell: str) -> str:
    """A cell as a message shows it: quoted, and cut short if it is long."""
    return repr(cell if len(cell) <= 60 else cell[:57] + "...")
