"""Several rows for one algorithm on one case: runs to average, more cases, or checkpoints."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.tabular.sheet import Row
from twoheads_core.tabular.text import quote
from twoheads_dashboards.compare.score_cells import rough_value
from twoheads_dashboards.compare.score_grid import OCCURRENCE, SECTION, Grid
from twoheads_dashboards.compare.score_labels import is_setting, may_be_size, mostly
from twoheads_dashboards.compare.score_rows import Treatment
from twoheads_dashboards.compare.table_choices import flag

_MOST_OFFERED = 4


class RowKeys(NamedTuple):
    """The columns that say whose scores a row holds."""

    case: list[int]
    algorithm: list[int]
    """Empty where each algorithm has a column."""
    scores: list[int]


def settle_repeats(
    grid: Grid, keys: RowKeys, others: Sequence[int], treatments: Mapping[int, Treatment]
) -> tuple[Grid, list[int]]:
    """The rows to read, and all the columns that name their cases.

    Rows that then share an algorithm and a case are runs. Raises InputError, with the `--where`
    that settles it, if one of the other columns shows that they may be something else.
    """
    counters = [n for n in others if grid.counts_rows(n) and n not in treatments]
    others = [n for n in others if n not in counters]
    runs = [n for n in others if treatments.get(n, grid.holds[n]) in ("mean", "run")]
    case = list(keys.case)
    for column in others:
        if column not in runs and _differs(_groups(grid, [*keys.algorithm, *case, *runs]), column):
            treatment = treatments.get(column)
            if treatment == "each" or (not treatment and _names_cases(grid, column, keys, case)):
                case.append(column)
                if not treatment:
                    note_more_cases(grid, column)
    naming = [*keys.algorithm, *case, *runs]
    for column in others:
        if treatments.get(column) == "last":
            grid = _last_rows(grid, naming, column)
    if groups := _groups(grid, naming):
        suspects = [n for n in others if n not in naming and _differs(groups, n)]
        are_runs = _check_suspects(grid, groups, keys, suspects, has_runs=bool(runs))
        if not are_runs and not keys.algorithm:
            if not counters:
                raise _repeated_cases(grid, groups, keys.case[0])
            case += counters
    return grid, case


def note_more_cases(grid: Grid, column: int) -> None:
    """Warn that a column with few values multiplies the cases."""
    values = grid.values(column)
    if 2 < 2 * len(values) <= len(grid.rows):
        notices.warning(
            "%s: each value of %s makes a case of its own. To keep only one, add %s",
            grid.sheet.label,
            quote(grid.titles[column] or f"column {column + 1}"),
            grid.where_flag(column, values[-1]),
        )


def repeats_for_each(grid: Grid, naming: Sequence[int], column: int) -> bool:
    """Whether the rows that agree in some columns have the same few values in another."""
    groups = _groups(grid, naming)
    most = max((len({row.cell(column) for row in rows}) for rows in groups), default=0)
    return most == len(grid.values(column)) and _is_factor(groups, column)


def refusal_of_repeats(
    grid: Grid, naming: Sequence[int], column: int, score: int, advice: Sequence[str]
) -> InputError:
    """The error for rows that only a column tells apart: the advice, and then each `--where`."""
    groups = _groups(grid, naming)
    is_progress = grid.is_numeric(column) and _is_progress(grid, groups, column, score)
    return _refusal(grid, groups, column, advice, is_progress=is_progress)


def _groups(grid: Grid, columns: Sequence[int]) -> list[list[Row]]:
    """The sets of several rows that agree in these columns."""
    groups = defaultdict(list)
    for row in grid.rows:
        groups[tuple(map(row.cell, columns))].append(row)
    return [rows for rows in groups.values() if len(rows) > 1]


def _differs(groups: Collection[Sequence[Row]], column: int) -> bool:
    return any(row.cell(column) != rows[0].cell(column) for rows in groups for row in rows)


def _names_cases(grid: Grid, column: int, keys: RowKeys, case: Sequence[int]) -> bool:
    """Whether a column is part of a case's name, as its dimension is."""
    values = grid.values(column)
    title = grid.titles[column]
    if grid.holds[column] in ("case", "detail") or may_be_size(title) or mostly(is_setting, values):
        # A column such as `nodes` may also be an outcome, which algorithms do not share.
        shared = sum(map(len, _groups(grid, [*case, column])))
        return not keys.algorithm or 2 * shared > len(grid.rows)
    # After a column of families, the names of their members.
    is_name = not grid.is_numeric(column) and not grid.holds[column] and not keys.algorithm
    return (
        is_name
        and title != SECTION
        and column < keys.scores[0]
        and 2 * len(values) > len(grid.rows)
    )


def _last_rows(grid: Grid, naming: Sequence[int], column: int) -> Grid:
    """Each run's rows with the highest number in a column."""
    numbers = [rough_value(cell) for cell in grid.cells(column)]
    keys = [tuple(map(row.cell, naming)) for row in grid.rows]
    highest: dict[tuple[str, ...], float] = {}
    for row, key, number in zip(grid.rows, keys, numbers, strict=True):
        if number is None:
            leave_out = grid.where_flag(column, row.cell(column), "!=")
            cause = (
                f"{quote(row.cell(column))} is no number, so no row is the last. Add {leave_out}"
            )
            raise grid.sheet.faults().fatal(row.line, cause)
        highest[key] = max(number, highest.get(key, number))
    rows = zip(grid.rows, keys, numbers, strict=True)
    return grid.keeping([row for row, key, number in rows if number == highest[key]])


def _check_suspects(
    grid: Grid, groups: list[list[Row]], keys: RowKeys, suspects: Sequence[int], *, has_runs: bool
) -> bool:
    """Refuse checkpoints, settings and measures. True if a column numbers the rows as runs."""
    titled_first = sorted(
        suspects, key=lambda n: (grid.holds[n] != "checkpoint", len(grid.values(n)))
    )
    for column in titled_first:
        if not grid.is_numeric(column):
            raise _refusal(grid, groups, column, is_progress=False)
        is_progress = _is_progress(grid, groups, column, keys.scores[-1])
        is_factor = _is_factor(groups, column)
        is_unique = all(len(set(_numbers(rows, column))) == len(rows) for rows in groups)
        if is_factor and is_unique and not (has_runs or is_progress) and _counts_runs(grid, column):
            notices.warning(
                "%s: %s is taken to number the runs. If only the last counts, add %s",
                grid.sheet.label,
                quote(grid.titles[column]),
                grid.where_flag(column, "last"),
            )
            return True
        if is_progress or is_factor or has_runs:
            values = {row.cell(column) for row in groups[0]}
            are_few = len(values) == len(grid.values(column)) <= _MOST_OFFERED
            is_checkpoint = is_progress or not are_few or grid.holds[column] == "checkpoint"
            raise _refusal(grid, groups, column, is_progress=is_checkpoint)
    return False


def _numbers(rows: Sequence[Row], column: int) -> list[float]:
    return [rough_value(row.cell(column)) or 0.0 for row in rows]


def _counts_runs(grid: Grid, column: int) -> bool:
    """Whether a column counts 1, 2, 3, … under a title that runs may have."""
    numbers = sorted(set(_numbers(grid.rows, column)))
    may_be_runs = grid.holds[column] != "checkpoint" or grid.titles[column].casefold().startswith(
        "iter"
    )
    return may_be_runs and numbers[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(numbers))


def _is_factor(groups: Sequence[Sequence[Row]], column: int) -> bool:
    """Whether a column's values were set rather than measured.

    Groups of rows then share them, and have each as often as the others.
    """
    counts = [Counter(row.cell(column) for row in rows) for rows in groups]
    even = [
        frozenset(count) for count in counts if len(count) > 1 and len(set(count.values())) == 1
    ]
    return 4 * len(even) >= 3 * len(groups) and 2 * len(set(even)) <= len(even)


def _is_progress(grid: Grid, groups: Sequence[Sequence[Row]], column: int, score: int) -> bool:
    """Whether a column rises down every group, while the score moves only one way."""
    rises = set()
    for rows in groups:
        if any(a >= b for a, b in pairwise(_numbers(rows, column))):
            return False
        rises |= {a < b for a, b in pairwise(_numbers(rows, score)) if a != b}
    steps = sum(len(rows) - 1 for rows in groups)
    # A few steps may go one way by chance.
    return len(rises) == 1 and (grid.holds[column] == "checkpoint" or steps >= 10)


def _refusal(
    grid: Grid,
    groups: Sequence[Sequence[Row]],
    column: int,
    advice: Sequence[str] = (),
    *,
    is_progress: bool,
) -> InputError:
    rows = next(rows for rows in groups if _differs([rows], column))
    first = rows[0]
    other = next(row for row in rows if row.cell(column) != first.cell(column))
    faults = grid.sheet.faults()
    cause = (
        f"{quote(other.cell(column))} has the {'case' if advice else 'algorithm and case'} of "
        f"{quote(first.cell(column))} "
        f"on {grid.sheet.unit} {first.line}, and their mean may mean nothing"
    )
    faults.add(other.line, cause, grid.titles[column] or str(column + 1))
    for line in advice:
        faults.hint(line)
    if is_progress:
        ends = {max(rows, key=lambda row: _numbers([row], column)).cell(column) for rows in groups}
        covers_all = sum(map(len, groups)) == len(grid.rows)
        last = ends.pop() if len(ends) == 1 and covers_all else "last"
        faults.hint(f"To compare the ends of the runs, add {grid.where_flag(column, last)}")
    else:
        values = list(dict.fromkeys(row.cell(column) for row in rows))[:_MOST_OFFERED]
        flags = " or ".join(grid.where_flag(column, value) for value in values)
        faults.hint(f"To keep one kind of row, add {flags}")
    if _is_factor(groups, column) and not (is_progress and grid.holds[column]):
        faults.hint(f"To make each a case of its own, add {grid.where_flag(column, 'each')}")
    faults.hint(f"If they are runs, to be averaged, add {grid.where_flag(column, 'mean')}")
    return faults.error()


def _repeated_cases(grid: Grid, groups: Sequence[Sequence[Row]], label: int) -> InputError:
    faults = grid.sheet.faults()
    for first, *later in groups:
        for row in later:
            faults.add(
                row.line,
                f"{quote(row.cell(label))} repeats the case of {grid.sheet.unit} {first.line}",
            )
    faults.hint(f"To keep the first row of each case, add {flag('where', f'{OCCURRENCE}=1')}")
    faults.hint(f"To make each a case of its own, add {flag('where', f'{OCCURRENCE}=each')}")
    faults.hint(f"If they are runs, to be averaged, add {flag('where', f'{OCCURRENCE}=mean')}")
    return faults.error()
