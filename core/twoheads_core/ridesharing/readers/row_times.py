"""Each row's departure and arrival as written: clock times, dates, and numbers of any unit."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple, cast

import numpy as np

from twoheads_core.ridesharing.bidding.geometry import great_circle_km
from twoheads_core.ridesharing.case_options import FileOptions
from twoheads_core.ridesharing.readers.request_columns import COORDINATES
from twoheads_core.ridesharing.readers.request_rows import RequestRow
from twoheads_core.tabular.numbers import CellError, DecimalMarks
from twoheads_core.tabular.row_faults import RowFaults
from twoheads_core.tabular.sheet import plain_title
from twoheads_core.tabular.text import quote
from twoheads_core.tabular.time_units import (
    PlainTimes,
    Unit,
    guess_unit,
    is_unix_time,
    may_be_another_unit,
    moment_of,
    parse_plain_time,
    unit_in_title,
)
from twoheads_core.tabular.times import (
    DAY,
    Moment,
    day_number,
    is_date,
    is_plain_number,
    parse_date,
    parse_moment,
)

DEPARTURE = "earliest_departure"
ARRIVAL = "latest_arrival"

_SAMPLE_ROWS = 1_000
_GUESSES: dict[Unit, str] = {
    "milliseconds": "its times look like milliseconds, and are read as such, from midnight",
    "seconds": "its times look like seconds, and are read as seconds from midnight",
    "days": "its times look like a spreadsheet's serial dates, and are read as such",
}


class Span(NamedTuple):
    """A row's departure and arrival, as they were written."""

    row: RequestRow
    leave: Moment
    arrive: Moment | None


def read_spans(
    rows: Sequence[RequestRow], options: FileOptions, faults: RowFaults
) -> tuple[list[Span], list[str]]:
    """The rows whose times can be read, and warnings of what was assumed."""
    reader = _TimeReader(rows, options)
    # One date for everyone changes nothing, so it may be written in any way.
    dates = {row.cells.get("date") for row in rows}
    use_dates = len(dates) > 1 or all(map(is_date, filter(None, dates)))
    day_offsets = _day_offsets(rows)
    spans = []
    for row in rows:
        leave = row.read(DEPARTURE, partial(reader.moment, row, DEPARTURE), faults)
        read_arrival = row.read if options.slack is None else row.optional
        arrive = read_arrival(ARRIVAL, partial(reader.moment, row, ARRIVAL), faults)
        if leave and not leave.dates and day_offsets:
            offset = day_offsets[row.cells["date"]]
            leave = leave._replace(minutes=leave.minutes + offset, clock=False)
            arrive = arrive and arrive._replace(minutes=arrive.minutes + offset)
        elif leave and use_dates:
            leave, arrive = _with_dates(row, leave, arrive, faults)
        if leave and row.address not in faults:
            spans.append(Span(row, leave, arrive))
    return spans, reader.warnings + _unused_dates(spans)


def _with_dates(
    row: RequestRow, leave: Moment, arrive: Moment | None, faults: RowFaults
) -> tuple[Moment, Moment | None]:
    """Take the dates from their own columns, where the times have none."""
    if leave.dates or "date" not in row.cells:
        return leave, arrive
    dates = row.optional("date", parse_date, faults)
    if row.address in faults:
        faults.hint("--column date= sets a column of dates aside")
    if not dates:
        return leave, arrive
    if arrive and not arrive.dates:
        own = row.optional("arrival_date", parse_date, faults)
        if own or not arrive.clock:  # else the timetable finds its day, which may be the next
            arrive = arrive._replace(clock=False, dates=own or dates)
    return leave._replace(clock=False, dates=dates), arrive


def _day_offsets(rows: Sequence[RequestRow]) -> dict[str, int]:
    """The minutes from the first day to each, where days have names or numbers, not dates."""
    for table in {id(row.table): row.table for row in rows}.values():
        if {"week", "month"} & set(map(plain_title, table.header.row.cells)):
            return {}  # one name or number then stands for several days
    numbers = {}
    for cell in {row.cells.get("date", "") for row in rows}:
        if (number := day_number(cell)) is None:
            return {}
        numbers[cell] = number
    if len(numbers) < 2:
        return {}
    first = min(numbers.values())
    return {cell: (number - first) * DAY for cell, number in numbers.items()}


def _unused_dates(spans: Sequence[Span]) -> list[str]:
    if not spans or any(span.leave.dates for span in spans):
        return []
    table = spans[0].row.table
    early_rows = [row for row in table.sheet.head if row.line > table.header.row.line]
    warnings = []
    for column, title in table.header.unused().items():
        if not _are_dates({row.cell(column) for row in early_rows} - {""}):
            continue
        # A file in order of time may have only one date in its early rows.
        if len({row.cell(column) for row in table.sheet.below(table.header.row)} - {""}) > 1:
            warnings.append(
                f"the dates under {quote(title)} are not used, so all trips are on one day. "
                f"If they are the trips' dates, give --column date={quote(title)}"
            )
    return warnings


def _are_dates(cells: set[str]) -> bool:
    """Whether the cells are dates.

    Five digits may be a spreadsheet's date, but are more often an id or a postcode.
    """
    return bool(cells) and all(is_date(cell) and len(cell) > 5 for cell in cells)


class _TimeReader:
    """Settles what plain numbers mean, once for the whole file."""

    def __init__(self, rows: Sequence[RequestRow], options: FileOptions) -> None:
        self.warnings: list[str] = []
        self._given = cast(Unit | None, options.time_unit)
        self._title_units: dict[str, Unit | None] = {}
        self._number = cache(self._parse_number)  # each cell is read once to guess, and then again
        numeric = [row for row in rows if is_plain_number(row.cells[DEPARTURE])]
        self._marks = _decimal_marks(rows)
        self._usual: Unit = "minutes"
        is_doubtful = False
        if numeric and not (self._given or unit_in_title(numeric[0].title(DEPARTURE))):
            times = self._plain_times(numeric)
            if times.departures:
                self._usual = guess_unit(times)
                is_doubtful = may_be_another_unit(times)
        if any(is_unix_time(self._number_or_none(row, DEPARTURE) or 0) for row in numeric[:10]):
            self.warnings.append("its times are read as Unix time stamps, and are shown in UTC")
        elif self._usual in _GUESSES:
            self.warnings.append(f"{_GUESSES[self._usual]}; --time-unit gives another unit")
        elif is_doubtful or (numeric and not self._given and self._may_be_clock_times(rows)):
            self.warnings.append(
                "plain numbers are read as minutes from midnight, so 7:30 is 450; "
                "--time-unit gives another unit"
            )

    def moment(self, row: RequestRow, name: str, cell: str) -> Moment:
        if not is_plain_number(cell):
            return parse_moment(cell)
        unit = self._given or self._unit_in(row.title(name)) or self._unit_in(row.title(DEPARTURE))
        return moment_of(cell, self._number(cell), unit or self._usual)

    def _unit_in(self, title: str) -> Unit | None:
        if title not in self._title_units:
            self._title_units[title] = unit_in_title(title)
        return self._title_units[title]

    def _parse_number(self, cell: str) -> float:
        if not self._marks.decimal and cell.find(",") == 3:
            return parse_plain_time(cell)  # 450,125 is too many minutes or seconds for a whole
        return parse_plain_time(self._marks.settle(cell))

    def _number_or_none(self, row: RequestRow, name: str) -> float | None:
        try:
            return self._number(row.cells.get(name, ""))
        except CellError:
            return None

    def _plain_times(self, rows: Sequence[RequestRow]) -> PlainTimes:
        departures = []
        arrivals = []
        windows = []
        positions = []
        for row in rows:
            if (departure := self._number_or_none(row, DEPARTURE)) is None:
                continue
            departures.append(departure)
            if (arrival := self._number_or_none(row, ARRIVAL)) is not None:
                arrivals.append(arrival)
                windows.append(arrival - departure)
                positions.append(row.position)
        ends = np.array(positions, float).reshape(-1, 2, 2)
        kms = great_circle_km(ends[:, 0], ends[:, 1]).tolist()
        return PlainTimes(departures, arrivals, windows, kms)

    def _may_be_clock_times(self, rows: Sequence[RequestRow]) -> bool:
        """Whether the plain numbers could be times of day, as 7.5 or 730 could."""
        if self._unit_in(rows[0].title(DEPARTURE)) not in (None, "minutes"):
            return False
        numbers = []
        for row in rows[:_SAMPLE_ROWS]:
            for name in DEPARTURE, ARRIVAL:
                if row.cells.get(name):
                    numbers.append(self._number_or_none(row, name))
        plain = [number for number in numbers if number is not None]
        if len(plain) < len(numbers) or not plain or max(plain) >= 1e8:
            return False
        return max(plain) <= 24 or all(n % 100 < 60 and n.is_integer() for n in plain)


def _decimal_marks(rows: Sequence[RequestRow]) -> DecimalMarks:
    """The times' own. Failing that, decimal commas in the positions make 1.020 a thousand."""
    times = (row.cells.get(name, "") for row in rows for name in (DEPARTURE, ARRIVAL))
    own = DecimalMarks.of(times)
    positions = DecimalMarks.of(row.cells[COORDINATES[0]] for row in rows[:_SAMPLE_ROWS])
    return positions if not own.decimal and positions.decimal == {","} else own
