"""The times of a whole file: which way its dates read, trips over midnight, and the window."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twoheads_core.notices import notices
from twoheads_core.ridesharing.case_options import FileOptions
from twoheads_core.ridesharing.clocks import Clocks
from twoheads_core.ridesharing.readers.offsets import offset_warnings, with_offsets
from twoheads_core.ridesharing.readers.request_rows import RequestRow
from twoheads_core.ridesharing.readers.row_times import ARRIVAL, DEPARTURE, Span, read_spans
from twoheads_core.tabular.row_faults import RowFaults
from twoheads_core.tabular.sheet import plain_title
from twoheads_core.tabular.text import Faults, quote
from twoheads_core.tabular.time_units import moment_of, parse_plain_time
from twoheads_core.tabular.times import (
    DAY,
    Calendar,
    Moment,
    calendars,
    is_plain_number,
    parse_moment,
)

_LONGEST_OVERNIGHT = 6 * 60
_MONTH_FIRST_TITLES = ("tripstarttimestamp", "tpeppickupdatetime", "lpeppickupdatetime")
"""The titles of Chicago's and New York's files, which have dates such as 03/25/2024."""


class _Edge(NamedTuple):
    """One end of the window."""

    minute: float
    is_instant: bool = False
    """It has an offset, so it is the same moment for all. Else each reads it on their own clock."""


class Timetable:
    """Sets each row's departure and arrival, in minutes from the file's first midnight."""

    def __init__(self, rows: Sequence[RequestRow], options: FileOptions, faults: RowFaults) -> None:
        self._faults = faults
        self._spans, self._warnings = read_spans(rows, options, faults)
        self._readings = self._find_readings(options.date_order)
        self._calendar = self._readings[0]
        self._dates = {self._calendar.date(span.leave) for span in self._spans} - {None}
        self._warnings += offset_warnings(self._spans, faults.unit)
        self._spans = with_offsets(self._spans, self._calendar)
        for span in self._spans:
            self._set_times(span)

    def _moments(self) -> Iterator[tuple[RequestRow, str, Moment]]:
        for row, leave, arrive in self._spans:
            yield row, DEPARTURE, leave
            if arrive:
                yield row, ARRIVAL, arrive

    def _find_readings(self, date_order: str | None) -> list[Calendar]:
        """Find the ways in which the file's dates can be read.

        Day or month first must be plain from the file, wherever it makes a difference.
        """
        readings = calendars(moment for _, _, moment in self._moments())
        title = self._spans[0].row.title(DEPARTURE) if self._spans else ""
        if date_order:
            readings = [r for r in readings if r.month_first == (date_order == "mdy")]
        elif plain_title(title) in _MONTH_FIRST_TITLES:
            readings = readings[-1:]
        if len(readings) == 1 or (readings and not readings[0].first):
            return readings
        for row, name, moment in self._moments():
            if not moment.dates:
                continue
            if not readings and not moment.date(month_first=date_order == "mdy"):
                cause = "has the month first, but other dates have the day first"
                if date_order:
                    cause = f"is no date in the order {date_order}"
            elif len({reading.minutes(moment) for reading in readings}) > 1:
                cause = "is ambiguous: is the day or the month first? Give --date-order dmy or mdy"
            else:
                continue
            column = "date" if row.cells.get("date") else name
            cause = f"{quote(row.cells[column])} {cause} (or write dates as 2024-03-25)"
            faults = Faults(self._faults.path, self._faults.unit)
            faults.add(row.address.line, cause, row.title(column), sheet=row.address.sheet)
            raise faults.error()
        return readings

    def _set_times(self, span: Span) -> None:
        row, leave, arrive = span
        if len(self._dates) > 1 and not leave.dates:
            category = "has no date, but the file has several"
            cause = f"{quote(row.cells[DEPARTURE])} {category}"
            self._faults.add(row.address, cause, row.title(DEPARTURE), category=category)
        row.departure = self._calendar.minutes(leave)
        if not arrive:
            return
        arrival = self._calendar.minutes(arrive)
        if arrive.clock and leave.dates:
            # It is on the day of the departure, as the arrival's own clock has that.
            ahead = (arrive.zone or 0) - (self._calendar.zone or 0)
            arrival += (row.departure + ahead) // DAY * DAY
        if arrive.clock and row.departure - arrival >= DAY - _LONGEST_OVERNIGHT:
            arrival += DAY
        if arrival < row.departure:
            category = "is before the departure"
            cause = f"the arrival {row.cells[ARRIVAL]} {category} {row.cells[DEPARTURE]}"
            self._faults.add(row.address, cause, row.title(ARRIVAL), category=category)
        row.arrival = arrival

    def warnings(self) -> Iterator[str]:
        """A warning wherever the file's author may have meant another reading than the rules'."""
        yield from self._warnings
        if self._is_date_open():
            yield (
                "its dates are not shown, since the day or the month may be first; "
                "give --date-order dmy or mdy"
            )
        first = min(span.row.departure for span in self._spans)
        last = max(span.row.arrival or 0 for span in self._spans)
        if any(span.leave.clock for span in self._spans) and not self._dates and first < last - DAY:
            yield "without dates, those leaving just after midnight cannot join earlier trips"

    def _is_date_open(self) -> bool:
        """Whether the dates can be read in two ways, which give the same rides on other days."""
        return len({reading.first for reading in self._readings}) > 1

    def clocks(self) -> Clocks:
        """Each person's own clock. The rows must have their ids by now."""
        offsets = {}
        for row, leave, arrive in self._spans:
            if row.id is not None and leave.zone is not None:
                offsets[row.id] = leave.zone, (arrive or leave).zone or 0
        first_date = None if self._is_date_open() else self._calendar.first
        return Clocks(first_date, self._calendar.zone or 0, offsets)

    def leaving(self, start: str | None, end: str | None) -> list[RequestRow]:
        """The rows without faults whose departures are between the options `from` and `to`."""
        first = _Edge(-math.inf) if start is None else self._edge("from", str(start).strip())
        last = _Edge(math.inf) if end is None else self._edge("to", str(end).strip())
        if first.is_instant == last.is_instant and first.minute >= last.minute:
            cause = f"from ({start}) must be earlier than to ({end}); past midnight, use dates"
            raise Faults(self._faults.path).fatal(None, cause)
        return [
            span.row
            for span in self._spans
            if span.row.address not in self._faults
            and not self._leaves_before(span, first)
            and self._leaves_before(span, last)
        ]

    def _leaves_before(self, span: Span, edge: _Edge) -> bool:
        if edge.is_instant or span.leave.zone == self._calendar.zone:
            return span.row.departure < edge.minute
        return self._calendar.local_minutes(span.leave) < edge.minute

    def _edge(self, name: str, text: str) -> _Edge:
        faults = Faults(self._faults.path)
        try:
            if is_plain_number(text):
                moment = moment_of(text, parse_plain_time(text), "minutes")
            else:
                moment = parse_moment(text)
        except ValueError as error:
            raise faults.fatal(None, f"{name}: {error}") from None
        minutes = {r.minutes(moment) for r in self._readings if not moment.dates or r.date(moment)}
        if len(self._dates) > 1 and not moment.dates:
            cause = (
                "the file has several dates, so give a date too, "
                f"as in {self._calendar.first} 07:00"
            )
        elif moment.dates and not self._dates:
            cause = "the file has no dates, so give a clock time, as in 07:00"
        elif len(minutes) != 1:
            cause = "it is unclear whether the day or the month is first; write dates as 2024-03-25"
        else:
            if moment.zone is not None and self._calendar.zone is None:
                message = "%s: its times have no UTC offset, so that of --%s is not used"
                notices.warning(message, self._faults.path, name)
            return _Edge(minutes.pop(), is_instant=moment.zone is not None)
        raise faults.fatal(None, f"{name} is {quote(text)}: {cause}")
