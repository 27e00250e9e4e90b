"""The numbers that a plug-in notes during a run, thinned to a bounded size."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

MAX_ENTRIES = 2_000
MAX_NAMES = 100

LogRow = tuple[int, str, float]
"""The evaluations made by then, a name, and its value."""


@dataclass
class _Series:
    """The notes of one name: every `stride`-th from the first on, and the latest."""

    latest: LogRow
    kept: list[LogRow] = field(default_factory=list)
    noted: int = 0
    stride: int = 1


class RunLog:
    """The numbers that one run has logged.

    When it is full, the name with the most entries loses every other one.
    """

    def __init__(self) -> None:
        self._series: dict[str, _Series] = {}
        self._entries = 0

    def note(self, evaluations: int, numbers: Mapping[str, Any]) -> None:
        """Add these numbers by name. NaN and infinity, which no figure can show, are left out."""
        for name, given in numbers.items():
            value = _as_float(name, given)
            if math.isfinite(value):
                self._add((evaluations, name, value + 0.0))

    def _add(self, row: LogRow) -> None:
        _, name, _ = row
        series = self._series.get(name)
        if series is None:
            if len(self._series) == MAX_NAMES:
                raise ValueError(f"log takes up to {MAX_NAMES} names in a run; {name} is one more")
            series = self._series[name] = _Series(row)
        series.latest = row
        if series.noted % series.stride == 0:
            series.kept.append(row)
            self._entries += 1
            if self._entries > MAX_ENTRIES:
                self._thin()
        series.noted += 1

    def _thin(self) -> None:
        longest = max(self._series.values(), key=lambda series: len(series.kept))
        self._entries -= len(longest.kept) // 2
        del longest.kept[1::2]
        longest.stride *= 2

    def rows(self) -> tuple[LogRow, ...]:
        """The entries in the order of their evaluations, with each name's first and last."""
        rows = []
        for series in self._series.values():
            rows += series.kept[:-1]
            if len(series.kept) == 1 and series.noted > 1:
                rows += series.kept
            rows.append(series.latest)  # in the place of the last that was kept
        return tuple(sorted(rows, key=lambda row: row[0]))


def _as_float(name: str, given: Any) -> float:
    try:
        if not isinstance(given, str):
            return float(given)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"log takes one number for each name, and {name} is a {type(given).__name__}")
