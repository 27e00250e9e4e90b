"""A table of scores with a row for each algorithm and case, as data frames are saved."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.notices import notices
from twoheads_core.tabular.numbers import CellError
from twoheads_core.tabular.sheet import OVERFLOW, Row, Sheet
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_cells import ScoreReader, is_score
from twoheads_dashboards.compare.score_labels import Holds, column_holds, is_surely_summary


class LongColumns(NamedTuple):
    """The positions of the columns of a table that has a row for each score."""

    algorithm: int
    case: list[int]
    score: int


def find_long_columns(sheet: Sheet, header: Row, rows: Sequence[Row]) -> LongColumns | None:
    """The columns of a long table. None unless one names algorithms, each on several rows."""
    holds = [column_holds(title) for title in header.cells]

    def titled(content: Holds) -> list[int]:
        return [column for column, found in enumerate(holds) if found == content]

    def repeats(column: int) -> bool:
        cells = [row.cell(column) for row in rows]
        return all(cells) and 1 < len(set(cells)) < len(cells)

    numeric = [n for n in range(len(holds)) if _is_numeric(n, rows)]
    labels = [n for n in range(len(holds)) if n not in numeric and not holds[n] and repeats(n)]
    algorithms = [column for column in titled("algorithm") if repeats(column)]
    cases = [column for column in titled("case") if repeats(column)]
    measures = [n for n in numeric if header.cell(n) and holds[n] in (None, "score")]
    if algorithms and not cases:
        cases = labels
    elif cases and not algorithms and len(measures) == 1:
        algorithms = labels
    elif not algorithms and len(labels) == 2 and len(measures) == 1:
        titles = " and ".join(quote(header.cell(column)) for column in labels)
        cause = f"which of the columns {titles} names the algorithms? Name it 'algorithm'"
        raise sheet.faults().fatal(header.line, cause)
    if not algorithms or not cases:
        return None
    scores = [column for column in measures if holds[column] == "score"] or measures
    if len(scores) != 1 or len(algorithms) > 1:
        titles = ", ".join(quote(header.cell(column)) for column in [*algorithms, *numeric])
        cause = (
            "has a row for each algorithm and case, so it needs one column 'algorithm' and "
            f"one column 'score'; it has {titles}"
        )
        raise sheet.faults().fatal(header.line, cause)
    details = [column for column in titled("detail") if repeats(column)]
    return LongColumns(algorithms[0], cases + details, scores[0])


def _is_numeric(column: int, rows: Sequence[Row]) -> bool:
    scores = [row for row in rows if is_score(row.cell(column))]
    return 2 * len(scores) > len(rows)


def _check_repeats(sheet: Sheet, header: Row, rows: Sequence[Row], columns: LongColumns) -> None:
    """Refuse rows that only seem to be repeats.

    Rows of one run that another column of text tells apart, such as `metric`, have no mean.
    """
    runs = [n for n, title in enumerate(header.cells) if column_holds(title) == "run"]
    naming = [columns.algorithm, *columns.case, *runs]
    others = [n for n, title in enumerate(header.cells) if not column_holds(title)]
    labels = [n for n in others if n not in naming and not _is_numeric(n, rows)]
    firsts: dict[tuple[str, ...], Row] = {}
    for row in rows:
        first = firsts.setdefault(tuple(map(row.cell, naming)), row)
        for column in labels:
            if row.cell(column) != first.cell(column):
                cause = (
                    f"{quote(row.cell(column))} has the algorithm and case of "
                    f"{quote(first.cell(column))} on {sheet.unit} {first.line}. Keep the rows of "
                    "one of them; or, to take their mean, name the column 'run'"
                )
                faults = sheet.faults()
                faults.add(row.line, cause, header.cell(column))
                raise faults.error()


def read_long(
    sheet: Sheet, header: Row, rows: Sequence[Row], columns: LongColumns
) -> tuple[list[str], Floats]:
    """The algorithms of a long table, and their mean scores with a row a case."""
    faults = sheet.faults()
    reader = ScoreReader([row.cell(columns.score) for row in rows], sheet)
    runs: dict[tuple[str, str], list[float]] = defaultdict(list)
    for row in rows:
        if row.overflows(header):
            faults.add(row.line, OVERFLOW)
        elif is_surely_summary(row.cell(columns.case[0])):
            notices.warning("%s, %s %d: a summary, not a case", sheet.label, sheet.unit, row.line)
        else:
            key = " ".join(map(row.cell, columns.case)), row.cell(columns.algorithm)
            try:
                runs[key].append(reader.read(row.cell(columns.score)))
            except CellError as error:
                faults.add(row.line, str(error), header.cell(columns.score))
    faults.check()
    _check_repeats(sheet, header, rows, columns)
    cases = list(dict.fromkeys(case for case, _ in runs))
    names = list(dict.fromkeys(name for _, name in runs))
    for case in cases:
        for name in names:
            if (case, name) not in runs:
                faults.add(None, f"no row gives the score of {quote(name)} on {quote(case)}")
    faults.check()
    used = {columns.algorithm, columns.score, *columns.case}
    if unused := [title for n, title in enumerate(header.cells) if title and n not in used]:
        notices.warning("%s: columns not used: %s", sheet.label, ", ".join(map(quote, unused)))
    if len(runs) < sum(map(len, runs.values())):
        notices.warning(
            "%s: several rows for one algorithm and case count as their mean", sheet.label
        )
    means = [fmean(runs[case, name]) for case in cases for name in names]
    return names, np.reshape(means, (len(cases), len(names)))
