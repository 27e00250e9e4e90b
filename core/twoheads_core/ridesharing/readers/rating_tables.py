"""Where a trust file has its ratings: in a list, with or without a header, or in a matrix."""

import re
from collections.abc import Iterator, Set
from itertools import takewhile
from typing import NamedTuple

from twoheads_core.notices import notices
from twoheads_core.tabular.numbers import is_number
from twoheads_core.tabular.sheet import Header, Row, Sheet, plain_title, spelled
from twoheads_core.tabular.text import quote

_SPELLINGS = {
    "truster": spelled(
        "truster trustor truster_id source src from rater from_id trustor_id source_id rater_id "
        "reviewer rated_by trusted_by giver from_user"
    ),
    "trustee": spelled(
        "trustee trustee_id target dst to ratee rated to_id target_id ratee_id reviewee trusted "
        "receiver to_user"
    ),
    "level": spelled("level trust trust_level rating weight score value stars"),
}
_WORDS = {
    "truster": spelled("truster trustor trusting rater reviewer giver source"),
    "trustee": spelled("trustee trusted ratee rated reviewee receiver target"),
}
"""They show a person's part within a longer title, as in `trustee_name`."""
_TITLE_ROWS = 10
_LEAST_BARE_MATRIX = 5
"""A smaller square of numbers may well be a list with time stamps."""
_UNRATED = ("", "-", "–", "\u2014", "x", "na", "n/a", "nan")


class RatingCells(NamedTuple):
    """The cells that make up one rating, still as text."""

    row: Row
    truster: str
    trustee: str
    level: str
    level_title: str
    overflows: bool


class RatingList(NamedTuple):
    """A table with a row for each rating."""

    header: Header

    def cells(self, sheet: Sheet, people: Set[str]) -> Iterator[RatingCells]:
        """The cells of each rating below the header."""
        columns = [self.header.columns[name] for name in _SPELLINGS]
        title = self.header.title("level")
        for row in sheet.below(self.header.row):
            truster, trustee, level = map(row.cell, columns)
            is_rating = truster in people or (trustee in people and is_number(level))
            if is_rating or not row.looks_like_comment:
                yield RatingCells(
                    row, truster, trustee, level, title, row.overflows(self.header.row)
                )


class RatingMatrix(NamedTuple):
    """A table with people down its side and along its top."""

    header: Header
    """Its row has a cell above the rows' ids, and then the columns' ids."""
    rows_rate: bool

    def cells(self, sheet: Sheet, people: Set[str]) -> Iterator[RatingCells]:
        """The cells of each rating in the matrix."""
        for row in sheet.below(self.header.row):
            side = row.cells[0]
            if row.looks_like_comment and side not in people:
                continue
            overflows = len(row.cells) > len(self.header.row.cells)
            for top, level in zip(self.header.row.cells[1:], row.cells[1:], strict=False):
                is_remark = top not in people and not is_number(level)
                if top != side and level.casefold() not in _UNRATED and not is_remark:
                    truster, trustee = (side, top) if self.rows_rate else (top, side)
                    yield RatingCells(row, truster, trustee, level, top, overflows)


def find_ratings(sheet: Sheet, people: Set[str]) -> RatingList | RatingMatrix | None:
    """The sheet's ratings, where a header shows them. Without one, see `headless_list`."""
    header = sheet.find_header(_SPELLINGS)
    if header.row.cell(0) in ("#", "%"):
        header = _commented_header(sheet, header)
    if len(header.columns) == len(_SPELLINGS):
        return RatingList(header)
    if matrix := _find_matrix(sheet, people):
        return matrix
    header = _with_people_by_words(sheet, header, people)
    if len(header.columns) == len(_SPELLINGS):
        return RatingList(header)
    names_a_person = header.columns.keys() & {"truster", "trustee"}
    is_heading = header.row in _headings(sheet, people) and len(header.row.cells) > 1
    if is_heading and (names_a_person or (header.columns and len(header.row.cells) > 2)):
        return RatingList(_completed(sheet, header))
    return None


def headless_list(sheet: Sheet, people: Set[str]) -> RatingList:
    """Take a sheet with no header for the columns truster, trustee and level."""
    widths = {len(row.cells) for row in sheet.head}
    if len(people) >= _LEAST_BARE_MATRIX and widths == {len(people)} == {len(sheet.head)}:
        cause = "looks like a matrix with no ids; put them along the top and down the side"
        raise sheet.faults().fatal(None, cause)
    headings = _headings(sheet, people)
    if skipped := [row for row in headings if not row.looks_like_comment]:
        message = "%s, %s %d: read as a heading over the columns truster, trustee, level"
        notices.warning(message, sheet.label, sheet.unit, skipped[-1].line)
    above = Row(headings[-1].line if headings else 0, [])
    return RatingList(Header(above, {name: column for column, name in enumerate(_SPELLINGS)}))


def _headings(sheet: Sheet, people: Set[str]) -> list[Row]:
    def is_heading(row: Row) -> bool:
        if row.cell(0) in people or row.cell(1) in people:
            return False
        return row.looks_like_comment or not is_number(row.cell(2))

    return list(takewhile(is_heading, sheet.head[:-1][:_TITLE_ROWS]))


def _part_in(title: str) -> str | None:
    """`truster` or `trustee`, by the words of a title. `rated by` is the truster."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).lower())
    if "by" in words:
        return "truster"
    for word in words:
        for part, known in _WORDS.items():
            if word in known:
                return part
    return None


def _with_people_by_words(sheet: Sheet, header: Header, people: Set[str]) -> Header:
    """The header, with the people's columns that only a word of their titles names."""
    headings = [row for row in _headings(sheet, people) if not row.looks_like_comment]
    if not headings or (header.columns and header.row not in headings):
        return header
    row = header.row if header.columns else headings[-1]
    if len(row.cells) != len(sheet.head[-1].cells):  # a sentence, and no titles
        return header
    columns = dict(header.columns)
    for part in _WORDS:
        titled = [n for n, title in enumerate(row.cells) if _part_in(title) == part]
        if part not in columns and len(titled) == 1 and titled[0] not in columns.values():
            columns[part] = titled[0]
    return Header(row, columns)


def _commented_header(sheet: Sheet, header: Header) -> Header:
    """Split at its spaces, '# source target rating' has its words one column off."""
    titles = header.row.cells[1:]
    if len(titles) != len(sheet.head[-1].cells):  # then it is a sentence, or # numbers the rows
        numbers_rows = sheet.delimiter != " "
        return header if numbers_rows else Header(Row(0, []), {})
    columns = {name: column - 1 for name, column in header.columns.items()}
    return Header(Row(header.row.line, titles), columns)


def _completed(sheet: Sheet, header: Header) -> Header:
    """A header that names only some of its columns. A known title is never read as another."""
    missing = [name for name in _SPELLINGS if name not in header.columns]
    first = next(row for row in sheet.head if row.line > header.row.line)
    free = [n for n in range(len(first.cells)) if n not in header.columns.values()]
    numeric = [n for n in free if is_number(first.cell(n))]
    columns = dict(header.columns)
    in_order = all(column == list(_SPELLINGS).index(name) for name, column in columns.items())
    if "level" in missing and len(numeric) == 1:
        columns["level"] = numeric[0]
    left = [name for name in missing if name not in columns]
    spare = [n for n in free if n not in columns.values()]
    if not in_order and len(spare) != len(left) and left:
        titles = ", ".join(quote(header.row.cell(n)) for n in spare) or "none"
        cause = f"no column is named {' or '.join(left)}; the columns not understood are {titles}"
        raise sheet.faults().fatal(header.row.line, cause)
    if len(spare) < len(left):
        raise sheet.faults().fatal(header.row.line, f"missing column {left[-1]}")
    completed = Header(header.row, columns | dict(zip(left, spare, strict=False)))
    read_as = ", ".join(f"{quote(completed.title(name))} as the {name}" for name in missing)
    notices.warning("%s: read %s", sheet.label, read_as)
    return completed


def _find_matrix(sheet: Sheet, people: Set[str]) -> RatingMatrix | None:
    for n, row in enumerate(sheet.head[:_TITLE_ROWS]):
        below = sheet.head[n + 1 :]
        # R writes no cell above the rows' ids.
        lacks_corner = any(len(other.cells) == len(row.cells) + 1 for other in below)
        if lacks_corner and row.cells[0] in {other.cells[0] for other in below}:
            corner = ""
            tops = row.cells
        elif row.cells[0] in people or is_number(row.cells[0]):
            return None
        else:
            corner, *tops = row.cells
        sides = [other.cells[0] for other in below]
        distinct = len(set(tops)) == len(tops) and len(set(sides)) == len(sides)
        if distinct and len(people & set(tops)) >= 2 and people & set(sides):
            header = Header(row._replace(cells=[corner, *tops]), {})
            return RatingMatrix(header, rows_rate=_rows_rate(corner))
    return None


def _rows_rate(corner: str) -> bool:
    """Whether the rows' people give the ratings. A corner such as 'trustee / truster' says no."""
    first = re.split(r"[\\/|(]", corner)[0]
    if re.match(r"(?i)[^\\/|(]*\(col", corner):  # as in 'trustee (columns), truster (rows)'
        return _part_in(first) != "truster"
    names_trustee = plain_title(first) in map(plain_title, _SPELLINGS["trustee"])
    return not names_trustee
