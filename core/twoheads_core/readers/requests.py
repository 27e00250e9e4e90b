"""Requests, in our columns or in those of the Melbourne benchmark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeVar

from twoheads_core.errors import InputError
from twoheads_core.readers.numbers import parse_number, parse_whole
from twoheads_core.readers.sheet import Header, Row, Sheet
from twoheads_core.readers.text import notices, quote
from twoheads_core.readers.times import Moment, parse_moment
from twoheads_core.readers.timetable import Span, Timetable
from twoheads_core.trips import MAX_SEATS, MAX_TRUST, Request, Role

MAX_REQUESTS = 200_000
_FIRST_MELBOURNE_PASSENGER = 100_000

T = TypeVar("T")


def _coordinate(ends: Sequence[str], axes: Sequence[str]) -> list[str]:
    return [name for end, axis in product(ends, axes) for name in (end + axis, axis + end)]


_ORIGIN = ("origin", "orig", "from", "start", "pickup", "source", "home")
_DESTINATION = ("dest", "destination", "to", "end", "dropoff", "target", "work")
_LAT, _LON = ("lat", "latitude"), ("lon", "lng", "long", "longitude")
_REQUIRED = {
    "id": ["id", "request_id", "trip_id", "user_id", "person_id", "announcement", "user", "name"],
    "role": ["role", "type", "kind", "user_type"],
    "origin_lat": _coordinate(_ORIGIN, _LAT),
    "origin_lon": _coordinate(_ORIGIN, _LON),
    "dest_lat": _coordinate(_DESTINATION, _LAT),
    "dest_lon": _coordinate(_DESTINATION, _LON),
    "earliest_departure": [
        *("earliest_departure", "earliest_departure_time", "earliest_time", "earliest"),
        *("departure", "departure_time", "depart", "leave_after"),
    ],
    "latest_arrival": [
        *("latest_arrival", "latest_arrival_time", "latest_time", "latest"),
        *("arrival", "arrival_time", "arrive", "arrive_by"),
    ],
}
_OPTIONAL = {
    "seats": ["seats", "seat", "capacity", "num_seats", "number_of_seats"],
    "max_detour": ["max_detour", "maximum_detour", "detour"],
    "min_trust": ["min_trust", "minimum_trust", "least_trust", "trust_threshold", "trust"],
}
_ROLES: dict[str, Role] = {
    **dict.fromkeys(("driver", "drivers", "d"), "driver"),
    **dict.fromkeys(("passenger", "passengers", "rider", "riders", "pax", "p", "r"), "passenger"),
}


@dataclass(frozen=True)
class Requests:
    everyone: frozenset[str]
    """The ids in the whole file."""
    in_window: list[Request]


def read_requests(sheets: Sequence[Sheet], start: str | None, end: str | None) -> Requests:
    sheet, header = _find_table(sheets)
    rows = sheet.below(header.row)
    if len(rows) > MAX_REQUESTS:
        raise InputError(
            f"{sheet.path}: {len(rows):,} requests are more than the limit of {MAX_REQUESTS:,}; "
            "split the file by day or by region"
        )
    reader = _RowReader(sheet, header)
    entries = [entry for row in rows if (entry := reader.read(row))]
    timetable = Timetable(
        reader.faults,
        [span for _, span in entries],
        (header.title("earliest_departure"), header.title("latest_arrival")),
    )
    times = timetable.minutes()
    reader.faults.check()
    if not entries:
        raise reader.faults.fatal(header.row.line, "no request follows the header")
    if max(arrival for _, arrival in times) <= 24:
        notices.warning(
            "%s: plain numbers are minutes from midnight, not hours or days", sheet.path
        )
    first, last = timetable.window(start, end)
    in_window = [
        request._replace(earliest_departure=departure, latest_arrival=arrival)
        for (request, _), (departure, arrival) in zip(entries, times, strict=True)
        if first <= departure < last
    ]
    if not in_window:
        raise reader.faults.fatal(
            None, f"nobody leaves from {start or 'the start'} to {end or 'the end'}"
        )
    return Requests(frozenset(reader.lines), in_window)


def _find_table(sheets: Sequence[Sheet]) -> tuple[Sheet, Header]:
    headers = [(sheet, sheet.find_header(_REQUIRED | _OPTIONAL)) for sheet in sheets]
    tables = [(sheet, header) for sheet, header in headers if header]
    if not tables:
        cause = f"no header names the columns {', '.join(_REQUIRED)}"
        rows = sheets[0].rows
        raise sheets[0].faults().fatal(*((rows[0].line, cause) if rows else (None, "is empty")))
    sheet, header = min(tables, key=lambda table: len(_missing(table[1])))
    if missing := _missing(header):
        noun = "column" if len(missing) == 1 else "columns"
        raise sheet.faults().fatal(header.row.line, f"missing {noun} {', '.join(missing)}")
    if sum(not _missing(other) for _, other in tables) > 1:
        raise sheet.faults().fatal(None, "several sheets hold requests; keep them on one")
    unread = [cell for n, cell in enumerate(header.row.cells) if n not in header.columns.values()]
    if any(unread) and not _is_melbourne(header):
        notices.warning(
            "%s: columns not used: %s", sheet.path, ", ".join(map(quote, filter(None, unread)))
        )
    return sheet, header


def _is_melbourne(header: Header) -> bool:
    columns = header.columns
    return "role" not in columns and header.row.cell(columns.get("id")).casefold() == "announcement"


def _missing(header: Header) -> list[str]:
    given = {*header.columns, *(["role"] if _is_melbourne(header) else [])}
    return [name for name in _REQUIRED if name not in given]


class _RowReader:
    def __init__(self, sheet: Sheet, header: Header) -> None:
        self._header, self._unit, self._melbourne = header, sheet.unit, _is_melbourne(header)
        self.faults = sheet.faults()
        self.lines: dict[str, int] = {}

    def read(self, row: Row) -> tuple[Request, Span] | None:
        """A request that lacks only its times. Faults are noted, and stand-ins take their place."""
        if row.is_comment and not self._has_role(row):
            return None
        if len(row.cells) > len(self._header.row.cells):
            self.faults.add(row.line, "has more cells than the header; quote any that hold a comma")
            return None
        role = self._role(row)
        request = Request(
            self._id(row),
            role,
            self._cell(row, "origin_lat", _latitude, 0.0),
            self._cell(row, "origin_lon", _longitude, 0.0),
            self._cell(row, "dest_lat", _latitude, 0.0),
            self._cell(row, "dest_lon", _longitude, 0.0),
            0,
            0,
            self._optional(row, "seats", *((_free_seats, 3) if role == "driver" else (_seats, 1))),
            self._optional(row, "max_detour", _detour, 0.5),
            self._optional(row, "min_trust", parse_level, 0.0),
        )
        departure: Moment | None = self._cell(row, "earliest_departure", parse_moment, None)
        arrival: Moment | None = self._cell(row, "latest_arrival", parse_moment, None)
        if departure is None or arrival is None:
            return None
        cells = self._text(row, "earliest_departure"), self._text(row, "latest_arrival")
        return request, Span(row.line, (departure, arrival), cells)

    def _text(self, row: Row, name: str) -> str:
        return row.cell(self._header.columns.get(name))

    def _cell(self, row: Row, name: str, parse: Callable[[str], T], stand_in: T) -> T:
        try:
            return parse(row.cell(self._header.columns[name]))
        except ValueError as error:
            self.faults.add(row.line, str(error), self._header.title(name))
            return stand_in

    def _optional(self, row: Row, name: str, parse: Callable[[str], T], default: T) -> T:
        return self._cell(row, name, parse, default) if self._text(row, name) else default

    def _has_role(self, row: Row) -> bool:
        return self._text(row, "role").casefold() in _ROLES

    def _role(self, row: Row) -> Role:
        name, parse = ("id", _melbourne_role) if self._melbourne else ("role", _role)
        return self._cell(row, name, parse, "driver")

    def _id(self, row: Row) -> str:
        name = self._text(row, "id")
        first = self.lines.setdefault(name, row.line)
        if not name or first != row.line:
            cause = f"{quote(name)} repeats the id of {self._unit} {first}" if name else "is empty"
            self.faults.add(row.line, cause, self._header.title("id"))
        return name


def _role(cell: str) -> Role:
    if cell.casefold() not in _ROLES:
        raise ValueError(f"{quote(cell)} is neither driver nor passenger")
    return _ROLES[cell.casefold()]


def _melbourne_role(cell: str) -> Role:
    return "driver" if parse_number(cell) < _FIRST_MELBOURNE_PASSENGER else "passenger"


def _latitude(cell: str) -> float:
    return parse_number(cell.removesuffix("°"), -90, 90)


def _longitude(cell: str) -> float:
    return parse_number(cell.removesuffix("°"), -180, 180)


def _seats(cell: str) -> int:
    return parse_whole(cell, 1, MAX_SEATS)


def _free_seats(cell: str) -> int:
    return parse_whole(cell, 0, MAX_SEATS)


def _detour(cell: str) -> float:
    if cell.endswith("%"):
        return parse_number(cell[:-1].strip(), 0, 100_000) / 100
    return parse_number(cell, 0, 1_000)


def parse_level(cell: str) -> float:
    return parse_number(cell, -MAX_TRUST, MAX_TRUST)
