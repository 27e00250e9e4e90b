"""A table of scores with a row for each algorithm and case, as data frames are saved."""

from collections.abc import Sequence
from typing import NamedTuple

from twoheads_core.notices import notices
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.repeated_rows import RowKeys, settle_repeats
from twoheads_dashboards.compare.score_grid import Grid
from twoheads_dashboards.compare.score_labels import (
    is_algorithm_name,
    is_case_name,
    may_be_size,
    mostly,
)
from twoheads_dashboards.compare.score_matrix import Entry, ScoreTable, gather
from twoheads_dashboards.compare.score_measures import choose_measure, is_measure, named_by, role_of
from twoheads_dashboards.compare.score_rows import (
    column_of_measures,
    less_summaries,
    rows_of_measure,
    select_rows,
)
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag


class LongColumns(NamedTuple):
    """The columns that name the algorithm and the case of each row."""

    algorithm: int
    case: list[int]


def find_long_columns(grid: Grid, choices: Choices) -> LongColumns | None:
    """The columns of a long table. None unless one names algorithms, and another repeats cases."""
    if choices.transpose or choices.asks_among(grid.titles):
        return None
    repeating = [n for n in grid.columns if _repeats(grid, n)]
    cases = [n for n in grid.titled("case") if n in repeating]
    labels = _untitled_labels(grid, repeating)
    has_measures = _are_measures(grid, choices.score)
    algorithms = [n for n in grid.titled("algorithm") if len(grid.values(n)) > 1]
    algorithms = [n for n in algorithms if n in repeating or cases]
    if asked := [n for n in algorithms + repeating if choices.asks_among(grid.values(n))]:
        algorithms = asked[:1]
    elif not algorithms and has_measures and (cases or len(labels) == 2):
        algorithms = _unlike_cases(grid, labels)
    if len(algorithms) > 1 and (cases or labels):
        titles = " and ".join(quote(grid.titles[column]) for column in algorithms)
        flags = " or ".join(algorithms_flag(grid.values(column)) for column in algorithms)
        raise grid.refusal(f"which of the columns {titles} names the algorithms? Add {flags}")
    # Further columns join these where they tell rows apart.
    cases = [n for n in cases if n not in algorithms][:1]
    cases = cases or [n for n in labels if n not in algorithms]
    if not cases and has_measures:
        sizes = [n for n in repeating if grid.holds[n] == "detail" or may_be_size(grid.titles[n])]
        cases = sizes[:1]
    return LongColumns(algorithms[0], cases) if algorithms and cases else None


def _untitled_labels(grid: Grid, repeating: Sequence[int]) -> list[int]:
    """The columns of text that may name algorithms or cases, though their titles do not say so."""
    texts = [n for n in repeating if not grid.is_numeric(n) and not grid.holds[n]]
    labels = [n for n in texts if len(grid.values(n)) > 1]
    if not grid.titled("algorithm") and len(_measure_columns(grid)) == len(labels) == 1:
        return labels  # it names algorithms, even if they are called mean and median
    measures = column_of_measures(grid, grid.titled("algorithm", "case"), None)
    return [column for column in labels if column != measures]


def _repeats(grid: Grid, column: int) -> bool:
    cells = list(filter(None, grid.cells(column)))
    return 4 * len(cells) > 3 * len(grid.rows) and len(set(cells)) < len(cells)


def _unlike_cases(grid: Grid, labels: list[int]) -> list[int]:
    """Those of some untitled columns that may name the algorithms."""
    known = [n for n in labels if mostly(is_algorithm_name, grid.values(n))]
    return known or [n for n in labels if not mostly(is_case_name, grid.values(n))]


def _measure_columns(grid: Grid) -> list[int]:
    numeric = [n for n in grid.columns if grid.is_numeric(n) and grid.titles[n]]
    return [n for n in numeric if grid.holds[n] in (None, "score", "spread")]


def _are_measures(grid: Grid, score: str | None) -> bool:
    """Whether the columns of numbers are measures, where they might have been algorithms."""
    titles = [grid.titles[n] for n in _measure_columns(grid) if not may_be_size(grid.titles[n])]
    return len(titles) == 1 or mostly(is_measure, titles) or bool(named_by(score, titles))


def read_long(grid: Grid, columns: LongColumns, choices: Choices) -> ScoreTable:
    """The scores of a long table."""
    named = [columns.algorithm, *columns.case]
    measures = column_of_measures(grid, named, choices.score)
    grid, selecting, treatments = select_rows(grid, choices)
    names_rows = measures is not None and bool(named_by(choices.score, grid.values(measures)))
    score = _score_column(grid, [*named, *selecting], None if names_rows else choices.score)
    measure = grid.titles[score]
    if measures is not None:
        is_free = names_rows or choices.score is None
        grid, of_rows = rows_of_measure(grid, measures, choices.score, is_free=is_free)
        measure = f"{measure} ({of_rows})"
        named.append(measures)
    grid = less_summaries(grid, [*columns.case, columns.algorithm], may_end_in_any=False)
    others = [n for n in grid.columns if n not in (*named, score)]
    keys = RowKeys(columns.case, [columns.algorithm], [score])
    grid, case = settle_repeats(grid, keys, others, treatments)
    if unused := [grid.titles[n] for n in others if grid.titles[n] and n not in case + selecting]:
        notices.warning("%s: columns not used: %s", grid.sheet.label, ", ".join(map(quote, unused)))
    entries = (
        Entry(tuple(map(row.cell, case)), row.cell(columns.algorithm), row, score)
        for row in grid.rows
    )
    return gather(grid, entries, measure, choices, may_end_in_mean=False)


def _score_column(grid: Grid, labels: Sequence[int], score: str | None) -> int:
    """The column that `--score` names, or else the one that plainly holds the score."""
    numeric = [n for n in grid.columns if grid.shares_of_scores[n] and n not in labels]
    columns = numeric
    if score is None:
        measures = [n for n in _measure_columns(grid) if n in numeric]
        sizes = [n for n in measures if may_be_size(grid.titles[n]) and _repeats(grid, n)]
        measures = [n for n in measures if n not in sizes] or measures
        plain = [n for n in measures if grid.holds[n] != "spread"]
        titled = [n for n in plain if grid.holds[n] == "score"]
        # Beside "mean error", a plain "error" or "value" is no surer to be the score.
        means = [n for n in plain if role_of(grid.titles[n]) == "mean"]
        if len(titled or plain) == 1 and set(means) <= set(titled or plain):
            return (titled or plain)[0]
        columns = measures or numeric
    if not columns:
        raise grid.refusal("has a row for each algorithm and case, but no column of numbers")
    titles = {grid.titles[n] or str(n + 1): n for n in columns[::-1]}
    advice = ""
    if not any(map(role_of, titles)):
        advice = f"\nIf they are the algorithms, add {algorithms_flag(list(titles)[::-1])}"
        advice += "\nIf they are cases, add --transpose"
    return titles[choose_measure(list(titles)[::-1], score, grid.sheet.label, "columns", advice)[0]]
