"""The rows that head a table of scores, and what they say of each column."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from twoheads_core.tabular.sheet import Row, Sheet
from twoheads_dashboards.compare.heading_spans import Heading, column_headings
from twoheads_dashboards.compare.score_cells import is_score
from twoheads_dashboards.compare.score_labels import column_holds, mostly
from twoheads_dashboards.compare.score_measures import is_measure
from twoheads_dashboards.compare.table_choices import Choices, algorithms_flag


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
        if above := _heading_above(main, head):
            main = above
        elif not _may_be_names(main):
            return _for_headless(sheet, main, scored, choices)
    rows = _with_neighbours(main, head, scored)
    is_pasted = sheet.delimiter == " "
    widest = max([width, *(len(row.cells) for row in head if scores_in(row))])
    if is_pasted and not all(map(column_holds, rows[-1].cells[widest:])):
        cause = "has more words than there are columns, since names hold spaces"
        return _named_by_flag(sheet, rows[-1].line, cause, scored, choices)
    columns = column_headings([row.cells for row in rows], scored, width, is_pasted=is_pasted)
    # The last titles may be empty. Without their delimiters, it is the rows that are too long.
    untitled = min(main.width, widest) if main.width and all(main.cells[1:]) else width
    if not is_pasted:
        columns += [("",) * len(columns[0])] * (untitled - len(columns))
    return Headings(rows, columns)


def _heading_above(first: Row, head: Sequence[Row]) -> Row | None:
    """The row of titles above the first full row of scores."""
    above = [row for row in head if row.line < first.line and len(row.cells) > 1]
    # Rows that lack their last scores are narrower too.
    while len(above) > 1 and scores_in(above[-1]):
        above.pop()
    return above[-1] if above else None


def _with_neighbours(main: Row, head: Sequence[Row], scored: Sequence[int]) -> list[Row]:
    """A row of titles, with the rows of titles that adjoin it."""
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
    return rows


def _is_caption(row: Row) -> bool:
    return bool(re.match(r"(?i)tab(le|\.) ?(\d+|[ivx]+)[.:]? \D", " ".join(row.cells[:3])))


def _scored_columns(rows: Sequence[Row], width: int) -> list[int]:
    columns = range(1, width)
    return [n for n in columns if any(is_score(row.cell(n)) for row in rows)] or list(columns)


def _holds_scores(row: Row, scored: Sequence[int], width: int) -> bool:
    """Whether a row is one of scores, rather than of titles."""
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
    are_whole = "".join(row.cells[1:]).isdecimal()
    return len(set(row.cells)) == len(row.cells) and (is_titled or are_whole)


def _for_headless(sheet: Sheet, first: Row, scored: Sequence[int], choices: Choices) -> Headings:
    """The headings of a table that starts with its scores."""
    corner = first.cells[0]
    is_named = len(choices.rivals([])) > len(scored)
    if is_score(corner) and (is_named or not corner.isdecimal()):
        scored = [0, *scored]
    cause = "holds numbers, where a header should name the algorithms"
    rows, columns = _named_by_flag(sheet, first.line, cause, scored, choices)
    return Headings([rows[0]._replace(line=first.line - 1)], columns)


def _named_by_flag(
    sheet: Sheet, line: int, cause: str, scored: Sequence[int], choices: Choices
) -> Headings:
    """The headings that `--algorithms` gives to the columns of numbers, where the file has none."""
    names = choices.rivals([])
    if len(names) != len(scored):
        example = algorithms_flag(f"A{n + 1}" for n in range(len(scored)))
        raise sheet.faults().fatal(line, f"{cause}. Name the columns in order, as in {example}")
    titles = dict(zip(scored, names, strict=True))
    cells = [titles.get(column, "") for column in range(scored[-1] + 1)]
    return Headings([Row(line, cells)], [(cell,) for cell in cells])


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
