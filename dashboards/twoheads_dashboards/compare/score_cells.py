"""Scores as papers and spreadsheets print them."""

import re
from collections.abc import Sequence

from twoheads_core.notices import notices
from twoheads_core.tabular.numbers import (
    DecimalMarks,
    ambiguous_thousands,
    is_number,
    may_be_thousands,
    parse_scaled,
)
from twoheads_core.tabular.sheet import Sheet
from twoheads_core.tabular.text import quote

LARGEST_SCORE = 1e300
_SPREAD = re.compile(r"±|\+/?[-−]|\\pm|[(\[]")
_MARKS = "*†‡$≈~= "
"""The marks of the best score or of a test's result. A sign after the number is one too."""


def bare_score(cell: str) -> str:
    """The mean alone, of `12.5 ± 0.3`, `12.5 (0.3)` or `**12.5**`."""
    bare = _SPREAD.split(cell, maxsplit=1)[0].strip(_MARKS).rstrip(f"+-−{_MARKS}")
    return bare if is_number(bare) else cell


def is_score(cell: str) -> bool:
    """Whether a cell holds a number, perhaps with a mark or a spread beside it."""
    return is_number(cell) or is_number(bare_score(cell))


def rounding_of(cell: str) -> float:
    """How far a score may be from the number that was rounded to give it."""
    digits = re.search(r"[.,](\d+)(?:[eE]([-+]?\d{1,2}))?(%?)$", bare_score(cell))
    if not digits:
        return 0.5
    decimals = len(digits[1]) - int(digits[2] or 0) + (2 if digits[3] else 0)
    return 0.5 * 10.0**-decimals


class ScoreReader:
    """Reads each score by the decimal mark that the whole table shows."""

    def __init__(self, cells: Sequence[str], sheet: Sheet) -> None:
        numbers = [bare_score(cell).removesuffix("%").strip() for cell in cells]
        self._marks = DecimalMarks.of(numbers)
        # Whoever separates cells by semicolons mostly writes decimal commas. If every number is
        # then like 991 or 1.984, the dots may well separate thousands.
        wholes = [number for number in numbers if number.isdecimal()]
        longest = max(map(len, wholes), default=0)
        is_open = not self._marks.decimal and not self._marks.thousands
        self._dots_unclear = is_open and sheet.delimiter == ";" and 0 < longest <= 3
        dotted = next((n for n in numbers if "." in n and may_be_thousands(n)), None)
        if is_open and dotted and longest == 3 and not self._dots_unclear:
            message = "%s: the dot in %s is read as a decimal point, not as a thousands separator"
            notices.warning(message, sheet.label, quote(dotted))

    def read(self, cell: str) -> float:
        """The score in a cell."""
        bare = bare_score(cell)
        number = bare.removesuffix("%").strip()
        if self._dots_unclear and may_be_thousands(number):
            raise ambiguous_thousands(number)
        settled = bare.replace(number, self._marks.settle(number))
        return parse_scaled(settled, -LARGEST_SCORE, LARGEST_SCORE)
