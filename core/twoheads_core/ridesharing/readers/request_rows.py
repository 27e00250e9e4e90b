"""The rows of a file of requests, and the values that each shows by itself."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.ridesharing.readers.request_columns import COORDINATES, ROLES, RequestSheet
from twoheads_core.ridesharing.trips import MAX_SEATS, MAX_TRUST, Role
from twoheads_core.tabular.numbers import (
    CellError,
    is_number,
    parse_number,
    parse_scaled,
    parse_whole,
)
from twoheads_core.tabular.row_faults import RowAddress, RowFaults
from twoheads_core.tabular.sheet import OVERFLOW, Row
from twoheads_core.tabular.text import quote
from twoheads_core.tabular.times import parse_moment

MAX_REQUESTS = 200_000
_FIRST_MELBOURNE_PASSENGER = 100_000
_NOT_RECORDED = ("na", "n/a", "nan", "null", "\\n")
"""A missing value, as R, pandas and databases write it."""

T = TypeVar("T")


@dataclass(slots=True, eq=False)
class RequestRow:
    """A request in the making. None is a value that the file does not give."""

    table: RequestSheet
    address: RowAddress
    cells: dict[str, str]
    """The text of its cells, by our names of the columns."""
    id: str | None = None
    role: Role | None = None
    position: list[float] = field(default_factory=list)
    """Its origin and destination, in the order of `COORDINATES`."""
    departure: float = 0.0
    arrival: float | None = None
    seats: int | None = None
    party: int | None = None
    """How many travel together."""
    max_detour: float | None = None
    min_trust: float | None = None

    def title(self, name: str) -> str:
        """A column's name as the row's file spells it."""
        return self.table.header.title(name)

    def read(self, name: str, parse: Callable[[str], T], faults: RowFaults) -> T | None:
        """The value in a column. None if there is no such column, or after noting a fault."""
        try:
            return parse(self.cells[name]) if name in self.cells else None
        except CellError as error:
            faults.add(self.address, str(error), self.title(name), category=error.category)
            return None

    def optional(self, name: str, parse: Callable[[str], T], faults: RowFaults) -> T | None:
        """The value in a column, or None where the cell is empty."""
        return self.read(name, parse, faults) if self.cells.get(name) else None


def read_rows(tables: Sequence[RequestSheet], faults: RowFaults) -> list[RequestRow]:
    """Read each row of these sheets. Everything but the times, which can only be read together."""
    rows: list[RequestRow] = []
    comments = 0
    for table in tables:
        for row in table.sheet.below(table.header.row):
            cells = {name: row.cell(column) for name, column in table.header.columns.items()}
            if _is_comment(row, cells):
                comments += 1
                if comments > MAX_REQUESTS:
                    limit = f"{MAX_REQUESTS:,} comments"
                    raise InputError(f"{faults.path}: more than the limit of {limit}; remove them")
                continue
            if table.day:
                cells["date"] = table.day
            rows.append(RequestRow(table, table.sheet.address(row), cells))
            if row.overflows(table.header.row):
                faults.add(rows[-1].address, OVERFLOW)
            if len(rows) > MAX_REQUESTS:
                raise InputError(
                    f"{faults.path}: more than the limit of {MAX_REQUESTS:,} requests; "
                    "split the file by day or by region"
                )
    if not rows:
        first = tables[0]
        raise first.sheet.faults().fatal(first.header.row.line, "no request follows the header")
    for table in tables:
        aligned = [row for row in rows if row.table is table and row.address not in faults]
        parse_detour = _detour_parser(table, aligned)
        for request in aligned:
            _read_values(request, parse_detour, faults)
    return rows


def _is_comment(row: Row, cells: dict[str, str]) -> bool:
    """Whether a row is a comment, rather than a request with an id such as #12.

    A role, a position or a time shows it to be a request.
    """
    if not row.looks_like_comment or cells.get("role", "").casefold() in ROLES:
        return False
    if len(row.cells) == 1:
        return True
    if len([name for name in COORDINATES if is_number(cells[name])]) >= 2:
        return False
    departure = cells["earliest_departure"]
    try:
        parse_moment(departure)
    except CellError:
        return not is_number(departure)
    return False


def _read_values(row: RequestRow, parse_detour: Callable[[str], float], faults: RowFaults) -> None:
    row.id = row.read("id", _id, faults)
    if row.table.is_melbourne:
        row.role = row.read("id", _melbourne_role, faults)
    else:
        row.role = row.table.role or row.read("role", _role, faults)
    row.position = [row.read(name, parse, faults) or 0.0 for name, parse in _DEGREES.items()]
    row.seats = row.optional("seats", _seats, faults)
    if row.seats is None and row.role != "driver":
        row.party = row.optional("passengers", _party, faults)
    if row.role == "passenger" and row.seats == 0:
        faults.add(row.address, "a passenger needs a seat", row.title("seats"))
    row.max_detour = row.optional("max_detour", parse_detour, faults)
    row.min_trust = row.optional("min_trust", parse_level, faults)


def _id(cell: str) -> str:
    if not cell:
        raise CellError("", "is empty")
    return cell


def _role(cell: str) -> Role:
    if cell.casefold() not in ROLES:
        raise CellError(quote(cell), "is neither driver nor passenger")
    return ROLES[cell.casefold()]


def _melbourne_role(cell: str) -> Role:
    return "driver" if parse_number(cell) < _FIRST_MELBOURNE_PASSENGER else "passenger"


def _degrees(cell: str, limit: int) -> float:
    degrees = parse_number(cell.removesuffix("°"))
    if abs(degrees) <= limit:
        return degrees
    advice = "; if it is metres on a grid, convert it to degrees" if abs(degrees) > 1000 else ""
    raise CellError(cell[:60], f"is not between -{limit} and {limit}{advice}")


def _latitude(cell: str) -> float:
    return _degrees(cell, 90)


def _longitude(cell: str) -> float:
    return _degrees(cell, 180)


_DEGREES = dict(zip(COORDINATES, (_latitude, _longitude, _latitude, _longitude), strict=True))


def _seats(cell: str) -> int:
    return parse_whole(cell, 0, MAX_SEATS)


def _party(cell: str) -> int | None:
    return None if cell.casefold() in _NOT_RECORDED else _seats(cell)


def parse_level(cell: str) -> float:
    """A cell as a level of trust."""
    return parse_scaled(cell, -MAX_TRUST, MAX_TRUST)


def _detour(cell: str) -> float:
    return parse_scaled(cell, 0, 1_000)


def _detour_parser(table: RequestSheet, rows: Sequence[RequestRow]) -> Callable[[str], float]:
    """The title may give the unit of cells that have none."""
    title = table.header.title("max_detour")
    if re.search(r"\b(min|mins|minutes|km|m|mi|miles)\b", title, re.IGNORECASE):
        faults = table.sheet.faults()
        cause = "a detour is a part of the direct trip, such as 0.5 or 50%"
        faults.add(table.header.row.line, cause, title)
        raise faults.error()
    if not re.search("%|pct|percent", title, re.IGNORECASE):
        return _detour
    cells = {row.cells["max_detour"] for row in rows}
    bare = [parse_number(cell) for cell in cells if is_number(cell) and not cell.endswith("%")]
    if any(0 < number < 1 for number in bare) and max(bare) <= 1:
        # A spreadsheet that shows 50% may save 0.5.
        message = "%s: no number under %s is over 1, so they are fractions: 0.5 is read as 50%%"
        notices.warning(message, table.sheet.label, quote(title))
        return _detour
    return lambda cell: _detour(cell.removesuffix("%") + "%")
