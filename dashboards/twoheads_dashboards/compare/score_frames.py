"""A table of scores that is in memory: a DataFrame, a dict of columns, or a list of records."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from twoheads_core.errors import InputError
from twoheads_core.tabular.sheet import Row, Sheet
from twoheads_dashboards.compare.score_cells import is_score
from twoheads_dashboards.compare.score_grid import Grid

Columns = list[tuple[Any, list[Any]]]

_NAMES_CASES = re.compile(
    r"(?i)(case|function|func|fid|problem|instance|data ?set|benchmark|name|id|index|no\.?)"
    r"([ _](name|id|no\.?|number))?|unnamed: 0|#|"
)


def grid_of_frame(table: object) -> Grid:
    """A table as the text that its file would hold, with a column of labels first."""
    columns, index = _columns(table)
    if len({len(cells) for _, cells in columns}) > 1:
        lengths = ", ".join(f"{name!r} has {len(cells)}" for name, cells in columns)
        raise InputError(f"the columns differ in length: {lengths}")
    if not columns or not columns[0][1]:
        raise InputError(
            "the table is empty; give a row for each case and a column for each algorithm"
        )
    count = len(columns[0][1])
    texts = [(name, list(map(_text, cells))) for name, cells in index + columns]
    if not index:
        place = _column_of_labels(texts)
        numbers = ("", [f"row {n + 1}" for n in range(count)])
        texts.insert(0, numbers if place is None else texts.pop(place))
    headings = [tuple(map(str, name if isinstance(name, tuple) else [name])) for name, _ in texts]
    depth = max(map(len, headings))
    headings = [("",) * (depth - len(heading)) + heading for heading in headings]
    rows = [Row(n + 1, [cells[n] for _, cells in texts]) for n in range(count)]
    return Grid(Sheet(Path("the table"), rows.__iter__), 0, headings, rows, is_in_memory=True)


def _columns(table: Any) -> tuple[Columns, Columns]:
    """The columns, and apart from those any that name the rows, as an index does."""
    if hasattr(table, "get_columns"):  # Polars
        return [(column.name, column.to_list()) for column in table.get_columns()], []
    if hasattr(table, "columns") and hasattr(table, "iloc"):  # pandas, where names can repeat
        return _columns_of_pandas(table)
    if isinstance(table, Mapping):
        return _columns_of_dict(table)
    if isinstance(table, list) and all(isinstance(record, Mapping) for record in table):
        names = dict.fromkeys(name for record in table for name in record)
        return [(name, [record.get(name) for record in table]) for name in names], []
    raise InputError(
        f"a table is a path, a DataFrame or a dict of columns, not {type(table).__name__}"
    )


def _columns_of_dict(table: Mapping[Any, Any]) -> tuple[Columns, Columns]:
    # Columns that name their rows (dicts, or pandas' Series) are matched by name, not by order.
    if all(hasattr(cells, "keys") for cells in table.values()):
        keys = [list(cells.keys()) for cells in table.values()]
        if all(len(set(own)) == len(own) for own in keys):
            cases = list(dict.fromkeys(case for own in keys for case in own))
            columns = [(name, list(map(cells.get, cases))) for name, cells in table.items()]
            return columns, [("case", cases)]
    for name, cells in table.items():
        if isinstance(cells, str | bytes | Mapping) or not isinstance(cells, Iterable):
            raise InputError(f"column {name!r} must be a list, with a score for each case")
    return [(name, list(cells)) for name, cells in table.items()], []


def _columns_of_pandas(frame: Any) -> tuple[Columns, Columns]:
    columns = [(name, cells.tolist()) for name, cells in frame.items()]
    if frame.index.names == [None] and frame.index.dtype.kind in "iu":
        return columns, []
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    return columns, [(level.name or "", level.tolist()) for level in levels]


def _column_of_labels(columns: Columns) -> int | None:
    if _NAMES_CASES.fullmatch(str(columns[0][0]).strip()):
        return 0
    for place, (_, cells) in enumerate(columns):
        if all(cells) and not any(map(is_score, cells)):
            return place
    return None


def _text(cell: object) -> str:
    """A cell as text, from which a number comes back with every bit."""
    if cell is None or str(cell) in ("nan", "NaN", "<NA>"):
        return ""
    if isinstance(cell, Real | Decimal) and not isinstance(cell, Integral):
        return repr(float(cell))
    return str(cell).strip()
