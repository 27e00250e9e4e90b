"""A table of scores with a row for each algorithm and case, as data frames are saved."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import plain_title
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.repeated_rows import (
    RowKeys,
    note_more_cases,
    refusal_of_repeats,
    repeats_for_each,
    settle_repeats,
)
from twoheads_dashboards.compare.score_grid import Grid
from twoheads_dashboards.compare.score_labels import (
    LABELS,
    is_algorithm_name,
    is_case_name,
    is_setting,
    may_be_size,
    mostly,
)
from twoheads_dashboards.compare.score_matrix import Entry, ScoreTable, gather
from twoheads_dashboards.compare.score_measures import (
    choose_measure,
    is_measure,
    named_by,
    offers,
    role_of,
)
from twoheads_dashboards.compare.score_rows import (
    column_of_measures,
    less_summaries,
    rows_of_measure,
    select_rows,
)
from twoheads_dashboards.compare.stated_facts import check_stated_facts
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag, flag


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
        # Names such as 1, 2 and 3 may also be among the folds or the cases.
        asked.sort(key=lambda n: (grid.holds[n] not in ("algorithm", None), len(grid.values(n))))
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
        cases = [n for n in sizes + ([0] if asked else []) if n not in algorithms][:1]
    return LongColumns(algorithms[0], cases) if algorithms and cases else None


def check_not_long(grid: Grid, choices: Choices) -> None:
    """Refuse a table that seems wide, if a column that we do not know may name its algorithms."""
    if choices.algorithms or choices.transpose:
        return
    grid, _, treatments = select_rows(grid, choices)
    scores = [n for n in _measure_columns(grid) if not may_be_size(grid.titles[n])]
    suspects = _crossed_with_cases(grid, [grid.titles[n] for n in scores], treatments)
    titles = [grid.titles[n] for n in scores if n not in suspects and len(grid.values(n)) > 1]
    if not suspects or not titles or mostly(is_algorithm_name, titles):
        return
    columns = [n for n in suspects if not grid.is_numeric(n)] or list(suspects)
    advice = []
    for column in columns:
        rivals = algorithms_flag(filter(None, grid.values(column)))
        flags = " or ".join(f"{rivals} {flag('score', title)}" for title in offers(titles)[:2])
        title = quote(grid.titles[column] or str(column + 1))
        advice.append(f"If the column {title} names the algorithms, add {flags}")
    # Released versions read a table as wide if these columns tell its rows apart.
    labels = [n for n in (0, *grid.titled("case", "detail", "run")) if not grid.counts_rows(n)]
    if len({tuple(map(row.cell, labels)) for row in grid.rows}) == len(grid.rows):
        message = "%s: each column of numbers is read as an algorithm. %s"
        notices.warning(message, grid.sheet.label, advice[0])
        return
    advice.append(f"If the algorithms are the columns, such as {quote(titles[-1])}:")
    raise refusal_of_repeats(grid, suspects[columns[-1]], columns[-1], scores[-1], advice)


def _crossed_with_cases(
    grid: Grid, titles: Sequence[str], settled: Collection[int]
) -> dict[int, list[int]]:
    """Each unknown column that has the same values for every case, with the rows' other labels."""
    measures = column_of_measures(grid, [], None)
    repeating = [n for n in grid.columns if _repeats(grid, n) and len(grid.values(n)) > 1]
    sizes = [
        n for n in repeating if may_be_size(grid.titles[n]) or mostly(is_setting, grid.values(n))
    ]
    known = {*grid.titled(*LABELS), *sizes, *settled, measures}
    unknown = [n for n in repeating if n not in known]
    cases = grid.titled("case") + [n for n in unknown if not grid.is_numeric(n)]
    # A "name" may be an algorithm's; and beside measures, so may a number such as k.
    vague = [n for n in repeating if plain_title(grid.titles[n]) == "name"]
    vague += sizes if any(map(is_measure, titles)) else []
    crossed = {}
    for column in _unlike_cases(grid, [n for n in unknown + vague if n not in settled]):
        case = next((n for n in cases if n != column), 0)
        labels = [n for n in repeating if (n in known or n == case) and n != column]
        if case in labels and case != measures and repeats_for_each(grid, labels, column):
            crossed[column] = labels
    return crossed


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
    for column in columns.case[1:]:
        if column not in treatments and repeats_for_each(grid, named[:2], column):
            note_more_cases(grid, column)
    check_stated_facts(grid, measure, lower_is_better=choices.lower_is_better)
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
