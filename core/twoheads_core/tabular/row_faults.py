"""Faults that spoil one row each: they refuse the file, or else the rows are left out."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from twoheads_core.notices import notices
from twoheads_core.tabular.text import Faults


class RowAddress(NamedTuple):
    """Where a row is in its file."""

    line: int
    sheet: str = ""
    """The name of its sheet. It is empty unless the file has several."""

    def describe(self, unit: str) -> str:
        """The address in words, as in "line 7"."""
        return f"sheet {self.sheet!r}, {unit} {self.line}" if self.sheet else f"{unit} {self.line}"


class RowFaults:
    """Collects the faults of a file's rows, which then refuse the file or are left out of it."""

    def __init__(self, path: Path, unit: str, *, skip: bool) -> None:
        self.path = path
        self.unit = unit
        self.skip = skip
        self._faults = Faults(path, unit)
        self._categories: dict[RowAddress, str] = {}

    def __contains__(self, address: RowAddress) -> bool:
        return address in self._categories

    def add(
        self, address: RowAddress, cause: str, column: str | None = None, *, category: str = ""
    ) -> None:
        """Note a fault in a row.

        Rows that are left out are counted by `category`: the cause, less the row's own values.
        """
        category = category or cause
        self._categories.setdefault(address, f"{column} {category}" if column else category)
        if not self.skip:
            self._faults.add(address.line, cause, column, sheet=address.sheet)

    def hint(self, advice: str) -> None:
        """Add advice to the error, should there be one."""
        self._faults.hint(advice)

    def settle(self, rows: int) -> None:
        """Refuse the file, or say which of its rows are left out."""
        if not self._categories:
            return
        if not self.skip:
            if len(self._categories) < rows:
                self.hint("--skip-bad-rows leaves out the rows that have faults")
            raise self._faults.error()
        firsts = {category: address for address, category in reversed(self._categories.items())}
        causes = "".join(
            f"\n  {count:,}: {category} (first on {firsts[category].describe(self.unit)})"
            for category, count in Counter(self._categories.values()).most_common()
        )
        if len(self._categories) >= rows:
            raise self._faults.fatal(None, f"every row has a fault:{causes}")
        skipped = f"{len(self._categories):,} of {rows:,}"
        notices.warning("%s: skipped %s rows, for these faults:%s", self.path, skipped, causes)
