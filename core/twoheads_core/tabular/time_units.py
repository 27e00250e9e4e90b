"""Times that are plain numbers: minutes, seconds, Unix time or a spreadsheet's serial dates."""

import datetime as dt
import re
from statistics import median_low
from typing import Literal, NamedTuple

from twoheads_core.tabular.numbers import CellError, parse_number
from twoheads_core.tabular.text import quote
from twoheads_core.tabular.times import DAY, SPREADSHEET_EPOCH, Moment, not_a_time

Unit = Literal["milliseconds", "seconds", "minutes", "hours", "days"]

_UNIX_EPOCH = dt.datetime(1970, 1, 1)
_LEAST_UNIX_TIME = 1e8
"""1973 in seconds. Every number from here on is a time stamp, whatever the file's unit."""
_SERIAL_DATES = (25_569, 73_051)
"""A spreadsheet's numbers for the years 1970 and 2100."""
_MAX_MINUTES = 366 * DAY
_LONG_WINDOW = 5 * 60
"""Minutes that few people would allow for a trip."""
_END_OF_NIGHT = 30 * 60
"""Minutes that a file of one day does not pass, even with its trips after midnight."""
_TITLE_UNITS: dict[Unit, str] = {
    "milliseconds": "ms|millis|milliseconds",
    "seconds": "s|secs?|seconds",
    "minutes": "mins?|minutes",
    "hours": "h|hrs?|hours",
}


class PlainTimes(NamedTuple):
    """A file's times as numbers of an unknown unit."""

    departures: list[float]
    arrivals: list[float]
    windows: list[float]
    """For each arrival, the time since its departure."""
    kms: list[float]
    """For each arrival, the straight distance of its trip."""


def parse_plain_time(cell: str) -> float:
    """A time that is written as a bare number, whose unit is not yet known."""
    if len(cell) == 4 and cell.startswith("0") and cell.isdecimal():
        category = "could be a clock time or minutes"
        raise CellError(quote(cell), f"{category}; write {cell[:2]}:{cell[2:]}", category=category)
    try:
        return parse_number(cell)
    except CellError:
        raise not_a_time(cell) from None


def unit_in_title(title: str) -> Unit | None:
    """The unit that a column's title names, if any.

    As in `departure (s)`, `departure_sec` or `departure (seconds after midnight)`.
    """
    for unit, words in _TITLE_UNITS.items():
        if re.search(rf"[(\[_ ](in )?({words})([)\]]|$| (from|after|since) )", title.lower()):
            return unit
    return None


def is_unix_time(number: float) -> bool:
    """Whether a number is a Unix time, rather than a smaller count or a date's digits."""
    return number >= _LEAST_UNIX_TIME and not _as_digits(number)


def guess_unit(times: PlainTimes) -> Unit:
    """The unit of a file's bare numbers. Minutes, unless the numbers make no sense as minutes."""
    departures, arrivals, windows, kms = times
    latest = max(departures)
    if latest >= _LEAST_UNIX_TIME:
        return "minutes"
    serial = _SERIAL_DATES[0] <= min(departures) and latest < _SERIAL_DATES[1]
    if not windows:
        has_fractions = not all(number.is_integer() for number in departures)
        if has_fractions and (latest < 1 or (serial and latest - min(departures) <= 366)):
            return "days"
        return "seconds" if latest > _END_OF_NIGHT else "minutes"
    window = median_low(windows)
    if 0 < window < 1 and (serial or latest < 1):
        return "days"
    # Five hours for a trip that could be driven in as many seconds, in a file of several days.
    km_an_hour = median_low(kms) / max(window, 1) * 3600
    if window >= _LONG_WINDOW and max(arrivals) > _END_OF_NIGHT and km_an_hour <= 150:
        return "milliseconds" if window >= 1_000 * _LONG_WINDOW else "seconds"
    return "minutes"


def may_be_another_unit(times: PlainTimes) -> bool:
    """Whether numbers that pass for minutes would make as much sense as seconds or days."""
    if not times.windows or max(times.departures) > _END_OF_NIGHT:
        return True
    return median_low(times.windows) >= _LONG_WINDOW


def moment_of(cell: str, number: float, unit: Unit) -> Moment:
    """The moment that a bare number stands for, in this unit."""
    try:
        if number >= _LEAST_UNIX_TIME:
            if spelled_out := _as_digits(number):
                return _dated(spelled_out)
            return _dated(_from_unix_time(number))._replace(zone=0)
        if unit == "days" and number >= _SERIAL_DATES[0]:
            # To the second: a serial date is a rounded binary fraction.
            return _dated(SPREADSHEET_EPOCH + dt.timedelta(seconds=round(number * 86_400)))
        minutes = _minutes(number, unit)
    except OverflowError:
        raise not_a_time(cell) from None
    if not -DAY <= minutes <= _MAX_MINUTES:
        raise not_a_time(cell)
    # A fraction of a day is a spreadsheet's clock time, so an arrival may be on the next day.
    return Moment(minutes, clock=unit == "days" and number < 1)


def _minutes(number: float, unit: Unit) -> float:
    if unit == "minutes":
        return number
    seconds = {
        "milliseconds": number / 1_000,
        "seconds": number,
        "hours": round(number * 3600, 3),
        "days": round(number * 86_400),
    }
    whole, rest = divmod(seconds[unit], 60)
    return whole + rest / 60  # the very float that the same clock time gives


def _as_digits(number: float) -> dt.datetime | None:
    """The moment whose digits a number spells out, if it does.

    202403250730 or 20240325073000. As Unix times they would be in 1976 or 2611.
    """
    digits = f"{number:.0f}"
    if len(digits) not in (12, 14) or not digits.startswith(("19", "20")):
        return None
    try:
        return dt.datetime.strptime(digits.ljust(14, "0"), "%Y%m%d%H%M%S")
    except ValueError:
        return None


def _from_unix_time(number: float) -> dt.datetime:
    for per_second in (1, 1e3, 1e6, 1e9):
        if number / per_second < 1e11:
            return _UNIX_EPOCH + dt.timedelta(seconds=number / per_second)
    raise OverflowError


def _dated(moment: dt.datetime) -> Moment:
    second = moment.second + moment.microsecond / 1e6
    minutes = 60 * moment.hour + moment.minute + second / 60
    return Moment(minutes, dates=(moment.date(), moment.date()))
