"""What a case can be read from: a built-in name, a generated one, or a file of any format."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError, suggest
from twoheads_core.ridesharing.bidding.auction import make_case
from twoheads_core.ridesharing.case_options import CASE_OPTIONS, FileOptions
from twoheads_core.ridesharing.generator import generate_trips
from twoheads_core.ridesharing.readers.bid_files import read_bid_file
from twoheads_core.ridesharing.readers.direct_trips import by_road, by_straight_lines
from twoheads_core.ridesharing.readers.ratings import read_ratings
from twoheads_core.ridesharing.readers.request_rows import MAX_REQUESTS
from twoheads_core.ridesharing.readers.requests import read_requests
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.ridesharing.trips import BidOptions, Trips
from twoheads_core.tabular.sheet import (
    Sheet,
    is_spreadsheet,
    read_sheets,
    text_sheet,
    workbook_sheets,
)
from twoheads_core.tabular.text import TextFile, read_bytes

BUILTIN = ("4x10", "5x11", "5x12", "6x12", "7x13", "8x14", "9x15", "20x20", "30x30", "40x40")
_BUILTIN_FOLDER = Path(__file__).parent.parent / "builtin"
_BID_OPTIONS = {field.name for field in fields(BidOptions)}
_FILE_OPTIONS = {field.name for field in fields(FileOptions)}


def is_named(location: str) -> bool:
    """Whether this names a case that needs no file."""
    return location.startswith(("builtin:", "generated:"))


def given_options(options: dict[str, Any]) -> dict[str, Any]:
    """The options that say something. The plural of `column` is taken too."""
    return {
        "column" if name == "columns" else name: value
        for name, value in options.items()
        if value is not None and not (name == "skip_bad_rows" and value is False)
    }


class Source:
    """A file or a built-in name, with the options for making a case of it."""

    def __init__(self, location: str | os.PathLike[str], **options: Any) -> None:
        """Check the options. `options` are those of `CASE_OPTIONS` that the user gave."""
        self.location = os.fspath(location)
        self.options = given_options(options)
        if unknown := self.options.keys() - CASE_OPTIONS.keys():
            name = min(unknown)
            raise InputError(f"unknown option {name!r}; {suggest(name, CASE_OPTIONS)}")
        self._file = FileOptions(**{k: v for k, v in self.options.items() if k in _FILE_OPTIONS})

    @property
    def name(self) -> str:
        """The name of its case."""
        return self.location if is_named(self.location) else Path(self.location).stem

    def bid_options(self, bids_per_driver: int) -> BidOptions:
        """How to make its bids: this many a driver, unless the user gave another number."""
        given = {k: v for k, v in self.options.items() if k in _BID_OPTIONS}
        return BidOptions(**{"bids_per_driver": bids_per_driver, **given})

    def load(self, bids_per_driver: int) -> RidesharingCase:
        """Read it, and make its bids unless they are ready-made."""
        bid_options = self.bid_options(bids_per_driver)
        content = self.read()
        if isinstance(content, RidesharingCase):
            return content
        return make_case(self.name, content, bid_options)

    def read(
        self, deadline: Deadline | None = None, progress: Callable[[str], None] = lambda _: None
    ) -> Trips | RidesharingCase:
        """The deadline and the progress concern only the roads."""
        if is_named(self.location):
            self.refuse_all_but_bid_options()
            return _named_trips(self.location)
        sheets = self._read_file()
        if isinstance(sheets, RidesharingCase):
            self._refuse("a file of ready-made bids", CASE_OPTIONS.keys() - {"encoding"})
            return sheets
        requests = read_requests(sheets, self._file)
        del sheets  # they hold the whole file
        trust = {}
        if self._file.trust:
            trust = read_ratings(
                Path(self._file.trust),
                requests.everyone,
                self._file.encoding,
                skip_bad_rows=self._file.skip_bad_rows,
            )
        bid_options = self.bid_options(0)
        if "roads" not in self.options:
            return by_straight_lines(requests, trust, self._file, bid_options)
        self._refuse("roads, which give their own times and distances", {"circuity", "speed"})
        roads = self.options["roads"]
        return by_road(
            requests, trust, self._file, bid_options, roads, deadline or Deadline(), progress
        )

    def _read_file(self) -> list[Sheet] | RidesharingCase:
        path = Path(self.location)
        data = read_bytes(path)
        if is_spreadsheet(data):
            return workbook_sheets(path, data, MAX_REQUESTS)
        file = TextFile.of(path, data, self._file.encoding)
        return read_bid_file(file) or [text_sheet(file)]

    def refuse_all_but_bid_options(self) -> None:
        """Raise InputError for any option that only a file can have."""
        self._refuse("a built-in or generated case", CASE_OPTIONS.keys() - _BID_OPTIONS)

    def _refuse(self, what: str, names: Iterable[str]) -> None:
        refused = self.options.keys() & names
        if keys := [option.key for name, option in CASE_OPTIONS.items() if name in refused]:
            raise InputError(f"{self.location}: {', '.join(keys)} cannot be set for {what}")


def _named_trips(location: str) -> Trips:
    prefix, _, name = location.partition(":")
    if prefix == "generated":
        if not (numbers := re.fullmatch(r"(\d{1,9})x(\d{1,9}):(\d{1,19})", name)):
            raise InputError(
                f"{location}: write generated:DRIVERSxPASSENGERS:SEED, as in generated:20x30:1"
            )
        return generate_trips(*map(int, numbers.groups()))
    if name not in BUILTIN:
        raise InputError(
            f"{location}: no such case; choose from builtin:{', builtin:'.join(BUILTIN)}"
        )
    folder = _BUILTIN_FOLDER / name
    requests = read_requests(read_sheets(folder / "requests.csv", MAX_REQUESTS), FileOptions())
    return Trips.of(requests.in_window, read_ratings(folder / "trust.csv", requests.everyone))
