"""Times as people type them. A bad cell raises CellError."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from twoheads_core.tabular.numbers import CellError
from twoheads_core.tabular.text import quote

DAY = 24 * 60
SPREADSHEET_EPOCH = dt.datetime(1899, 12, 30)
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(
    r"""(?:(?P<date>.*?\d)(?:,?\ (?:at\ )?|t))??
    (?P<hour>\d{1,2})(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|(?=\ ?[ap]))
    \ ?(?:(?P<half>[ap])\.?\ ?m\.?)?
    \ ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?""",
    re.VERBOSE,
)


Dates = tuple[dt.date | None, dt.date | None]
"""The date if the day is written first, and if the month is. None where that is no date."""


class Moment(NamedTuple):
    """A time as one cell gives it, perhaps with a date and a zone."""

    minutes: float
    clock: bool = False
    """A clock time with no date, which may belong to the next day."""
    dates: Dates | None = None
    zone: int | None = None
    """Minutes ahead of UTC."""

    def date(self, *, month_first: bool) -> dt.date | None:
        """Its date, if it has one, with day and month read in this order."""
        if not self.dates:
            return None
        return self.dates[1] if month_first else self.dates[0]


def is_plain_number(cell: str) -> bool:
    """Whether a time is written as a number, whose unit only the whole file can show."""
    return cell[-1:].isdigit() and ":" not in cell and "h" not in cell


def parse_moment(cell: str) -> Moment:
    """A clock time, with or without a date."""
    if not cell:
        raise CellError("", "is empty")
    found = _TIME.fullmatch(_tidy(cell))
    if not found:
        raise not_a_time(cell)
    hour = int(found["hour"])
    minute = int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if found["half"]:
        if not 1 <= hour <= 12:
            raise not_a_time(cell)
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    minutes = 60 * hour + minute + second / 60
    # Timetables and simulators let a day run on, as in 25:10:00.
    runs_on = found["second"] and not found["date"]
    if minute > 59 or second >= 60 or minutes > (2 * DAY if runs_on else DAY):
        raise not_a_time(cell)
    dates = _dates(found["date"]) if found["date"] else None
    if dates == (None, None):
        raise CellError(quote(cell), "has no valid date; write it as 2024-03-25 07:30")
    zone = _zone(found["zone"])
    if zone and abs(zone) >= DAY:
        raise not_a_time(cell)
    return Moment(minutes, dates is None, dates, zone)


def parse_date(cell: str) -> Dates:
    """A date alone. A spreadsheet may have given it a time of day, or made a number of it."""
    if re.fullmatch(r"[3-7]\d{4}", cell):
        date = SPREADSHEET_EPOCH.date() + dt.timedelta(days=int(cell))
        return date, date
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", _tidy(cell))
    timed = _TIME.fullmatch(text)
    dates = _dates(timed["date"] if timed and timed["date"] else text)
    if dates == (None, None):
        raise CellError(quote(cell), "is not a date; write it as 2024-03-25")
    return dates


def day_number(cell: str) -> int | None:
    """The number of a day that has no date, such as `3`, `Day 3` or `Wed`. Monday is 1."""
    text = cell.lower().removesuffix(".")
    if numbered := re.fullmatch(r"(?:day[ _]?)?(\d{1,3})", text):
        return int(numbered[1])
    for number, name in enumerate(_WEEKDAYS, 1):
        if len(text) >= 3 and name.startswith(text):
            return number
    return None


def is_date(cell: str) -> bool:
    """Whether a cell can be read as a date."""
    try:
        parse_date(cell)
    except CellError:
        return False
    return True


def not_a_time(cell: str) -> CellError:
    """The error for a cell that holds no time."""
    return CellError(
        quote(cell), "is not a time; write 07:30, 2024-03-25 07:30, or minutes from midnight"
    )


def _tidy(cell: str) -> str:
    return _WEEKDAY.sub("", " ".join(cell.lower().split()))


def _zone(text: str | None) -> int | None:
    if not text or text[0] not in "+-":
        return 0 if text else None
    digits = text[1:].replace(":", "").ljust(4, "0")
    return (60 * int(digits[:2]) + int(digits[2:])) * (-1 if text[0] == "-" else 1)


def _dates(text: str) -> Dates:
    parts = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(st|nd|rd|th)", "", text))
    named = [part for part in parts if part.isalpha()]
    if len(parts) != 3 or len(named) > 1:
        return None, None
    if named:
        months = [n for n, name in enumerate(_MONTHS, 1) if name.startswith(named[0].ljust(3))]
        day, year = sorted((part for part in parts if part.isdigit()), key=lambda p: len(p) == 4)
        date = _date(year, str(months[0]), day) if months else None
    elif len(parts[0]) == 4:
        date = _date(*parts)
    elif "." in text:  # nobody writes the month first with dots
        date = _date(*reversed(parts))
    else:
        return _date(parts[2], parts[1], parts[0]), _date(parts[2], parts[0], parts[1])
    return date, date


def _date(year: str, month: str, day: str) -> dt.date | None:
    try:
        return dt.date(int(f"20{year}" if len(year) == 2 else year), int(month), int(day))
    except (ValueError, OverflowError):
        return None


@dataclass(frozen=True)
class Calendar:
    """Puts the moments of one file on one scale: minutes from its first midnight.

    The scale is that of the file's lowest offset, `zone`.
    """

    month_first: bool
    first: dt.date | None
    zone: int | None

    def date(self, moment: Moment) -> dt.date | None:
        """A moment's date, if it has one."""
        return moment.date(month_first=self.month_first)

    def minutes(self, moment: Moment) -> float:
        """A moment on the file's scale."""
        date = self.date(moment)
        days = (date - self.first).days if date and self.first else 0
        shift = 0 if self.zone is None or moment.zone is None else self.zone - moment.zone
        return moment.minutes + (days * DAY + shift)

    def local_minutes(self, moment: Moment) -> float:
        """A moment by its own clock, whatever its offset: minutes from the first midnight."""
        return self.minutes(moment._replace(zone=None))


def calendars(moments: Iterable[Moment]) -> list[Calendar]:
    """Day first, month first, both or neither: the readings under which every date is valid."""
    dated = [moment for moment in moments if moment.dates or moment.zone is not None]
    zone = min((moment.zone for moment in dated if moment.zone is not None), default=None)
    readings = []
    for month_first in (False, True):
        dates = [moment.date(month_first=month_first) for moment in dated if moment.dates]
        if all(dates):
            readings.append(Calendar(month_first, min(filter(None, dates), default=None), zone))
    return readings
