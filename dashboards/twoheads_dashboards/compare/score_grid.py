"""A table of scores as text: a heading for each column, and the rows under them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from twoheads_core.errors import InputError, suggest
from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import Row, Sheet, plain_title
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.heading_spans import Heading
from twoheads_dashboards.compare.score_cells import is_score
from twoheads_dashboards.compare.score_headings import find_headings, scores_in
from twoheads_dashboards.compare.score_labels import (
    LABELS,
    Holds,
    column_holds,
    may_be_size,
    mostly,
)
from twoheads_dashboards.compare.table_choices import Choices, flag, same_value

SECTION = "section"
"""The title of a column that we add: the last heading that has a row to itself, such as D = 30."""
MEASURE = "measure"
"""Likewise: the measure that was part of a row's label, as in F1 mean."""
OCCURRENCE = "occurrence"
"""Likewise: 1 for the first row with its labels, 2 for the second, and so on."""


@dataclass(frozen=True)
class Grid:
    """The rows under a table's headings."""

    sheet: Sheet
    line: int
    """That of the first heading."""
    headings: Sequence[Heading]
    rows: Sequence[Row]
    overflowing: frozenset[int] = frozenset()
    """The lines that have more cells than the headings, so that none of their cells is sure."""
    is_in_memory: bool = False
    """Whether it is a data frame or the like, which has no lines to point to."""

    @property
    def columns(self) -> range:
        """The position of each column."""
        return range(len(self.headings))

    @cached_property
    def titles(self) -> list[str]:
        """Each column's heading as one text."""
        return [" ".join(dict.fromkeys(filter(None, heading))) for heading in self.headings]

    @cached_property
    def holds(self) -> list[Holds | None]:
        """What each column's heading says that it holds."""
        holds = list(map(_holds, self.titles, self.headings))
        for column in self.columns:
            # An "objective" may be named, and an "index" may be a measure.
            is_number = holds[column] == "score" or self.titles[column].casefold() == "index"
            if is_number and column and not self.shares_of_scores[column]:
                holds[column] = None
        plain = list(map(plain_title, self.titles))
        if "f" in plain[1:]:  # a function's number, or its value
            column = plain.index("f", 1)
            is_number = holds.count("case") == 1 and mostly(str.isdecimal, self.cells(column))
            if self.is_numeric(column) and not is_number:
                holds[column] = "score"
        return holds

    @cached_property
    def shares_of_scores(self) -> list[float]:
        """For each column, the share of its cells that are numbers, of those that are not empty."""
        counts = (Counter(filter(None, self.cells(column))) for column in self.columns)
        return [
            sum(times for cell, times in count.items() if is_score(cell)) / max(count.total(), 1)
            for count in counts
        ]

    def is_numeric(self, column: int) -> bool:
        """Whether most of a column is numbers."""
        return self.shares_of_scores[column] > 0.5

    def cells(self, column: int) -> list[str]:
        """A column, from the top."""
        return [row.cell(column) for row in self.rows]

    def values(self, column: int) -> list[str]:
        """The different cells of a column."""
        return list(dict.fromkeys(self.cells(column)))

    def counts_rows(self, column: int) -> bool:
        """Whether a column numbers the rows, as a data frame's index does, beside their cases."""
        has_cases = any(n != column for n in self.titled("case", "algorithm"))
        is_titled = plain_title(self.titles[column]) in ("", "unnamed0", "id", "index", "no")
        is_unique = is_titled and len(self.values(column)) == len(self.rows)
        return has_cases and is_unique and self.is_numeric(column)

    def titled(self, *contents: Holds) -> list[int]:
        """The columns whose headings say that they hold one of these."""
        return [column for column in self.columns if self.holds[column] in contents]

    def find(self, name: str) -> int:
        """The column with this title, or else this number. Raises InputError if there is none."""
        for column, title in enumerate(self.titles):
            if same_value(title, name):
                return column
        for column, heading in enumerate(self.headings):
            if any(same_value(part, name) for part in heading):
                return column
        if name.isdecimal() and len(name) < 9 and int(name) - 1 in self.columns:
            return int(name) - 1
        advice = suggest(name, filter(None, self.titles))
        raise InputError(f"{self.sheet.label}: there is no column {name!r}; {advice}")

    def where_flag(self, column: int, value: str, relation: str = "=") -> str:
        """The flag that keeps the rows with this value in a column."""
        title = self.titles[column]
        is_usable = title and "=" not in title and title[0] != "-" and self.find(title) == column
        return flag("where", f"{title if is_usable else column + 1}{relation}{value}")

    def refusal(self, cause: str) -> InputError:
        """The error for a fault of the table as a whole."""
        return self.sheet.faults().fatal(self.line, cause)

    def keeping(self, rows: Sequence[Row]) -> "Grid":
        """The grid with only these rows."""
        return self if len(rows) == len(self.rows) else replace(self, rows=rows)

    def with_column(self, title: str, cells: Sequence[str]) -> "Grid":
        """The grid with one more column, after the others."""
        rows = [
            row._replace(cells=[*map(row.cell, self.columns), cell])
            for row, cell in zip(self.rows, cells, strict=True)
        ]
        return replace(self, headings=[*self.headings, (title,)], rows=rows)

    def note_rows_left_out(self, rows: Sequence[Row]) -> None:
        """Warn that these rows are no cases."""
        if rows:
            labels = ", ".join(
                f"{quote(first_label(r))} ({self.sheet.unit} {r.line})" for r in rows[:20]
            )
            notices.warning("%s: rows not read as cases: %s", self.sheet.label, labels)


def _holds(title: str, heading: Heading) -> Holds | None:
    if holds := column_holds(title):
        return holds
    # "Instance" may stand over its name and its sizes, and "Algorithm" over "Function".
    top, *lower = [column_holds(part) for part in heading if part] or [None]
    if lower and top in ("case", "detail", "algorithm") and lower[-1] in LABELS:
        return lower[-1]
    return "detail" if top == "detail" or (top == "case" and may_be_size(heading[-1])) else None


def first_label(row: Row) -> str:
    """A row's first cell that is not empty, unless that is a score."""
    label = next(filter(None, row.cells), "")
    return label if label == row.cell(0) or not is_score(label) else ""


def grid_of_sheet(sheet: Sheet, choices: Choices) -> Grid:
    """A sheet's headings, and the rows under them."""
    headings = find_headings(sheet, choices)
    main = max(headings.rows, key=lambda row: len(row.cells))
    repeats = [row.cells for row in headings.rows]
    rows = [row for row in sheet.rows() if row.line > headings.rows[-1].line]
    # Where the headings come again under a title such as D = 30, the first have a title too.
    if any(len(above.cells) == 1 and row.cells == repeats[0] for above, row in pairwise(rows)):
        titles = [row for row in sheet.head if row.line < headings.rows[0].line]
        rows = [row for row in titles[-1:] if len(row.cells) == 1] + rows
    rows = [row for row in rows if row.cells not in repeats]
    # A case may be called #3, so a comment is a row that also has no score.
    rows = [row for row in rows if not row.looks_like_comment or scores_in(row)]
    grid = Grid(sheet, headings.rows[0].line, headings.columns, rows)
    if not rows:
        raise grid.refusal("no case follows the header")
    overflowing = frozenset(row.line for row in rows if _overflows(row, grid, main))
    return replace(grid, overflowing=overflowing)


def _overflows(row: Row, grid: Grid, header: Row) -> bool:
    """Whether a delimiter in a cell has split it. A remark after the scores does no harm."""
    beyond = row.cells[len(grid.headings) :]
    is_long = bool(grid.titled("algorithm")) and row.overflows(header)
    return bool(beyond) and (is_long or any(map(is_score, beyond)))


def label_columns(grid: Grid) -> list[int]:
    """The columns before the first that may hold scores."""
    for column in grid.columns:
        is_label = grid.holds[column] in LABELS or may_be_size(grid.titles[column])
        is_gapped = "" in grid.cells(column) and column == 0
        if (
            grid.is_numeric(column)
            and not is_label
            and not is_gapped
            and (column or grid.titles[0])
        ):
            return list(range(column))
    return list(grid.columns)
