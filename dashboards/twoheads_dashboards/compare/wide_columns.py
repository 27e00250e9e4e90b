"""Which columns of a wide table hold its scores."""

from collections.abc import Mapping, Sequence

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import plain_title
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.describing_columns import describing_columns, summary_columns
from twoheads_dashboards.compare.score_cells import is_score, open_side
from twoheads_dashboards.compare.score_columns import ScoreColumns, choose_columns, part_headings
from twoheads_dashboards.compare.score_grid import SECTION, Grid, label_columns
from twoheads_dashboards.compare.score_labels import (
    may_be_summary,
    mentions_summary,
    stem,
)
from twoheads_dashboards.compare.score_measures import Measured
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag


def find_score_columns(
    grid: Grid, candidates: Sequence[int], score: str | None, choices: Choices
) -> ScoreColumns:
    """The columns that hold scores: those that are asked for, or else all that seem to."""
    if choices.algorithms and not choices.transpose:
        return _asked_columns(grid, [0, *candidates], score, choices)
    numeric = [n for n in candidates if grid.shares_of_scores[n]]
    if len(numeric) < 2:  # it is then the scores that are wrong, and their faults will say how
        titled = [
            n for n in candidates if grid.titles[n] not in ("", SECTION) and not grid.holds[n]
        ]
        numeric = sorted({*numeric, *titled}) or list(candidates)
    if choices.transpose:
        starts_with_scores = _first_column_is_case(grid)
    else:
        starts_with_scores = _first_column_has_scores(grid, numeric)
    if starts_with_scores:
        numeric.insert(0, 0)
    if not numeric:
        raise grid.refusal("has no column of scores that --where does not name")
    parted = part_headings(grid, numeric, score)
    left_out = _unwanted_names(grid, parted, choices)
    parted = {column: one for column, one in parted.items() if one.name not in left_out}
    columns = choose_columns(grid, parted, score, choices)
    for column in summary_columns(grid, columns.names):
        left_out.append(columns.names.pop(column))
    texts = set(candidates) - {*numeric, *label_columns(grid)}
    left_out += [grid.titles[n] for n in sorted(texts) if grid.titles[n] not in ("", SECTION)]
    if left_out:
        what = "cases" if choices.transpose else "algorithms"
        titles = ", ".join(map(quote, left_out))
        notices.warning("%s: columns not read as %s: %s", grid.sheet.label, what, titles)
    return columns


def _unwanted_names(grid: Grid, parted: Mapping[int, Measured], choices: Choices) -> list[str]:
    """The names of the columns that describe or sum up, unless that leaves none."""
    firsts: dict[str, int] = {}
    for column, (name, _) in parted.items():
        firsts.setdefault(name, column)
    describing = describing_columns(grid, {column: name for name, column in firsts.items()})
    if len(firsts) - len(describing) < 2:  # a mere letter may then be an algorithm after all
        describing = [column for column in describing if grid.holds[column]]
    names = [name for name, column in firsts.items() if column in describing]
    if choices.transpose:
        names += [name for name in firsts if may_be_summary(name) or mentions_summary(name)]
    return list(dict.fromkeys(names)) if set(names) != set(firsts) else []


def _asked_columns(
    grid: Grid, candidates: Sequence[int], score: str | None, choices: Choices
) -> ScoreColumns:
    """The columns of `--algorithms`, which gives names, whole titles, or numbers such as #3."""
    numeric = [n for n in candidates if grid.shares_of_scores[n] and (n or not grid.holds[0])]
    parted = part_headings(grid, numeric, score)
    by_number = {f"#{column + 1}": column for column in candidates}
    names = [*(name for name, _ in parted.values()), *(grid.titles[n] for n in candidates)]
    known = list(dict.fromkeys(filter(None, names)))
    known += [name for name in choices.rivals(known) if name in by_number]
    if not choices.asks_among(known) and choices.asks_among(grid.values(0)):
        raise grid.refusal("those algorithms are in its rows. Add --transpose")
    asked: dict[int, Measured] = {}
    for name in choices.checked_rivals(known, grid.sheet.label):
        family = {n: one for n, one in parted.items() if one.name == name}
        titled = [n for n in candidates if grid.titles[n] == name] or [by_number.get(name, 0)]
        asked |= family or {n: Measured(name, "") for n in titled}
    return choose_columns(grid, asked, score, choices)


def _first_column_is_case(grid: Grid) -> bool:
    """Whether a transposed table starts with scores, as when its algorithms are named last."""
    if not grid.titles[0] or grid.holds[0] or not grid.is_numeric(0):
        return False
    return stem(grid.titles[0]) == stem(grid.titles[1]) or not grid.is_numeric(grid.columns[-1])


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
    if all(map(open_side, cells)):  # classes of size, such as <100 and >1000
        return False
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
    if not wholes or len(wholes) < len(scores) / 2:
        return not (np.diff(numbers) > 0).all()
    is_near = np.median(wholes) / 5 <= np.median(numbers) <= 5 * np.median(wholes)
    return bool(is_near or not (np.diff(numbers) > 0).all())
