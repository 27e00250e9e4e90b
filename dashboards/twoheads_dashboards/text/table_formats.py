"""Tables, and the five ways to print them."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from unicodedata import combining, east_asian_width

from twoheads_dashboards.text.escaping import for_latex, for_markdown, for_spreadsheet, for_terminal

_LATEX_ROWS = 40
"""The most rows in a tabular, which cannot break across pages. A longer table becomes several."""


@dataclass(frozen=True)
class Column:
    """The heading of a column, and how its values are shown."""

    name: str
    style: str = ".6g"
    """How a float is shown to people. CSV and JSON keep every digit."""
    figures: bool = False
    """Whether its text is made of numbers, and is to be aligned as numbers are."""

    def show(self, value: object) -> str:
        """A value as text, in this column's style."""
        match value:
            case None:
                return "-"
            case bool():
                return "yes" if value else "no"
            case float() | Decimal():
                # With z after its sign, a style shows no -0.0.
                return format(value, re.sub(r"^\+?", r"\g<0>z", self.style))
            case _:
                return str(_plain(value))


@dataclass(frozen=True)
class Table:
    """Rows of values under headings, in no format yet."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    title: str = ""

    @property
    def names(self) -> list[str]:
        """The names of its columns."""
        return [column.name for column in self.columns]

    @property
    def numeric(self) -> list[bool]:
        """Whether each column is set to the right."""
        return [column.figures or not self._has_text(n) for n, column in enumerate(self.columns)]

    def _has_text(self, column: int) -> bool:
        return any(isinstance(row[column], str) for row in self.rows)

    def records(self) -> list[dict[str, Any]]:
        """Each row as a dict, by the names of the columns."""
        names = self.names
        return [dict(zip(names, row, strict=True)) for row in self.rows]

    def shown(self) -> list[list[str]]:
        """The rows as people see them."""
        return [list(map(Column.show, self.columns, row)) for row in self.rows]


def render(tables: Sequence[Table], style: str, notes: Sequence[str] = ()) -> str:
    """The tables and their notes in one format. CSV and JSON hold one table and no notes."""
    if style == "json":
        return to_json([record for table in tables for record in table.records()])
    if style == "csv":
        return _csv(tables[0])
    draw, escape = _FOR_PEOPLE[style]
    return "\n\n".join([*map(draw, tables), *map(escape, notes)])


def to_json(value: object) -> str:
    """The value as indented JSON that any parser takes."""
    return json.dumps(_plain(value), indent=2, allow_nan=False)


def _plain(value: Any) -> Any:
    """The value as JSON can hold it. SQL also gives decimals, bytes, dates and infinities."""
    match value:
        case None | str() | int():
            return value
        case float():
            return value + 0.0 if math.isfinite(value) else str(value)
        case dict():
            return {key: _plain(item) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item) for item in value]
        case Decimal():
            return int(value) if value.is_finite() and value == int(value) else _plain(float(value))
        case bytes():
            return value.hex()
        case _:
            return str(value)


def _csv(table: Table) -> str:
    def line(row: Sequence[Any]) -> str:
        text = io.StringIO()
        # With this ending, a cell that holds either of its characters is quoted.
        csv.writer(text, lineterminator="\r\n").writerow(
            for_spreadsheet(cell) if isinstance(cell, str) else cell for cell in map(_plain, row)
        )
        return text.getvalue()[:-2]

    return "\n".join(map(line, [table.names, *table.rows]))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in text if not combining(c))


def _aligned(table: Table, escape: Callable[[str], str]) -> list[list[str]]:
    rows = [list(map(escape, row)) for row in [table.names, *table.shown()]]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    numeric = table.numeric

    def pad(cell: str, width: int, right: bool) -> str:
        space = " " * (width - _width(cell))
        return space + cell if right else cell + space

    return [list(map(pad, row, widths, numeric)) for row in rows]


def _text(table: Table) -> str:
    header, *rows = _aligned(table, for_terminal)
    rule = ["-" * _width(cell) for cell in header]
    lines = ["  ".join(row).rstrip() for row in [header, rule, *rows]]
    return "\n".join([for_terminal(table.title), *lines] if table.title else lines)


def _markdown(table: Table) -> str:
    header, *rows = _aligned(table, for_markdown)
    rule = [
        "-" * max(2, _width(cell) - 1) + (":" if right else "-")
        for cell, right in zip(header, table.numeric, strict=True)
    ]
    lines = [f"| {' | '.join(row)} |" for row in [header, rule, *rows]]
    return "\n".join([f"### {for_markdown(table.title)}\n", *lines] if table.title else lines)


def _latex(table: Table) -> str:
    header, *rows = _aligned(table, for_latex)
    alignments = "".join("r" if right else "l" for right in table.numeric)
    title = rf"\multicolumn{{{len(header)}}}{{l}}{{{for_latex(table.title)}}}"
    above = [[title]] if table.title else []
    parts = (rows[first : first + _LATEX_ROWS] for first in range(0, len(rows) or 1, _LATEX_ROWS))
    return "\n\n".join(tabular(alignments, above, [header], part) for part in parts)


def tabular(alignments: str, *blocks: Iterable[Sequence[str]]) -> str:
    """A tabular that needs no package, with a rule under each block of rows.

    The cells are LaTeX already. A row with no cells is a small gap.
    """
    lines = [rf"\begin{{tabular}}{{{alignments}}}"]
    for rows in blocks:
        for row in rows:
            if row:
                lines.append(" & ".join(row).rstrip() + r" \\")
            else:
                lines[-1] += "[2pt]"
        lines.append(r"\hline\noalign{\smallskip}")
    return "\n".join([*lines[:-1], r"\hline", r"\end{tabular}"])


_FOR_PEOPLE: dict[str, tuple[Callable[[Table], str], Callable[[str], str]]] = {
    "table": (_text, for_terminal),
    "markdown": (_markdown, for_markdown),
    "latex": (_latex, for_latex),
}
