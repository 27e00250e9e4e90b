"""The one reader of tables: delimited text or .xlsx in, rows of trimmed text out."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.tabular.delimited import find_delimiter, split
from twoheads_core.tabular.row_faults import RowAddress
from twoheads_core.tabular.text import (
    MAX_CELLS,
    MAX_COLUMNS,
    Faults,
    TextFile,
    quote,
    read_bytes,
    too_many_cells,
)

HEAD_ROWS = 200
"""A header must be among this many first rows."""
OVERFLOW = "has more cells than the header; quote any that hold a comma"

_XLSX = b"PK\x03\x04"
_XLS = b"\xd0\xcf\x11\xe0"
_PADDING = " \t\n\xa0\u2007\u202f\u3000\u200b\ufeff"
_LONGEST_TITLE = 200


class Row(NamedTuple):
    """One row of a sheet, with the number of its first line."""

    line: int
    cells: list[str]
    width: int = 0
    """In delimited text, the number of cells with the empty ones at the end."""

    def overflows(self, header: "Row") -> bool:
        """Whether a delimiter within a cell has split it, and shifted those after it."""
        return len(self.cells) > len(header.cells) and self.width > header.width > 0

    def cell(self, column: int | None) -> str:
        """The text in a column, which is empty if the row has no such column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def looks_like_comment(self) -> bool:
        """An id may start so too, so a reader must look at the other cells as well."""
        return self.cells[0].startswith(("#", "%", "//"))


@dataclass(frozen=True)
class Header:
    """The row of titles, and the position of each column that we know."""

    row: Row
    columns: Mapping[str, int]

    def title(self, name: str) -> str:
        """A column's name as the file spells it."""
        return self.row.cell(self.columns.get(name)) or name

    def unused(self) -> dict[int, str]:
        """The titles of the columns that we do not read, by position."""
        used = set(self.columns.values())
        return {n: title for n, title in enumerate(self.row.cells) if title and n not in used}


@dataclass(frozen=True)
class Sheet:
    """A table of text, from a delimited file or from one sheet of a workbook."""

    path: Path
    rows: Callable[[], Iterable[Row]]
    """Gives the rows that are not empty, less the empty cells at their ends.

    Text is split as it is read, so that a reader can refuse a file, or keep a few columns, without
    holding every cell.
    """
    delimiter: str | None = None
    """What parts the cells of a text file. None in a workbook."""
    name: str = ""
    """The sheet's name. It is empty unless the file has several."""

    @cached_property
    def head(self) -> list[Row]:
        """Its first rows, among which a header is sought."""
        return list(islice(self.rows(), HEAD_ROWS))

    @property
    def unit(self) -> str:
        """What its rows are called in a message."""
        return "line" if self.delimiter else "row"

    @property
    def label(self) -> str:
        """What a message calls it."""
        return f"{self.path}, sheet {self.name!r}" if self.name else str(self.path)

    def faults(self) -> Faults:
        """An empty collection of its faults."""
        return Faults(self.label, self.unit)

    def address(self, row: Row) -> RowAddress:
        """Where one of its rows is."""
        return RowAddress(row.line, self.name)

    def find_header(
        self, spellings: Mapping[str, Sequence[str]], also: Iterable[str] = ()
    ) -> Header:
        """The early row that names the most columns, counting the titles in `also`.

        Of two spellings of one column, the first listed wins.
        """
        known = {plain_title(word) for words in spellings.values() for word in words}
        known.update(filter(None, also))
        row = max(
            self.head,
            key=lambda row: len(known.intersection(map(plain_title, row.cells))),
            default=Row(0, []),
        )
        titles = [plain_title(cell) for cell in row.cells]
        columns = {}
        for name, words in spellings.items():
            word = next((word for word in map(plain_title, words) if word in titles), None)
            if word and titles.count(word) > 1:
                raise self.faults().fatal(row.line, f"two columns are named {name}")
            if word:
                columns[name] = titles.index(word)
        return Header(row, columns)

    def below(self, header: Row) -> Iterator[Row]:
        """The rows after the header, less any repeat of it, as joined files have."""
        return (row for row in self.rows() if row.line > header.line and row.cells != header.cells)

    def note_unread(self, reason: str) -> None:
        """Warn that this sheet is left out, and say why."""
        notices.warning("%s: the sheet %s was not read: %s", self.path, quote(self.name), reason)


def spelled(titles: str) -> list[str]:
    """The spellings of one column, from text that lists them with spaces between."""
    return titles.split()


@lru_cache(maxsize=4_096)  # the spellings of a reader come round for every file
def plain_title(title: str) -> str:
    """A title less its case, its punctuation and any unit in brackets."""
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", title[:_LONGEST_TITLE]).casefold()


def is_spreadsheet(data: bytes) -> bool:
    """Whether a file's bytes are those of an Excel workbook, old or new."""
    return data.startswith((_XLSX, _XLS))


def read_sheets(path: Path, max_rows: int, charset: str | None = None) -> list[Sheet]:
    """Every sheet of a workbook that holds something, or the one of a text file."""
    data = read_bytes(path)
    if is_spreadsheet(data):
        return workbook_sheets(path, data, max_rows)
    return [text_sheet(TextFile.of(path, data, charset))]


def text_sheet(file: TextFile) -> Sheet:
    """A delimited text file as a sheet."""
    delimiter = find_delimiter(file)
    return Sheet(
        file.path, lambda: _tidy(file.path, split(file, delimiter), delimited=True), delimiter
    )


def workbook_sheets(path: Path, data: bytes, max_rows: int) -> list[Sheet]:
    """A sheet with far more than `max_rows` is refused before any cell is read."""
    if data.startswith(_XLS):
        raise InputError(f"{path}: an old or encrypted Excel file; save it as .xlsx or CSV")
    from twoheads_core.tabular.workbook import read_workbook  # openpyxl is slow to import

    tables = {}
    named_rows = read_workbook(path, data, max_rows)
    for name, group in groupby(named_rows, key=lambda named: named[0]):
        numbered = enumerate((cells for _, cells in group), 1)
        if rows := list(_tidy(path, numbered, delimited=False)):
            tables[name] = rows
    sheets = [
        Sheet(path, rows.__iter__, name=name if len(tables) > 1 else "")
        for name, rows in tables.items()
    ]
    return sheets or [Sheet(path, list)]


def _tidy(path: Path, raw: Iterable[tuple[int, list[str]]], *, delimited: bool) -> Iterator[Row]:
    total = 0
    for line, untrimmed in raw:
        total += len(untrimmed)
        if len(untrimmed) > MAX_COLUMNS or total > MAX_CELLS:
            raise too_many_cells(path)
        cells = [cell.strip(_PADDING) for cell in untrimmed]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells, len(untrimmed) if delimited else 0)
