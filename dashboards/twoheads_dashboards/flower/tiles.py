"""A campaign's cases by algorithms, as tiles that fill in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_dashboards.shown_names import ShownNames
from twoheads_store.overview import Overview

_MOST_ROWS = 60
_MOST_COLUMNS = 24


@dataclass(frozen=True)
class Band:
    """A row or a column: one case or algorithm, or neighbours that share it for lack of room."""

    names: Sequence[str]

    @cached_property
    def label(self) -> str:
        """Its first name, with an ellipsis if it has more."""
        return self.names[0] if len(self.names) == 1 else f"{self.names[0]} …"

    @cached_property
    def title(self) -> str:
        """Its name, or the range of its names."""
        if len(self.names) == 1:
            return self.names[0]
        return f"{self.names[0]} to {self.names[-1]}"


class Tile(NamedTuple):
    """The attributes of a tile's element, made here since a template is slow over so many."""

    classes: str
    style: str
    title: str


@dataclass(frozen=True)
class Grid:
    """The tiles, row by row, with the headings of the rows and the columns."""

    columns: Sequence[Band]
    rows: Sequence[tuple[Band, Sequence[Tile]]]


def make_grid(overview: Overview, names: ShownNames) -> Grid:
    """The grid of a campaign. Where it has too many rows or columns, neighbours share one."""
    case_names = [names.cases[case.name] for case in overview.cases]
    height = math.ceil(len(case_names) / _MOST_ROWS)
    width = math.ceil(len(overview.labels) / _MOST_COLUMNS)
    columns = _bands([names.algorithms[label] for label in overview.labels], width)
    tables = [overview.totals, *(overview.counts[state] for state in ("done", "failed", "running"))]
    sums = _block_sums(np.stack(tables, axis=-1), height, width).astype(int).tolist()
    rows = []
    for band, row in zip(_bands(case_names, height), sums, strict=True):
        tiles = [_tile(band, column, *counts) for column, counts in zip(columns, row, strict=True)]
        rows.append((band, tiles))
    return Grid(columns, rows)


def _tile(row: Band, column: Band, total: int, done: int, failed: int, running: int) -> Tile:
    style = f"--done-part: {done / max(1, total):.1%}"
    title = f"{column.title} on {row.title}: {done:,} of {total:,} done"
    if failed:
        style += f"; --failed-part: max(3px, {failed / total:.1%})"
        title += f", {failed:,} failed"
    return Tile("tile running" if running else "tile", style, title)


def _bands(names: Sequence[str], size: int) -> list[Band]:
    return [Band(names[first : first + size]) for first in range(0, len(names), size)]


def _block_sums(table: Floats, height: int, width: int) -> Floats:
    by_rows = np.add.reduceat(table, range(0, table.shape[0], height), axis=0)
    return np.add.reduceat(by_rows, range(0, table.shape[1], width), axis=1)
