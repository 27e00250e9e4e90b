"""Rows that only spaces part, as they are when they are copied out of a PDF."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from twoheads_core.tabular.sheet import Row
from twoheads_dashboards.compare.score_cells import TEST_MARKS, is_score, is_spread
from twoheads_dashboards.compare.score_measures import is_measure

_DASHES = ("-", "−", "–")
_MARKS = (*TEST_MARKS, *(f"({mark})" for mark in (*TEST_MARKS, *_DASHES)))
_UNFINISHED = re.compile(r"[-−–(]?\d.*(?:[eE×·±]|[eE] ?[-+−–]|\+/-|[×·] ?10\^?[-−–])")
_TITLE = re.compile(
    r"(?i)(.*\b)?(std?\.?|standard) dev\S*|data sets?|(test|benchmark) (function|problem)s?"
)
_CONTINUATION = re.compile(r"[×·±].*|\+/-.*|[eE][-+−–]\d*|\(\d.*")


def mend_pasted(rows: Sequence[Row]) -> list[Row]:
    """The rows with each score in one cell, and with the scores of all rows in line."""
    lines = [_whole_cells(row.cells) for row in rows]
    if any(cell in _MARKS for cells in lines if any(map(is_score, cells)) for cell in cells[1:]):
        lines = list(map(_with_marks_joined, lines))
    counts = Counter(sum(map(is_score, _last_scores(cells))) for cells in lines)
    del counts[0]
    if counts:
        count = counts.most_common(1)[0][0]
        lines = [_with_signs_joined(cells, count) for cells in lines]
        # A label that spans several rows is on one of them, so the widest rows show the columns.
        widths = [len(cells) for cells in lines if len(_last_scores(cells)) == count]
        lines = [_in_line(cells, max(widths, default=0), count) for cells in lines]
    return [Row(row.line, cells) for row, cells in zip(rows, lines, strict=True)]


def _last_scores(cells: Sequence[str]) -> list[str]:
    """The scores that end a row, with any dashes among them."""
    scores = takewhile(
        lambda cell: is_score(cell) or is_spread(cell) or cell in _DASHES, cells[::-1]
    )
    return list(scores)[::-1]


def _whole_cells(pieces: Sequence[str]) -> list[str]:
    """Joins what belongs together, as in `2.27E + 00 ± 0.3`, `2.27 × 10−3 (0.3)` or `Std. Dev.`."""
    cells = list(pieces[:1])
    for piece in pieces[1:]:
        last = cells[-1]
        if (
            (_UNFINISHED.fullmatch(last) and re.match(r"[-+−–\d]", piece))
            or (_CONTINUATION.fullmatch(piece) and is_score(last))
            or _is_one_title(last, piece)
        ):
            cells[-1] = f"{last} {piece}"
        else:
            cells.append(piece)
    return cells


def _is_one_title(start: str, word: str) -> bool:
    """Whether a word goes on with a title, as in `Data set`, `JADE [12]` or `Mean (Std Dev)`."""
    if not start[:1].isalpha() or is_score(word) or (is_spread(word) and not word.startswith("[")):
        return False
    is_open = start.count("(") > start.count(")") or start.endswith("±")
    return is_open or word.startswith(("(", "[", "±")) or bool(_TITLE.fullmatch(f"{start} {word}"))


def _with_marks_joined(pieces: Sequence[str]) -> list[str]:
    marks = (*_MARKS, *_DASHES)
    cells = list(pieces[:1])
    for piece in pieces[1:]:
        if piece in marks and is_score(cells[-1]) and not cells[-1].endswith(marks):
            cells[-1] += f" {piece}"
        else:
            cells.append(piece)
    return cells


def _with_signs_joined(pieces: list[str], count: int) -> list[str]:
    """Joins `− 1.2`, in a row that has all of its scores without the dashes."""
    if pieces[-1] in _DASHES or sum(map(is_score, _last_scores(pieces))) != count:
        return pieces
    cells = pieces[:1]
    for piece in pieces[1:]:
        if cells[-1] in _DASHES and is_score(piece):
            cells[-1] += piece
        else:
            cells.append(piece)
    return cells


def _in_line(cells: list[str], width: int, count: int) -> list[str]:
    """A row that has all `count` scores, with empty cells for the labels that it lacks."""
    if len(_last_scores(cells)) != count:
        return cells
    labels, scores = cells[:-count], cells[-count:]
    missing = [""] * (width - len(cells))
    if labels and is_measure(labels[-1]):
        return [*labels[:-1], *missing, labels[-1], *scores]
    return [*labels, *missing, *scores]
