"""A table of scores that is in memory: a DataFrame, a dict of columns, or a list of records."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.errors import InputError
from twoheads_dashboards.compare.score_cells import LARGEST_SCORE
from twoheads_dashboards.compare.score_files import MAX_ALGORITHMS

Columns = list[tuple[str, list[Any]]]

_NAMES_CASES = re.compile(
    r"(?i)(case|function|func|fid|problem|instance|data ?set|benchmark|name|id|index|no\.?)"
    r"([ _](name|id|no\.?|number))?|unnamed: 0|#|"
)
_SHAPE = "give a row for each case and a column of numbers for each algorithm"


def scores_in_columns(table: object) -> tuple[list[str], Floats]:
    """The algorithms' names, and a row of their scores for each case.

    One column may name the cases: one of text, or a first one with a heading such as `case`.
    """
    columns, cases = _columns(table)
    if len({len(cells) for _, cells in columns}) > 1:
        lengths = ", ".join(f"{name!r} has {len(cells)}" for name, cells in columns)
        raise InputError(f"the columns differ in length: {lengths}")
    if not columns or not columns[0][1]:
        raise InputError(f"the table is empty; {_SHAPE}")
    place = _column_of_cases(columns)
    if place is not None:
        heading, cases = columns.pop(place)
        if repeated := _repeated(map(str, cases)):
            raise InputError(f"column {heading!r} names the case {repeated[0]!r} twice; {_SHAPE}")
    names = [name for name, _ in columns]
    if repeated := _repeated(names):
        raise InputError(f"two columns are named {repeated[0]!r}")
    if not 0 < len(names) <= MAX_ALGORITHMS:
        raise InputError(f"the table has {len(names)} algorithms, and takes 1 to {MAX_ALGORITHMS}")
    scores = np.empty((len(columns[0][1]), len(names)))
    for column, (name, cells) in enumerate(columns):
        for row, cell in enumerate(cells):
            where = f"case {cases[row]!r}" if cases else f"row {row}"
            scores[row, column] = _score(cell, f"{where}, column {name!r}")
    return names, scores


def _columns(table: Any) -> tuple[Columns, list[Any]]:
    """The columns, and the names of the rows where they have any apart from those."""
    if hasattr(table, "get_columns"):  # Polars
        return [(column.name, column.to_list()) for column in table.get_columns()], []
    if hasattr(table, "columns") and hasattr(table, "iloc"):  # pandas, where names can repeat
        return [(str(name), cells.tolist()) for name, cells in table.items()], table.index.tolist()
    if isinstance(table, Mapping):
        return _columns_of_dict(table)
    if isinstance(table, list) and all(isinstance(record, Mapping) for record in table):
        names = dict.fromkeys(name for record in table for name in record)
        return [(str(name), [record.get(name) for record in table]) for name in names], []
    raise InputError(
        f"a table is a path, a DataFrame or a dict of columns, not {type(table).__name__}"
    )


def _columns_of_dict(table: Mapping[Any, Any]) -> tuple[Columns, list[Any]]:
    # Columns that name their rows (dicts, or pandas' Series) are matched by name, not by order.
    if all(hasattr(cells, "keys") for cells in table.values()):
        keys = [list(cells.keys()) for cells in table.values()]
        if not any(_repeated(map(str, own)) for own in keys):
            cases = list(dict.fromkeys(case for own in keys for case in own))
            columns = [(str(name), list(map(cells.get, cases))) for name, cells in table.items()]
            return columns, cases
    for name, cells in table.items():
        if isinstance(cells, str | bytes | Mapping) or not isinstance(cells, Iterable):
            raise InputError(f"column {name!r} must be a list, with a score for each case")
    return [(str(name), list(cells)) for name, cells in table.items()], []


def _column_of_cases(columns: Columns) -> int | None:
    if _NAMES_CASES.fullmatch(columns[0][0].strip()):
        return 0
    for place, (_, cells) in enumerate(columns):
        if all(isinstance(cell, str) and not _reads_as_number(cell) for cell in cells):
            return place
    return None


def _reads_as_number(text: str) -> bool:
    """Whether a text is a number, and so more likely a score read as text than a name."""
    return bool(re.fullmatch(r"\s*[-+−]?[\d.,]+([eE][-+]?\d+)?\s*(%|±.*)?", text))


def _repeated(names: Iterable[str]) -> list[str]:
    return [name for name, times in Counter(names).items() if times > 1]


def _score(cell: object, where: str) -> float:
    if isinstance(cell, str):
        raise InputError(f"{where}: {cell!r} is text; {_SHAPE}")
    if cell is None or (isinstance(cell, float | np.floating) and math.isnan(cell)):
        raise InputError(f"{where}: the score is missing")
    if isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
        raise InputError(f"{where}: {cell!r} is not a number")
    size = abs(cell) if isinstance(cell, int) else abs(float(cell))  # an int may overflow a float
    if not size <= LARGEST_SCORE:
        raise InputError(f"{where}: {cell} is not between -1e300 and 1e300")
    return float(cell)
