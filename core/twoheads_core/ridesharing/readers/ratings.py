"""Trust files: how much each truster trusts each trustee."""

from collections.abc import Set
from pathlib import Path

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.ridesharing.readers.rating_tables import (
    RatingCells,
    RatingList,
    RatingMatrix,
    find_ratings,
    headless_list,
)
from twoheads_core.ridesharing.readers.request_rows import parse_level
from twoheads_core.tabular.numbers import CellError
from twoheads_core.tabular.row_faults import RowAddress, RowFaults
from twoheads_core.tabular.sheet import OVERFLOW, Header, Sheet, read_sheets
from twoheads_core.tabular.text import MAX_LINES, quote


def read_ratings(
    path: Path, people: Set[str], charset: str | None = None, *, skip_bad_rows: bool = False
) -> dict[tuple[str, str], float]:
    """The ratings between two different people who both made a request."""
    sheets = read_sheets(path, MAX_LINES, charset)
    ratings = _Ratings(people, RowFaults(path, sheets[0].unit, skip=skip_bad_rows))
    for sheet, table in _tables(sheets, people):
        for cells in table.cells(sheet, people):
            ratings.add(cells, sheet.address(cells.row), table.header)
    return ratings.finish()


def _tables(sheets: list[Sheet], people: Set[str]) -> list[tuple[Sheet, RatingList | RatingMatrix]]:
    if len(sheets) == 1:
        return [(sheets[0], find_ratings(sheets[0], people) or headless_list(sheets[0], people))]
    tables = []
    for sheet in sheets:
        if table := find_ratings(sheet, people):
            tables.append((sheet, table))
        else:
            sheet.note_unread("it has no columns truster, trustee and level")
    if not tables:
        raise InputError(f"{sheets[0].path}: no sheet has the columns truster, trustee and level")
    return tables


class _Ratings:
    """Gathers a file's ratings.

    Keeps those among `people`, and only counts the rest: a public network has millions.
    """

    def __init__(self, people: Set[str], faults: RowFaults) -> None:
        self._ids = {name: name for name in people}  # one copy of each id, for all its ratings
        self._faults = faults
        self._levels: dict[tuple[str, str], float] = {}
        self._addresses: dict[tuple[str, str], RowAddress] = {}
        self._disputed: set[tuple[str, str]] = set()
        self._rows = 0
        self._strangers = 0
        self._first_stranger = ""

    def add(self, cells: RatingCells, address: RowAddress, header: Header) -> None:
        self._rows += 1
        level = self._level(cells, address, header)
        if level is None:
            return
        truster = self._ids.get(cells.truster)
        trustee = self._ids.get(cells.trustee)
        if truster is None or trustee is None:
            self._strangers += 1
            stranger = cells.trustee if truster else cells.truster
            self._first_stranger = self._first_stranger or stranger
            return
        pair = truster, trustee
        first_address = self._addresses.setdefault(pair, address)
        first = self._levels.setdefault(pair, level)
        if first != level:
            self._disputed.add(pair)
            cause = (
                f"{quote(truster)} rates {quote(trustee)} {level:g} here, "
                f"but {first:g} on {first_address.describe(self._faults.unit)}"
            )
            self._faults.add(address, cause, cells.level_title, category="differs within one pair")

    def _level(self, cells: RatingCells, address: RowAddress, header: Header) -> float | None:
        if cells.overflows:
            self._faults.add(address, OVERFLOW)
        elif not (cells.truster and cells.trustee):
            self._faults.add(
                address, "is empty", header.title("trustee" if cells.truster else "truster")
            )
        else:
            try:
                return parse_level(cells.level)
            except CellError as error:
                self._faults.add(address, str(error), cells.level_title, category=error.category)
        return None

    def finish(self) -> dict[tuple[str, str], float]:
        path = self._faults.path
        self._faults.settle(self._rows)
        if not self._levels and not self._strangers:
            raise InputError(f"{path}: holds no ratings")
        stranger = quote(self._first_stranger)
        if not self._levels:
            raise InputError(
                f"{path}: none of its {self._strangers:,} ratings is between two people who made "
                f"a request. It has ids like {stranger}, and the requests {quote(min(self._ids))}"
            )
        if self._strangers:
            message = "%s: ratings of or by people with no request, not used: %d (the first is %s)"
            notices.warning(message, path, self._strangers, stranger)
        selves = {(name, name) for name in self._ids} & self._levels.keys()
        if selves:
            notices.warning("%s: self-ratings, not used: %d", path, len(selves))
        for pair in selves | self._disputed:
            del self._levels[pair]
        return self._levels
