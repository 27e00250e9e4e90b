"""Every option of a case: a flag of `solve`, a key in a campaign, an argument of `load_case`.

The command line imports this to build its flags, so it must stay quick to import.
"""

# ruff: noqa: RUF009 (`option` gives a field, as `dataclasses.field` does)

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path

from twoheads_core.errors import InputError
from twoheads_core.ranges import check_number
from twoheads_core.ridesharing.option import Option, option
from twoheads_core.ridesharing.trips import BidOptions
from twoheads_core.tabular.decoding import check_charset

_MAX_SLACK = 7 * 24 * 60
_TIME_UNITS = ("milliseconds", "seconds", "minutes", "hours", "days")


@dataclass(frozen=True)
class FileOptions:
    """How a file of requests is read."""

    trust: str | Path | None = option(None, "A file of ratings: truster, trustee, level.", "FILE")
    start: str | None = option(
        None, "Only those who leave at or after this time.", "HH:MM", alias="from"
    )
    end: str | None = option(None, "Only those who leave before this time.", "HH:MM", alias="to")
    column: Mapping[str, str] | list[str] | str | None = option(
        None,
        "Which of the file's columns holds one of ours, as in origin_lat=o_lat. "
        "Repeatable. With nothing after the =, ours is taken to be absent.",
        "OURS=THEIRS",
    )
    drivers: str | float | None = option(
        None, "In a file with no roles, the part who drive, as in 30% or 0.3.", "PERCENT"
    )
    slack: float | None = option(
        None,
        "In a file with no latest arrival, the minutes allowed beyond the direct trip.",
        "MINUTES",
    )
    skip_bad_rows: bool = option(False, "Leave out rows with faults, and count them by cause.")
    encoding: str | None = option(
        None, "The text encoding, where it cannot be told, as in cp1251.", "NAME"
    )
    time_unit: str | None = option(
        None,
        "Of times that are plain numbers: milliseconds, seconds, minutes, hours or days.",
        "UNIT",
        default_text="minutes, unless the file shows otherwise",
    )
    date_order: str | None = option(
        None, "Of dates such as 03/04/2024, where the file leaves it open: dmy or mdy.", "ORDER"
    )

    def __post_init__(self) -> None:
        if self.trust is not None and not isinstance(self.trust, str | os.PathLike):
            raise InputError(f"trust must be the path of a file, not {self.trust!r}")
        if self.slack is not None:
            check_number("slack", self.slack, 0, _MAX_SLACK)
        if self.encoding is not None:
            check_charset(self.encoding)
        _check_choice("skip_bad_rows", self.skip_bad_rows, (True, False))
        _check_choice("time_unit", self.time_unit, _TIME_UNITS)
        _check_choice("date_order", self.date_order, ("dmy", "mdy"))
        _ = self.titles, self.driver_fraction  # a fault should show before any file is read

    @cached_property
    def titles(self) -> dict[str, str]:
        """Our name of each column that the user gave, and the file's."""
        given = self.column or []
        if isinstance(given, Mapping):
            given = [f"{ours}={theirs}" for ours, theirs in given.items()]
        titles: dict[str, str] = {}
        for pair in given if isinstance(given, list | tuple) else [given]:
            ours, equals, theirs = (part.strip() for part in str(pair).partition("="))
            if not equals:
                raise InputError(f"column is written as in origin_lat=o_lat, not as {pair!r}")
            if titles.setdefault(ours, theirs) != theirs:
                raise InputError(f"column {ours} is given twice")
        return titles

    @cached_property
    def driver_fraction(self) -> float | None:
        """The option `drivers` as a fraction, if it is given."""
        if self.drivers is None:
            return None
        text = str(self.drivers).strip()
        try:
            fraction = float(text[:-1]) / 100 if text.endswith("%") else float(text)
        except ValueError:
            fraction = 0
        if not 0 < fraction < 1:
            raise InputError(
                f"drivers must be more than 0% and less than 100%, written as in 30% or 0.3, "
                f"not {self.drivers!r}"
            )
        return fraction


@dataclass(frozen=True)
class RoadOptions:
    """Where travel times and distances come from."""

    roads: str | Path | None = option(
        None,
        "Take times and distances from an OSRM server, or from a map that is served privately.",
        "URL|FILE.osm.pbf",
        default_text="estimates from straight lines",
    )


def _check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}")


CASE_OPTIONS = {
    field.name: Option.of(field)
    for field in (*fields(RoadOptions), *fields(FileOptions), *fields(BidOptions))
}
