"""The rows that head a table of scores, and what they say of each column."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from twoheads_core.tabular.sheet import Row, Sheet
from twoheads_dashboards.compare.score_cells import is_score
from twoheads_dashboards.compare.score_labels import LABELS, column_holds, may_be_size, mostly
from twoheads_dashboards.compare.score_measures import is_measure
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag

Heading = tuple[str, ...]
"""A column's title in each row of headings, from the top. One that spans columns is in each."""


class Headings(NamedTuple):
    """The rows of headings as the file has them, and each column's heading."""

    rows: list[Row]
    columns: list[Heading]


def scores_in(row: Row) -> int:
    """How many scores follow a row's first cell."""
    is_sentence = row.cells[0] in ("#", "%", "//")
    return 0 if is_sentence else sum(map(is_score, row.cells[1:]))


def width_of_scores(rows: Sequence[Row]) -> int:
    """The width of most rows, up to their last score: remarks may follow, and titles are short."""
    widths: Counter[int] = Counter()
    for row in rows:
        if scored := [n for n, cell in enumerate(row.cells) if n and is_score(cell)]:
            widths[scored[-1] + 1] += 1
    return max(widths, key=lambda width: (widths[width], width), default=0)


def find_headings(sheet: Sheet, choices: Choices) -> Headings:
    """The first row that is as wide as the scores are, and the headings above and below it."""
    width = width_of_scores(sheet.head) or max((len(row.cells) for row in sheet.head), default=0)
    if width < 2:
        cause = "needs a column of cases, then a column for each algorithm"
        raise sheet.faults().fatal(None, cause if sheet.head else "is empty")
    head = [row for row in sheet.head if not _is_caption(row)] or sheet.head
    wide = [row for row in head if len(row.cells) >= width] or head
    main = next((row for row in wide if not row.looks_like_comment or scores_in(row)), wide[0])
    scored = _scored_columns(wide[1:] or wide, width)
    if _holds_scores(main, scored, width):
        above = [row for row in head if row.line < main.line and len(row.cells) > 1]
        # Rows that lack their last scores are narrower too.
        while len(above) > 1 and scores_in(above[-1]):
            above.pop()
        if above:
            main = above[-1]
        elif not _may_be_names(main):
            return _named_by_flag(sheet, main, scored, choices)
    place = head.index(main)
    rows = [main]
    for row in head[place + 1 : -1]:
        if not _is_lower_heading(row, rows, scored):
            break
        rows.append(row)
    for row in head[:place][::-1]:
        if len(row.cells) < 2 or row.looks_like_comment or not _is_upper_heading(row, rows, scored):
            break
        rows.insert(0, row)
    is_pasted = sheet.delimiter == " "
    columns = _columns(rows, scored, width, is_pasted=is_pasted)
    # The last titles may be empty. Without their delimiters, it is the rows that are too long.
    if not is_pasted and not 0 < main.width < width:
        columns += [("",) * len(columns[0])] * (width - len(columns))
    return Headings(rows, columns)


def _is_caption(row: Row) -> bool:
    return bool(re.match(r"(?i)tab(le|\.) ?(\d+|[ivx]+)[.:]? \D", " ".join(row.cells[:3])))


def _scored_columns(rows: Sequence[Row], width: int) -> list[int]:
    columns = range(1, width)
    return [n for n in columns if any(is_score(row.cell(n)) for row in rows)] or list(columns)


def _holds_scores(row: Row, scored: Sequence[int], width: int) -> bool:
    if all(map(is_score, row.cells[1:width])):
        return True
    if column_holds(row.cells[0]) or not row.cells[0]:
        return False
    cells = [row.cell(column) for column in scored]
    has_measure = any(map(is_measure, row.cells[: scored[0]]))
    return all(map(is_score, cells)) and (has_measure or not "".join(cells).isdecimal())


def _may_be_names(row: Row) -> bool:
    """Numbers that all differ may be names, such as the sizes of populations."""
    is_titled = column_holds(row.cells[0]) in ("case", "algorithm")
    return len(set(row.cells)) == len(row.cells) and (
        is_titled or "".join(row.cells[1:]).isdecimal()
    )


def _named_by_flag(sheet: Sheet, first: Row, scored: Sequence[int], choices: Choices) -> Headings:
    """The headings of a table that has none: `--algorithms` names its columns of numbers."""
    names = choices.rivals([])
    if is_score(first.cells[0]) and (len(names) > len(scored) or not first.cells[0].isdecimal()):
        scored = [0, *scored]
    if len(names) != len(scored):
        example = algorithms_flag(f"A{n + 1}" for n in range(len(scored)))
        cause = (
            f"holds numbers, where a header should name the algorithms. Name them, as in {example}"
        )
        raise sheet.faults().fatal(first.line, cause)
    titles = dict(zip(scored, names, strict=True))
    cells = [titles.get(column, "") for column in range(len(first.cells))]
    return Headings([Row(first.line - 1, cells)], [(cell,) for cell in cells])


def _names_each_column(rows: Sequence[Row], scored: Sequence[int]) -> bool:
    names = [tuple(row.cell(column) for row in rows) for column in scored]
    return all(map(any, names)) and len(set(names)) == len(names)


def _titles(row: Row, scored: Sequence[int]) -> list[str]:
    return [row.cell(column) for column in scored if row.cell(column)]


def _is_upper_heading(row: Row, below: Sequence[Row], scored: Sequence[int]) -> bool:
    """Whether a row is needed to name the columns, or at least titles the column of cases."""
    if not _names_each_column(below, scored):
        return len(below) < 3
    return not below[0].cells[0] and column_holds(row.cells[0]) in ("case", "algorithm")


def _is_lower_heading(row: Row, above: Sequence[Row], scored: Sequence[int]) -> bool:
    if row.cells == above[0].cells:
        return False
    corner = row.cells[0]
    is_title = not corner or corner == above[-1].cells[0] or bool(column_holds(corner))
    if scores_in(row):  # such as the sizes 10 and 30, under each algorithm
        titles = _titles(row, scored)
        is_whole = all(title.isdecimal() or not is_score(title) for title in titles)
        return is_title and is_whole and not _names_each_column(above, scored)
    if len(row.cells) == 1:  # as pandas saves the name of its index
        return is_title and len(above) > 1
    return is_title or mostly(is_measure, row.cells[1:])


def _columns(
    rows: Sequence[Row], scored: Sequence[int], width: int, *, is_pasted: bool
) -> list[Heading]:
    """Each column's heading, with every title put over all the columns that it spans."""
    *upper, lowest = [row.cells for row in rows]
    upper = list(map(_less_pandas_names, upper))
    corner: list[str] = []
    if upper and len(lowest) <= scored[0] and not is_pasted:
        corner, lowest = lowest, upper.pop()
    lowest = _shifted(lowest, scored, width, is_pasted=is_pasted)
    width = max(len(cells) for cells in (*upper, lowest))
    levels = [[*lowest, *[""] * (width - len(lowest))]]
    for cells in upper[::-1]:
        levels.insert(0, _spanned(cells, levels[0], scored[0], is_pasted=is_pasted))
    for column, title in enumerate(corner):
        levels[-1][column] = title
    return list(zip(*levels, strict=True))


def _less_pandas_names(titles: list[str]) -> list[str]:
    """Titles less those that pandas makes up for a merged cell: `Unnamed: 2`, or `GA.1`."""

    def is_made_up(title: str) -> bool:
        repeat = re.fullmatch(r"(.+)\.\d+", title)
        return title.startswith("Unnamed: ") or bool(repeat and repeat[1] in titles)

    return ["" if is_made_up(title) else title for title in titles]


def later_headings(sheet: Sheet, headings: Headings) -> list[Row]:
    """The rows that head further tables in a sheet, with other titles than the first has."""
    first = headings.rows[0].cells
    known = [row.cells for row in headings.rows]

    def is_heading(row: Row) -> bool:
        if row.cells[0] != first[0] or row.cells in known or scores_in(row):
            return False
        titles = list(filter(None, row.cells[1:]))
        names = [title for title in titles if title[0].isalpha() and not is_measure(title)]
        return len(set(names)) == len(titles) > 1

    return [row for row in sheet.rows() if row.line > headings.rows[-1].line and is_heading(row)]


def _shifted(titles: list[str], scored: Sequence[int], width: int, *, is_pasted: bool) -> list[str]:
    """Titles over their columns, where the labels of rows have no titles and leave no gap.

    So it is in text from a PDF, and in what R's `write.table` saves.
    """
    missing = [""] * (width - len(titles))
    if len(titles) == len(scored) and titles[0] and column_holds(titles[0]) not in LABELS:
        return [*missing, *titles]
    labels = len(titles) - len(scored)
    return [*titles[:labels], *missing, *titles[labels:]] if is_pasted and labels > 0 else titles


def _spanned(titles: list[str], below: Sequence[str], first: int, *, is_pasted: bool) -> list[str]:
    """A row of titles, each repeated over its group of the titles below it."""
    start = next((n for n in range(first, len(below)) if below.count(below[n]) > 1 and below[n]), 0)
    starts = [n for n in range(start, len(below)) if below[n] == below[start]] if start else []
    groups = list(pairwise([*starts, len(below)]))
    spanned = [*titles, *[""] * (len(below) - len(titles))]
    names = [title for title in titles[start:] if title]
    if is_pasted and len(titles) >= len(groups) > 0:
        labels = list(takewhile(lambda title: column_holds(title) or may_be_size(title), titles))
        if len(titles) - max(len(labels), 1) <= len(groups):
            names = titles[-len(groups) :]
            spanned = [*titles[: -len(groups)], *[""] * len(below)][: len(below)]
    # A title may stand anywhere over its group, as a centred one does.
    if groups and len(names) == len(groups):
        for name, (left, right) in zip(names, groups, strict=True):
            spanned[left:right] = [name] * (right - left)
        return spanned
    for column in range(max(first, 1), len(below)):
        if not spanned[column] and below[column] and column > first:
            spanned[column] = spanned[column - 1]
    return spanned
