"""Finding the tables of requests in a file, however their columns are spelled."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from twoheads_core.errors import InputError, suggest
from twoheads_core.notices import notices
from twoheads_core.ridesharing.case_options import FileOptions
from twoheads_core.ridesharing.trips import Role
from twoheads_core.tabular.sheet import Header, Row, Sheet, plain_title, spelled
from twoheads_core.tabular.text import quote
from twoheads_core.tabular.times import day_number, is_date

ROLES: dict[str, Role] = {
    **dict.fromkeys(("driver", "drivers", "d"), "driver"),
    **dict.fromkeys(("passenger", "passengers", "rider", "riders", "pax", "p", "r"), "passenger"),
}
COORDINATES = ("origin_lat", "origin_lon", "dest_lat", "dest_lon")


def _coordinate(ends: str, axes: str, planar: str) -> list[str]:
    names = []
    for end, axis in [*product(ends.split(), axes.split()), *product(ends.split(), [planar])]:
        names += [end + axis, axis + end]
    return names


def _time(names: str) -> list[str]:
    endings = ["", *spelled("s sec secs seconds min minutes hours utc local ms")]
    return [name + ending for ending, name in product(endings, names.split())]


_ORIGIN = (
    "origin orig from start pickup source home o pu pickup_centroid start_station ori org "
    "start_location pickup_location"
)
_DESTINATION = (
    "dest destination to end dropoff target work d do dropoff_centroid end_station dst "
    "end_location dropoff_location"
)
_LAT = "lat latitude"
_LON = "lon lng long longitude"
# Of two spellings in one file the first wins, so a new one goes at the end of its list.
# When a published trip really ended is not the latest that its traveller would arrive, so
# dropoff_datetime and its kind are no spellings of latest_arrival.
_SPELLINGS = {
    "id": spelled("id request_id trip_id user_id person_id announcement user name ride_id"),
    "role": ["role", "type", "kind", "user_type"],
    "origin_lat": _coordinate(_ORIGIN, _LAT, "y"),
    "origin_lon": _coordinate(_ORIGIN, _LON, "x"),
    "dest_lat": _coordinate(_DESTINATION, _LAT, "y"),
    "dest_lon": _coordinate(_DESTINATION, _LON, "x"),
    "earliest_departure": _time(
        "earliest_departure earliest_departure_time earliest_time earliest departure "
        "departure_time depart leave_after departure_datetime depart_time dep_time "
        "pickup_datetime tpep_pickup_datetime lpep_pickup_datetime trip_pickup_datetime "
        "pickup_time pickup_timestamp trip_start_timestamp trip_start_time start_time "
        "start_datetime start_timestamp started_at request_time request_datetime "
        "request_timestamp rq_time datetime timestamp time started_on ptime treq"
    ),
    "latest_arrival": _time(
        "latest_arrival latest_arrival_time latest_time latest arrival arrival_time arrive "
        "arrive_by arrival_datetime"
    ),
    "seats": ["seats", "seat", "capacity", "num_seats", "number_of_seats"],
    "max_detour": spelled(
        "max_detour maximum_detour detour max_detour_pct detour_pct max_detour_percent "
        "detour_percent"
    ),
    "min_trust": ["min_trust", "minimum_trust", "least_trust", "trust_threshold"],
    "passengers": spelled(
        "passenger_count passengers num_passengers number_of_passengers n_passengers pax party_size"
    ),
    "date": spelled(
        "date departure_date trip_date travel_date service_date pickup_date start_date ride_date "
        "day datum fecha journey_date date_of_travel dep_date service_day travel_day "
        "weekday day_of_week"
    ),
    "arrival_date": ["arrival_date"],
}
_WITHOUT = {
    "role": "--drivers 30% makes that part of them drivers",
    "latest_arrival": "--slack 20 allows each the direct trip and 20 minutes",
}
_TITLES_SHOWN = 30


@dataclass(frozen=True)
class RequestSheet:
    """A sheet that holds requests, with its header."""

    sheet: Sheet
    header: Header
    role: Role | None
    """Everyone's role, on a sheet with no roles that is named for one."""
    day: str | None
    """Everyone's day, on a sheet with no dates that is named for one."""

    @property
    def is_melbourne(self) -> bool:
        """Whether these are the columns of the Melbourne benchmark, where an id shows the role."""
        no_roles = "role" not in self.header.columns
        return no_roles and self.header.title("id").casefold() == "announcement"

    @property
    def has_roles(self) -> bool:
        """Whether it tells drivers from passengers in any way."""
        return "role" in self.header.columns or self.role is not None or self.is_melbourne

    def missing(self, options: FileOptions) -> list[str]:
        """The columns that it lacks, and that these options do not make up for."""
        needed = [*COORDINATES, "earliest_departure"]
        if options.slack is None:
            needed.append("latest_arrival")
        if options.drivers is None and not self.has_roles:
            needed.insert(0, "role")
        return [name for name in needed if name not in self.header.columns]


def find_requests(sheets: Sequence[Sheet], options: FileOptions) -> list[RequestSheet]:
    """Every sheet that holds requests. Each of the others is named in a notice."""
    if unknown := options.titles.keys() - _SPELLINGS.keys():
        name = min(unknown)
        raise InputError(f"column {name!r} is not one of ours; {suggest(name, _SPELLINGS)}")
    if not sheets[0].head:
        raise sheets[0].faults().fatal(None, "is empty")
    found = [_request_sheet(sheet, options) for sheet in sheets]
    tables = [table for table in found if not table.missing(options)]
    if not tables:
        raise _refusal(min(found, key=lambda table: len(table.missing(options))), options)
    for name, title in options.titles.items():
        if title and not any(_column_of(title, t.header.row) is not None for t in tables):
            raise _no_such_title(tables[0], name, title)
    for table in found:
        if missing := table.missing(options):
            table.sheet.note_unread(f"it has no column {', '.join(missing)}")
        elif (unused := table.header.unused()) and not table.is_melbourne:
            titles = ", ".join(map(quote, unused.values()))
            notices.warning("%s: columns not used: %s", table.sheet.label, titles)
    return tables


def _request_sheet(sheet: Sheet, options: FileOptions) -> RequestSheet:
    header = _find_header(sheet, options.titles)
    if options.drivers is not None and "role" in header.columns:
        # A column such as user_type may be about something else.
        cells = (row.cell(header.columns["role"]).casefold() for row in sheet.head)
        if not any(cell in ROLES for cell in cells):
            columns = dict(header.columns)
            del columns["role"]
            header = Header(header.row, columns)
    words = re.findall(r"[a-z]{3,}", sheet.name.casefold())
    named = {ROLES[word] for word in words if word in ROLES}
    has_one_role = len(named) == 1 and "role" not in header.columns
    role = named.pop() if has_one_role else None
    seeks_dates = "date" not in header.columns and "date" not in options.titles
    day = sheet.name if seeks_dates and _names_a_day(sheet.name) else None
    return RequestSheet(sheet, header, role, day)


def _names_a_day(name: str) -> bool:
    """Whether a sheet's name is a day's, as `2024-03-25`, `Monday` and `Day 2` are.

    A short number alone may only count the sheets.
    """
    if name.isdecimal() and len(name) < len("20240325"):
        return False
    return is_date(name) or day_number(name) is not None


def _find_header(sheet: Sheet, titles: Mapping[str, str]) -> Header:
    """The user's titles come before our spellings."""
    taken = {plain_title(title) for title in titles.values()}
    spellings = {
        name: [word for word in words if plain_title(word) not in taken]
        for name, words in _SPELLINGS.items()
        if name not in titles
    }
    header = sheet.find_header(spellings, also=taken)
    given = {name: _column_of(title, header.row) for name, title in titles.items() if title}
    found = {name: column for name, column in given.items() if column is not None}
    return Header(header.row, {**header.columns, **found})


def _column_of(title: str, row: Row) -> int | None:
    if title in row.cells:
        return row.cells.index(title)
    alike = [n for n, cell in enumerate(row.cells) if plain_title(cell) == plain_title(title)]
    return alike[0] if len(alike) == 1 else None


def _no_such_title(table: RequestSheet, name: str, title: str) -> InputError:
    hint = suggest(title, table.header.row.cells[:_TITLES_SHOWN])
    cause = f"no column is named {quote(title)}, as given for {name}; {hint}"
    return table.sheet.faults().fatal(table.header.row.line, cause)


def _refusal(table: RequestSheet, options: FileOptions) -> InputError:
    """What is missing, with the flags that would supply it."""
    header = table.header
    for name, title in options.titles.items():
        if title and name not in header.columns:
            return _no_such_title(table, name, title)
    missing = table.missing(options)
    faults = table.sheet.faults()
    for name in missing:
        flags = [_WITHOUT[name]] if name in _WITHOUT else []
        flags.append(f"--column {name}=TITLE names its column")
        faults.hint(f"  {name}: {', or '.join(flags)}")
    if unused := list(header.unused().values())[:_TITLES_SHOWN]:
        faults.hint(f"  The columns not used are {', '.join(map(quote, unused))}")
    if len(header.columns) < 2:
        return faults.fatal(header.row.line, f"no header names the columns {', '.join(missing)}")
    noun = "column" if len(missing) == 1 else "columns"
    return faults.fatal(header.row.line, f"missing {noun} {', '.join(missing)}")
