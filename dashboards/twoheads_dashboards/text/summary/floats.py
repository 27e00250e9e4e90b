"""Tables of numbers by case, as LaTeX floats that need no package and fit a journal's page."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from twoheads_dashboards.page_sizes import ROOMS, Width
from twoheads_dashboards.text.escaping import for_latex, for_terminal
from twoheads_dashboards.text.table_formats import tabular

# Lengths are in points, and hold for \scriptsize in Computer Modern, the widest of the usual fonts.
_LETTER_WIDTHS = {
    **dict.fromkeys("0123456789aceogsz$*/", 4.0),
    **dict.fromkeys(" .,:;!'ijl[]", 2.4),
    **dict.fromkeys("()-frtI", 3.2),
    **dict.fromkeys("bdhknpquvxy_", 4.5),
    **dict.fromkeys("MW@%&…", 8.1),
}
_OTHER_LETTER = 6.6
_BOLD = 1.14
_TIMES = 0.91
"""The width of IEEE's font as a share of that of Computer Modern. Its bold digits are no wider."""
_COLUMN_GAP = 6
_LINE = 8
_ROW_GAP = 2  # as `tabular` leaves it
_WIDEST_NAME = 100
_CAPTION_LETTER = 4.9
_CAPTION_LINE = 12
_IEEE_CAPTION_LINE = 9
_AROUND_CAPTION = 36  # with the space at the rules
_MOST_WAITING = 12
"""The most floats before a page is cleared, since LaTeX stops if too many wait for one."""


class Number(NamedTuple):
    """One cell: a number, and what may go with it."""

    text: str
    deviation: str = ""
    mark: str = ""
    footnote: str = ""
    """A superscript, such as †3."""
    bold: bool = False


class NumberColumn(NamedTuple):
    """A heading, a number for each case, and what stands under them."""

    heading: str
    numbers: Sequence[Number]
    total: str = ""


@dataclass(frozen=True)
class PaperTable:
    """A table with a row a case, before it is fitted to a page. Nothing in it is LaTeX yet."""

    label: str
    caption: str
    cases: Sequence[str]
    columns: Sequence[NumberColumn]
    totals_heading: str = ""


class _Line(NamedTuple):
    """One line of a cell, as LaTeX, and its width."""

    latex: str
    width: float


class _Fit(NamedTuple):
    """One way to fit a table to a page, with a tabular for each float."""

    environment: str
    caption: str
    column_groups: int
    tabulars: list[str]


_TableCell = list[_Line]
_Column = list[_TableCell]
"""The cells of a column: its heading, one for each case, and its total."""


def latex_floats(tables: Sequence[PaperTable], width: Width | None) -> str:
    """The floats that hold these tables. With no width, they fit both IEEE and Springer."""
    floats = [each for table in tables for each in _floats(table, width)]
    for position in reversed(range(_MOST_WAITING, len(floats), _MOST_WAITING)):
        floats.insert(position, r"\clearpage")
    return "\n\n".join(floats)


def labelled_apart(latex: str, heading: str) -> str:
    """The same floats with a heading in their labels, so that they can stand beside others."""
    return re.sub(r"(\\(?:label|ref)\{tab:[^}]*)", rf"\1-{_key(heading)}", latex)


def _key(text: str) -> str:
    return "-".join(re.findall("[a-z0-9]+", text.lower()))


def _floats(table: PaperTable, width: Width | None) -> Iterator[str]:
    """The fewest floats that hold a table. Of as few, those that keep more columns together."""
    fits = (_fit(table, width, stacked) for stacked in (False, True))
    fit = min(fits, key=lambda each: (len(each.tabulars), each.column_groups))
    label = f"tab:{_key(table.label)}"
    for number, part in enumerate(fit.tabulars, 1):
        continued = rf"Continuation of Table~\ref{{{label}}}."
        lines = [
            rf"\begin{{{fit.environment}}}[tp]",
            rf"\caption{{{for_latex(fit.caption) if number == 1 else continued}}}",
            rf"\label{{{label if number == 1 else f'{label}-{number}'}}}",
            rf"\smallskip\centering\scriptsize\setlength{{\tabcolsep}}{{{_COLUMN_GAP // 2}pt}}",
            part,
            rf"\end{{{fit.environment}}}",
        ]
        yield "\n".join(lines)


def _fit(table: PaperTable, width: Width | None, stacked: bool) -> _Fit:
    """Split a table to fit. `stacked` puts each deviation under its mean, and not beside it."""
    room = ROOMS[width or "springer"]
    for_ieee = width in ("column", "page")
    names = [_wrapped(name, _WIDEST_NAME) for name in ["Case", *table.cases, table.totals_heading]]
    columns = [_column(each, stacked, 1 if for_ieee else _BOLD) for each in table.columns]
    groups = _side_by_side(names, columns, room.width / (_TIMES if for_ieee else 1))
    # In a layout of one column, table* is the same as table.
    is_narrow = max(map(_width, groups)) <= ROOMS["column"].width
    environment = "table*" if width == "page" or not (width or is_narrow) else "table"
    caption = table.caption
    if stacked:
        caption = caption.replace("± standard deviation", "(standard deviation)", 1)
    caption_lines = math.ceil(len(caption) * _CAPTION_LETTER / room.width)
    caption_height = caption_lines * (_IEEE_CAPTION_LINE if for_ieee else _CAPTION_LINE)
    height = room.height - caption_height - _AROUND_CAPTION
    alignment = "l" if stacked else "r"
    tabulars = [part for group in groups for part in _tabulars(group, alignment, height)]
    return _Fit(environment, caption, len(groups), tabulars)


def _column(column: NumberColumn, stacked: bool, bold_width: float) -> _Column:
    """The cells of a column. Its heading breaks where it is much wider than its numbers."""
    cells = [_cell(number, stacked, bold_width) for number in column.numbers]
    widest = max(line.width for cell in cells for line in cell)
    return [_wrapped(column.heading, max(widest, _WIDEST_NAME / 2)), *cells, [_plain(column.total)]]


def _cell(number: Number, stacked: bool, bold_width: float) -> _TableCell:
    inline = number.deviation and not stacked
    text = f"{number.text} ± {number.deviation}" if inline else number.text
    latex, width = _plain(text.replace("-", "−"))
    if number.bold:
        latex = rf"\textbf{{{latex}}}"
        width *= bold_width
    if number.footnote:
        latex += "$^{" + number.footnote.replace("†", r"\dagger").replace("‡", r"\ddagger") + "}$"
        width += 4 * len(number.footnote)
    if number.mark:
        latex += " $+$" if number.mark == "+" else f" {for_latex(number.mark)}"
        width += _text_width(f" {number.mark}")
    if stacked and number.deviation:
        return [_Line(latex, width), _plain(f"({number.deviation})".replace("-", "−"))]
    return [_Line(latex, width)]


def _plain(text: str) -> _Line:
    return _Line(for_latex(text), _text_width(text))


def _text_width(text: str) -> float:
    printed = re.sub(r"[^\0-ž±−≈×…]", "[U+0000]", for_terminal(text))
    return sum(_LETTER_WIDTHS.get(letter, _OTHER_LETTER) for letter in printed)


def _wrapped(name: str, width: float) -> _TableCell:
    """A name in lines of about this width. It breaks within a word only if that is far wider."""
    pieces = []
    for word in re.split(r"(?<=[ ,])|(?<=\w\()(?=\D)", name):
        pieces += [word] if _text_width(word) <= _WIDEST_NAME else list(word)
    lines = [""]
    for piece in pieces:
        if lines[-1] and _text_width(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [_plain(line.strip()) for line in lines]


def _width(columns: Sequence[_Column]) -> float:
    widths = (max(line.width for cell in column for line in cell) for column in columns)
    return sum(width + _COLUMN_GAP for width in widths)


def _side_by_side(names: _Column, columns: list[_Column], width: float) -> list[list[_Column]]:
    """The columns in the fewest even groups that fit the width, each after the cases' names."""
    for number in range(1, len(columns) + 1):
        groups = [[names, *columns[part]] for part in _even_parts(len(columns), number)]
        if max(map(_width, groups)) <= width:
            break
    return groups


def _even_parts(length: int, number: int) -> list[slice]:
    ends = [math.ceil(length * part / number) for part in range(number + 1)]
    return list(map(slice, ends, ends[1:]))


def _tabulars(columns: Sequence[_Column], alignment: str, height: float) -> Iterator[str]:
    """The columns in the fewest even tabulars that fit the height. The last has the totals."""
    heading, *rows, totals = (_lines_of(cells) for cells in zip(*columns, strict=True))
    gap = _ROW_GAP if max(map(len, rows)) > 1 else 0
    height -= _LINE * (len(heading) + len(totals))
    for number in range(1, len(rows) + 1):
        parts = [rows[part] for part in _even_parts(len(rows), number)]
        if max(sum(_LINE * len(row) + gap for row in part) for part in parts) <= height:
            break
    for part in parts:
        body = [line for row in part for line in [*row, *([[]] if gap else [])]]
        blocks = [[], heading, body[:-1] if gap else body]
        if part is parts[-1] and any(totals[0]):
            blocks.append(totals)
        yield tabular("l" + alignment * (len(columns) - 1), *blocks)


def _lines_of(cells: Sequence[_TableCell]) -> list[list[str]]:
    """One row of cells as lines of a tabular."""
    lines = zip_longest(*cells, fillvalue=_Line("", 0))
    return [[part.latex for part in line] for line in lines]
