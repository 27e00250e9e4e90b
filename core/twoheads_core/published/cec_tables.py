"""The numbers of one CEC result file, without the headings that its author put around them."""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.problems.cec import CecSuite
from twoheads_core.published.archives import SourceFile
from twoheads_core.tabular.text import Faults, quote

MAX_RUNS = 1_000
"""The most runs in one file."""

_SEPARATORS = (";", "\t", ",", " ", "|")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?|(?i:[-+]?(nan|inf(inity)?))")
_FEWEST_DIGITS = 3
"""A file of round numbers says nothing about its precision."""


class _Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True, eq=False)
class CecTable:
    """A row for each checkpoint and a column for each run, however the file had them."""

    numbers: Floats
    lines: Floats
    """The line of the file on which each number stands."""
    digits: int
    """The most significant digits that any number has."""


def read_table(file: SourceFile, suite: CecSuite, checkpoints: Sequence[int]) -> CecTable:
    """The numbers in one of a competition's result files.

    Raises InputError, naming the line, unless the file has the shape that the rules ask for.
    """
    faults = Faults(file.path)
    rows = _rows_of(file, faults)
    _check_cells(rows, faults)
    _check_last_number(file, rows, faults)
    wanted = len(checkpoints) + suite.reports_evaluations
    if len(rows) in (wanted + 1, suite.runs + 1) and _is_numbering(rows[0].cells, checkpoints):
        rows = rows[1:]
    if _is_numbering([row.cells[0] for row in rows], checkpoints) and len(rows[0].cells) > 1:
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
    numbers = np.array([[_value(cell) for cell in row.cells] for row in rows])
    lines = np.broadcast_to(np.array([[row.line] for row in rows], float), numbers.shape)
    if numbers.shape == (suite.runs, wanted):  # a run in each row
        numbers = numbers.T
        lines = lines.T
    if len(numbers) != wanted:
        raise faults.fatal(
            rows[min(wanted, len(rows) - 1)].line,
            f"it has {len(rows)} rows of numbers, and a file of {suite.name} has {wanted}",
        )
    digits = max(_digits(cell) for row in rows[: len(checkpoints)] for cell in row.cells)
    return CecTable(numbers, lines, max(digits, _FEWEST_DIGITS))


def _rows_of(file: SourceFile, faults: Faults) -> list[_Row]:
    """The rows from the first that has numbers for most runs, each without its label."""
    lines = (each for each in file.lines() if not each[1].startswith(("#", "%")))
    texts = list(islice(lines, MAX_RUNS + 1))
    if len(texts) > MAX_RUNS:
        raise faults.fatal(texts[-1][0], "far more rows than a file of results has")
    if too_long := [line for line, text in texts if len(text) > 50 * MAX_RUNS]:
        raise faults.fatal(too_long[0], f"longer than the limit of {MAX_RUNS:,} runs allows")
    readings = (
        [_Row(line, _split(text, separator)) for line, text in texts] for separator in _SEPARATORS
    )
    rows = [row for row in max(readings, key=_alike_numbers) if row.cells]
    widths = [0 if _names_runs(row) else _count_numbers(row) for row in rows]
    if not any(widths):
        raise faults.fatal(1, "it holds no row of numbers")
    usual = Counter(filter(None, widths)).most_common(1)[0][0]
    first = next(index for index, width in enumerate(widths) if 2 * width > usual)
    return [_without_label(row) for row in rows[first:]]


def _split(text: str, separator: str) -> list[str]:
    if separator == " ":
        cells = [cell.strip('"') for cell in text.split()]
    else:
        cells = [cell.strip() for cell in next(csv.reader([text], delimiter=separator))]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _count_numbers(row: _Row) -> int:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in row.cells)


def _alike_numbers(rows: Sequence[_Row]) -> int:
    """How well a separator fits. Splitting at a decimal comma leaves cells that are no numbers."""
    return sum(2 * _count_numbers(row) - len(row.cells) for row in rows)


def _names_runs(row: _Row) -> bool:
    """Whether it is a heading such as `Run 1 Run 2`, in which words and numbers alternate."""
    return len(_without_label(row).cells) > 1.5 * _count_numbers(row)


def _without_label(row: _Row) -> _Row:
    numbers = (index for index, cell in enumerate(row.cells) if _NUMBER.fullmatch(cell))
    return _Row(row.line, row.cells[next(numbers, 0) :])


def _check_cells(rows: list[_Row], faults: Faults) -> None:
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in rows:
        for cell in row.cells:
            if not _NUMBER.fullmatch(cell) or not math.isfinite(_value(cell)):
                faults.add(row.line, f"{quote(cell)} is not a finite number")
        # A heading that numbers the runs has no cell above a column that numbers the rows.
        is_heading = row is rows[0] and len(row.cells) == usual - 1 and _counts_up(row.cells)
        if is_heading:
            row.cells.insert(0, str(int(row.cells[0]) - 1))
        elif len(row.cells) != usual:
            cause = f"it has {len(row.cells)} numbers, and the other rows have {usual}"
            faults.add(row.line, f"{cause}; is the file cut short?" if row is rows[-1] else cause)
    faults.check()


def _check_last_number(file: SourceFile, rows: Sequence[_Row], faults: Faults) -> None:
    """A cut within the last number shows where all the others were written to one length."""
    *others, last = rows[-1].cells
    lengths = {len(cell) for row in rows[:-1] for cell in row.cells} | set(map(len, others))
    if file.data.endswith(last.encode()) and len(lengths) == 1 and len(last) < min(lengths):
        raise faults.fatal(rows[-1].line, f"its last number, {quote(last)}, is cut short")


def _counts_up(cells: Sequence[str]) -> bool:
    counted = [str(number) for number in range(-1, len(cells) + 1)]
    return any(list(cells) == counted[start : start + len(cells)] for start in (0, 1, 2))


def _is_numbering(cells: Sequence[str], checkpoints: Sequence[int]) -> bool:
    """Whether the cells count 1, 2, 3, or give the checkpoints in evaluations or as shares."""
    numbers = [_value(cell) for cell in cells]
    if len(numbers) > 2 and all(later == earlier + 1 for earlier, later in pairwise(numbers)):
        return abs(numbers[0]) <= 1
    if len(numbers) < len(checkpoints):
        return False
    shares = np.divide(checkpoints, checkpoints[-1])
    given = numbers[: len(checkpoints)]
    return any(np.allclose(given, shares * whole, rtol=0.01) for whole in (1, 100, checkpoints[-1]))


def _value(cell: str) -> float:
    """A cell's number.

    Fortran writes D for the exponent, and some countries a comma for the point.
    """
    return float(cell.lower().replace(",", ".").replace("d", "e"))


def _digits(cell: str) -> int:
    mantissa = re.split("[eEdD]", cell)[0]
    return len(re.sub(r"\D", "", mantissa).lstrip("0"))
