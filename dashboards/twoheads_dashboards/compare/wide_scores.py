"""A table of scores with a column for each algorithm; or, transposed, for each case."""

from collections.abc import Sequence

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import plain_title
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.repeated_rows import RowKeys, settle_repeats
from twoheads_dashboards.compare.score_cells import is_score
from twoheads_dashboards.compare.score_columns import ScoreColumns, choose_columns, part_headings
from twoheads_dashboards.compare.score_grid import SECTION, Grid, label_columns
from twoheads_dashboards.compare.score_labels import (
    column_holds,
    may_be_size,
    may_be_summary,
    mentions_summary,
)
from twoheads_dashboards.compare.score_matrix import Entry, ScoreTable, gather
from twoheads_dashboards.compare.score_measures import Measured, named_by
from twoheads_dashboards.compare.score_rows import (
    Treatment,
    column_of_measures,
    less_summaries,
    rows_of_measure,
    select_rows,
)
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag
from twoheads_dashboards.compare.table_doubts import (
    check_orientation,
    describing_columns,
    summary_columns,
    warn_of_odd_columns,
    warn_of_odd_rows,
)


def read_wide(grid: Grid, choices: Choices) -> ScoreTable:
    """The scores of a table that has several in a row."""
    measures = column_of_measures(grid, [], choices.score)
    grid, selecting, treatments = select_rows(grid, choices)
    score = choices.score
    of_rows = ""
    if measures is not None:
        names_rows = bool(named_by(score, grid.values(measures)))
        numeric = [n for n in grid.columns if grid.is_numeric(n)]
        headings = part_headings(grid, numeric, score).values()
        is_free = score is None or names_rows or not any(measure for _, measure in headings)
        grid, of_rows = rows_of_measure(grid, measures, score, is_free=is_free)
        score = None if is_free else score
    grid = less_summaries(grid, _naming(grid, measures), may_end_in_any=True)
    candidates = [n for n in grid.columns if n and n != measures and n not in selecting]
    columns = _score_columns(grid, candidates, score, choices)
    others = [n for n in grid.columns if n not in columns.names and n != measures]
    measure = " ".join(filter(None, [columns.measure, of_rows]))
    read = _entries_by_row if choices.transpose else _entries_by_column
    entries = read(grid, columns, others, treatments, choices)
    return gather(grid, entries, measure, choices, may_end_in_mean=True)


def _naming(grid: Grid, measures: int | None) -> list[int]:
    """The columns in which a summary would have its label."""
    leading = [n for n in label_columns(grid) if n != measures]
    texts = [n for n in grid.columns if not grid.is_numeric(n) and n != measures]
    later = [n for n in texts if grid.holds[n] == "case" or grid.titles[n] == SECTION]
    return leading or later or [0]


def _score_columns(
    grid: Grid, candidates: Sequence[int], score: str | None, choices: Choices
) -> ScoreColumns:
    """The columns that hold scores: those that are asked for, or else all that seem to."""
    numeric = [n for n in candidates if grid.shares_of_scores[n]]
    if choices.algorithms and not choices.transpose:
        return _asked_columns(grid, [0, *candidates], score, choices)
    # With too few, it is the scores that are wrong, and their faults will say how.
    titled = [n for n in candidates if grid.titles[n] not in ("", SECTION) and not grid.holds[n]]
    numeric = numeric if len(numeric) > 1 else sorted({*numeric, *titled}) or list(candidates)
    if not choices.transpose and _first_column_has_scores(grid, numeric):
        numeric.insert(0, 0)
    parted = part_headings(grid, numeric, score)
    firsts = {name: column for column, (name, _) in reversed(parted.items())}
    names = {column: name for name, column in reversed(firsts.items())}
    unwanted = describing_columns(grid, names)
    if len(names) - len(unwanted) < 2:
        unwanted = [n for n in unwanted if grid.holds[n]] if len(unwanted) < len(names) else []
    left_out = [names[column] for column in unwanted]
    if choices.transpose:
        left_out += [name for name in firsts if may_be_summary(name) or mentions_summary(name)]
    parted = {n: one for n, one in parted.items() if one.name not in left_out} or parted
    columns = choose_columns(grid, parted, score, choices)
    for column in summary_columns(grid, columns.names):
        left_out.append(columns.names.pop(column))
    texts = [
        grid.titles[n] for n in candidates if n not in numeric and n not in label_columns(grid)
    ]
    _note_columns_left_out(
        grid, [*left_out, *(title for title in texts if title not in ("", SECTION))], choices
    )
    return columns


def _note_columns_left_out(grid: Grid, titles: Sequence[str], choices: Choices) -> None:
    if titles:
        what = "cases" if choices.transpose else "algorithms (--algorithms overrules this)"
        notices.warning(
            "%s: columns not read as %s: %s", grid.sheet.label, what, ", ".join(map(quote, titles))
        )


def _asked_columns(
    grid: Grid, candidates: Sequence[int], score: str | None, choices: Choices
) -> ScoreColumns:
    """The columns of `--algorithms`, which gives names, whole titles, or numbers such as #3."""
    numeric = [n for n in candidates if grid.shares_of_scores[n] and (n or not grid.holds[0])]
    parted = part_headings(grid, numeric, score)
    by_number = {f"#{column + 1}": column for column in candidates}
    known = [*(name for name, _ in parted.values()), *(grid.titles[n] for n in candidates)]
    asked: dict[int, Measured] = {}
    for name in choices.checked_rivals(
        [*filter(None, dict.fromkeys(known)), *by_number], grid.sheet.label
    ):
        family = {n: one for n, one in parted.items() if one.name == name}
        titled = [n for n in candidates if grid.titles[n] == name] or [by_number.get(name, 0)]
        asked |= family or {n: Measured(name, "") for n in titled}
    return choose_columns(grid, asked, score, choices)


def _entries_by_column(
    grid: Grid,
    columns: ScoreColumns,
    others: list[int],
    treatments: dict[int, Treatment],
    choices: Choices,
) -> list[Entry]:
    """The scores of a table with a column for each algorithm."""
    labels = [n for n in others if not grid.is_numeric(n) or grid.holds[n] == "case" or n == 0]
    if labels and 0 in columns.names and not grid.holds[labels[0]]:
        labels = []  # a remark
    if (
        len(labels) > 1
        and grid.holds[labels[0]] in ("run", "checkpoint")
        and grid.holds[labels[1]] == "case"
    ):
        del labels[0]
    if not labels:
        grid = grid.with_column("", [f"{grid.sheet.unit} {row.line}" for row in grid.rows])
        labels = [grid.columns[-1]]
    label, names = labels[0], columns.names
    if not choices.algorithms:
        titled = [n for n in labels if grid.holds[n] == "algorithm" and n < min(names)]
        check_orientation(grid, names, (titled or labels)[0])
    # A setting with a title that we do not know may be among the first columns of numbers.
    suspects = [] if choices.algorithms else list(names)[:-2]
    keys = RowKeys([label], [], list(names))
    grid, case = settle_repeats(
        grid, keys, [n for n in others if n != label] + suspects, treatments
    )
    if not choices.algorithms:
        warn_of_odd_columns(grid, names)
    if not choices.where and not choices.score:
        warn_of_odd_rows(grid, label)
    return [
        Entry(tuple(map(row.cell, case)), name, row, column)
        for row in grid.rows
        for column, name in names.items()
    ]


def _entries_by_row(
    grid: Grid,
    columns: ScoreColumns,
    others: list[int],
    treatments: dict[int, Treatment],
    choices: Choices,
) -> list[Entry]:
    """The scores of a table with a row for each algorithm."""
    texts = [n for n in others if not grid.is_numeric(n) and n < min(columns.names)]
    asked = [n for n in others if choices.asks_among(grid.values(n))]
    titled = [n for n in others if grid.holds[n] == "algorithm"]
    label = (asked or titled or sorted(texts, key=lambda n: -len(grid.values(n))) or [0])[0]
    if not choices.algorithms:
        describing = [
            row
            for row in grid.rows
            if column_holds(row.cell(label)) == "detail"
            or (may_be_size(row.cell(label)) and len(grid.values(label)[-1]) > 2)
        ]
        grid.note_rows_left_out(describing)
        grid = grid.keeping([row for row in grid.rows if row not in describing])
    keys = RowKeys([label], [], list(columns.names))
    grid, naming = settle_repeats(grid, keys, [n for n in others if n != label], treatments)
    return [
        Entry((name, *map(row.cell, naming[1:])), row.cell(label), row, column)
        for column, name in columns.names.items()
        for row in grid.rows
    ]


def _first_column_has_scores(grid: Grid, columns: Sequence[int]) -> bool:
    """Whether the first column is an algorithm's.

    Numbers there may also name the cases, as 1, 2, 3 or as sizes.
    """
    title = grid.titles[0]
    cells = grid.cells(0)
    is_label = plain_title(title) in ("", "n", "d", "unnamed0") or grid.holds[0]
    if is_label or not all(map(is_score, cells)):
        return False
    if any(not grid.is_numeric(column) for column in grid.titled("case")):
        return True
    is_whole = all(cell.isdecimal() and len(cell) < 20 for cell in cells)
    if is_whole and len(set(cells)) == len(cells):
        numbers = np.array([int(cell) for cell in cells], float)
        if (np.diff(numbers) == 1).all():
            return False
        if _is_like_scores(numbers, grid, columns):
            others = [grid.titles[column] for column in columns]
            raise grid.refusal(
                f"does the first column, {quote(title)}, hold scores or name the cases? If scores, "
                f"add {algorithms_flag([title, *others])}\nIf cases, add {algorithms_flag(others)}"
            )
        notices.warning("%s: the first column, %s, names the cases", grid.sheet.label, quote(title))
        return False
    message = "%s: no column names the cases, so the first, %s, is read as an algorithm's scores"
    notices.warning(message, grid.sheet.label, quote(title))
    return True


def _is_like_scores(numbers: Floats, grid: Grid, columns: Sequence[int]) -> bool:
    """Whether these whole numbers are scores, rather than sizes.

    Sizes rise from case to case, and have no decimals even where the scores do.
    """
    scores = [row.cell(column) for row in grid.rows for column in columns]
    wholes = [float(cell) for cell in scores if cell.isdecimal()]
    if len(wholes) < len(scores) / 2:
        return not (np.diff(numbers) > 0).all()
    is_near = np.median(wholes) / 5 <= np.median(numbers) <= 5 * np.median(wholes)
    return bool(is_near or not (np.diff(numbers) > 0).all())
