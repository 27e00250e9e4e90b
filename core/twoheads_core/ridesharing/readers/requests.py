"""A file of requests: ours, or the trips that a city or a simulator published."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np

from twoheads_core.notices import notices
from twoheads_core.ridesharing.bidding.geometry import great_circle_km
from twoheads_core.ridesharing.case_options import FileOptions
from twoheads_core.ridesharing.clocks import Clocks
from twoheads_core.ridesharing.readers.demand import choose_drivers, make_up_ids
from twoheads_core.ridesharing.readers.request_columns import (
    COORDINATES,
    RequestSheet,
    find_requests,
)
from twoheads_core.ridesharing.readers.request_rows import RequestRow, read_rows
from twoheads_core.ridesharing.readers.timetable import Timetable
from twoheads_core.ridesharing.trips import Request
from twoheads_core.tabular.row_faults import RowAddress, RowFaults
from twoheads_core.tabular.sheet import Sheet, plain_title
from twoheads_core.tabular.text import Faults, quote

_DRIVER_SEATS = 3
_MAX_DETOUR = 0.5
_FAR_DEGREES = 5
_STRAY_KM = 500
_STRAY_TIMES_USUAL = 20
"""A trip that is longer than both of these probably has a wrong position."""


@dataclass(frozen=True)
class Requests:
    """The requests that a file holds, and where each was written."""

    everyone: frozenset[str]
    """The ids in the whole file."""
    in_window: list[Request]
    """A latest arrival that the file does not give is infinite."""
    addresses: dict[str, RowAddress]
    path: Path
    unit: str
    """What the file's rows are called."""
    clocks: Clocks


def read_requests(sheets: Sequence[Sheet], options: FileOptions) -> Requests:
    """Read and check the requests in a file's sheets."""
    tables = find_requests(sheets, options)
    faults = RowFaults(sheets[0].path, sheets[0].unit, skip=options.skip_bad_rows)
    everything = read_rows(tables, faults)
    _check_ids(everything, options, faults)
    _check_positions(_without_faults(everything, faults), faults)
    timetable = Timetable(_without_faults(everything, faults), options, faults)
    faults.settle(len(everything))
    rows = _without_faults(everything, faults)
    for warning in [
        *timetable.warnings(),
        *_warnings(tables, rows, options),
        *_strays(rows, faults.unit),
    ]:
        notices.warning("%s: %s", faults.path, warning)
    make_up_ids(rows)
    choose_drivers(rows, options.driver_fraction or 0)
    in_window = [_request(row) for row in timetable.leaving(options.start, options.end)]
    if not in_window:
        window = f"from {options.start or 'the start'} to {options.end or 'the end'}"
        hint = "" if ":" in window else "; a plain number is minutes, so write 7:00"
        raise Faults(faults.path).fatal(None, f"nobody leaves {window}{hint}")
    addresses = {str(row.id): row.address for row in rows}
    everyone = frozenset(addresses)
    return Requests(everyone, in_window, addresses, faults.path, faults.unit, timetable.clocks())


def _without_faults(rows: Sequence[RequestRow], faults: RowFaults) -> list[RequestRow]:
    return [row for row in rows if row.address not in faults]


def _check_ids(rows: Sequence[RequestRow], options: FileOptions, faults: RowFaults) -> None:
    firsts: dict[str, RequestRow] = {}
    for row in rows:
        if row.id is None or (first := firsts.setdefault(row.id, row)) is row:
            continue
        cause = f"{quote(row.id)} repeats the id of {first.address.describe(faults.unit)}"
        faults.add(row.address, cause, row.title("id"), category="is used twice")
        if faults.skip and row.cells != first.cells:  # or the order of rows would choose who stays
            faults.add(first.address, cause, row.title("id"), category="is used twice")
        if options.drivers is not None:
            faults.hint("--column id= gives each trip an id of its own")


def _check_positions(rows: Sequence[RequestRow], faults: RowFaults) -> None:
    """Note the rows whose positions are missing.

    Programs write 0 for a position that they do not have. It is real only near the others.
    """
    usual = [_usual(rows, axis) for axis in (0, 1)]
    is_far = not any(usual) or max(map(abs, usual)) > _FAR_DEGREES
    for row in rows:
        for column, degrees in enumerate(row.position):
            if degrees != 0:
                continue
            end, axis = divmod(column, 2)
            other_axis = row.position[2 * end + 1 - axis]
            other_end = row.position[2 * (1 - end) + axis]
            if other_axis == 0 and is_far and axis == 0:
                cause = "0, 0 is no place: the position is missing"
            elif other_axis != 0 and min(abs(other_end), abs(usual[axis])) > _FAR_DEGREES:
                cause = "0 is far from the rest: the position is missing"
            else:
                continue
            faults.add(row.address, cause, row.title(COORDINATES[column]))


def _usual(rows: Sequence[RequestRow], axis: int) -> float:
    """The median latitude or longitude, zeros aside."""
    values = [row.position[end + axis] for row in rows for end in (0, 2)]
    return median(list(filter(None, values)) or [0])


def _warnings(
    tables: Sequence[RequestSheet], rows: Sequence[RequestRow], options: FileOptions
) -> list[str]:
    warnings = []
    detour = max(row.max_detour or 0 for row in rows)
    if detour >= 5:
        warnings.append(f"a max_detour of {detour:g} means {100 * detour:g}% extra")
    if uncounted := sum(row.party == 0 for row in rows):
        warnings.append(f"trips with 0 passengers, taken to have 1: {uncounted:,}")
    if options.drivers is not None and all(table.has_roles for table in tables):
        warnings.append("it gives everyone's role, so drivers is not used")
    if options.slack is not None and all(row.arrival is not None for row in rows):
        warnings.append(
            f"it gives every latest arrival, under {quote(rows[0].title('latest_arrival'))}, so "
            "slack is not used; --column latest_arrival= sets that column aside"
        )
    return warnings


def _strays(rows: Sequence[RequestRow], unit: str) -> list[str]:
    """A warning of trips that are far longer than the rest.

    As from -1, -1 for a missing position, or a latitude in the place of a longitude.
    """
    ends = np.array([row.position for row in rows]).reshape(-1, 2, 2)
    kms = great_circle_km(ends[:, 0], ends[:, 1])
    strays = np.flatnonzero(kms > max(_STRAY_KM, _STRAY_TIMES_USUAL * float(np.median(kms))))
    if not len(strays):
        return []
    first = f"{kms[strays[0]]:,.0f} km, on {rows[strays[0]].address.describe(unit)}"
    return [
        f"trips far longer than the rest, whose positions may be wrong: {len(strays):,} "
        f"(the first is {first})"
    ]


def _request(row: RequestRow) -> Request:
    assert row.id is not None
    assert row.role is not None
    origin_lat, origin_lon, dest_lat, dest_lon = row.position
    return Request(
        row.id,
        row.role,
        origin_lat,
        origin_lon,
        dest_lat,
        dest_lon,
        row.departure,
        math.inf if row.arrival is None else row.arrival,
        _seats(row),
        _MAX_DETOUR if row.max_detour is None else row.max_detour,
        row.min_trust or 0.0,
    )


def _seats(row: RequestRow) -> int:
    seats = row.seats
    if seats is not None and not row.table.has_roles:
        # With no roles, a column means one thing for all: a car's room, or else a party's size.
        is_capacity = plain_title(row.title("seats")) == "capacity"
        if is_capacity != (row.role == "driver"):
            seats = None
    if row.role == "driver":
        return _DRIVER_SEATS if seats is None else seats
    return seats or row.party or 1
