"""A table of algorithms' scores on cases, from a paper, a spreadsheet or a data frame."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from twoheads_core.arrays import Floats
from twoheads_core.errors import InputError
from twoheads_core.tabular.sheet import Row, Sheet, read_sheets
from twoheads_dashboards.compare.long_scores import find_long_columns, read_long
from twoheads_dashboards.compare.score_cells import is_score
from twoheads_dashboards.compare.wide_scores import read_wide

MAX_ALGORITHMS = 200
MAX_ROWS = 200_000
MAX_CELLS = 2_000_000


def read_scores(path: Path) -> tuple[list[str], Floats]:
    """The algorithms' names, and a row of their scores for each case."""
    sheets = read_sheets(path, MAX_ROWS)
    sheet = next((sheet for sheet in sheets if _width(sheet.head) > 1), sheets[0])
    for other in sheets:
        if other is not sheet:
            other.note_unread("only the first sheet of scores is")
    header = _header(sheet)
    _check_algorithms(sheet, header, len(header.cells) - 1)
    rows = _rows_below(sheet, header)
    if columns := find_long_columns(sheet, header, rows):
        names, table = read_long(sheet, header, rows, columns)
    else:
        names, table = read_wide(sheet, header, rows)
    _check_algorithms(sheet, header, len(names))
    return names, table


def _check_algorithms(sheet: Sheet, header: Row, count: int) -> None:
    if count > MAX_ALGORITHMS:
        raise sheet.faults().fatal(header.line, f"has more than {MAX_ALGORITHMS} algorithms")


def _rows_below(sheet: Sheet, header: Row) -> list[Row]:
    rows = []
    cells = 0
    for row in islice(sheet.below(header), MAX_ROWS + 1):
        rows.append(row)
        cells += len(row.cells)
        if len(rows) > MAX_ROWS or cells > MAX_CELLS:
            limit = f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
            raise InputError(f"{sheet.label}: more than the limit of {limit}")
    # A case may be called #3, so a comment is a row that also has no score.
    rows = [row for row in rows if not row.looks_like_comment or _scores_in(row)]
    if not rows:
        raise sheet.faults().fatal(header.line, "no case follows the header")
    return rows


def _scores_in(row: Row) -> int:
    is_sentence = row.cells[0] in ("#", "%", "//")
    return 0 if is_sentence else sum(map(is_score, row.cells[1:]))


def _width(rows: Sequence[Row]) -> int:
    """The width of most rows, up to their last score: remarks may follow, and titles are short."""
    widths: Counter[int] = Counter()
    for row in rows:
        if scored := [n for n, cell in enumerate(row.cells) if n and is_score(cell)]:
            widths[scored[-1] + 1] += 1
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _header(sheet: Sheet) -> Row:
    """The first row that is as wide as the scores are."""
    width = _width(sheet.head) or max((len(row.cells) for row in sheet.head), default=0)
    if width < 2:
        cause = "needs a column of cases, then a column for each algorithm"
        raise sheet.faults().fatal(None, cause if sheet.head else "is empty")
    wide = [row for row in sheet.head if len(row.cells) >= width]
    header = next((row for row in wide if not row.looks_like_comment or _scores_in(row)), wide[0])
    if not all(map(is_score, header.cells[1:width])):
        return header
    above = [row for row in sheet.head if row.line < header.line and len(row.cells) > 1]
    if above:
        return above[-1]
    # Whole numbers that all differ may be names, such as the sizes of populations.
    if len(set(header.cells)) < len(header.cells) or not "".join(header.cells[1:]).isdecimal():
        cause = "holds numbers, where a header should name the algorithms"
        raise sheet.faults().fatal(header.line, cause)
    return header
