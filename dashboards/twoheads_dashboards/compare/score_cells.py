"""Scores as papers and spreadsheets print them."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from twoheads_core.notices import notices
from twoheads_core.tabular.numbers import (
    CellError,
    DecimalMarks,
    is_number,
    may_be_thousands,
    parse_scaled,
)
from twoheads_core.tabular.sheet import Sheet
from twoheads_core.tabular.text import quote

LARGEST_SCORE = 1e300
_LONGEST_CELL = 200
_DASHES = str.maketrans(dict.fromkeys("−–—\u2010\u2011\u2012\ufe63\uff0d", "-") | {"\u2009": " "})
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_EXPONENT = re.compile(r"(?<=[\d.])\s*[eE]\^?\s*([-+]?)\s*(?=\d)")
_POWER = re.compile(
    r"(?:(?<=[\d.])\s*[×xX*·⋅∙]\s*|^(?P<sign>-?))10\s*"
    r"(?:(?:\^|\*\*)\s*[{(]?\s*(?P<raised>[-+]?\s*\d+)(?:\s*[})])?|(?P<small>[⁻⁺]?[⁰¹²³⁴-⁹]+))"
)
_FLAT_POWER = re.compile(r"(?<=[\d.])\s*[×x·⋅∙]\s*10\s*([-+]?\s*\d{1,3})(?![\d.])")
"""A PDF loses the raising: 2.27 × 10−3, and 2.27 × 103 for 2,270."""
_SPREAD = re.compile(r"±|\+/?-|\\pm|[(\[]|_\{|\^|\n")
_PAIR = re.compile(r"(-?\d*\.\d+(?:e[-+]?\d+)?) ?/ ?-?\d*\.\d+(?:e[-+]?\d+)? ?", re.IGNORECASE)
TEST_MARKS = "+≈~\u223c=≃†‡§•◦○●∘↑↓▲▼△▽⊕⊖⊙"
"""The marks of a test's result. A minus sign after the number may be one too."""
_MARKS = f"{TEST_MARKS.lstrip('+')}*\u2217★⋆✓$ \xa0"
_SMALL_MARKS = "⁺⁻ᵃᵇᶜᵈ"
_BOUND = re.compile(r"(?:(?P<below>[<≤⩽≪])|[>≥⩾≫])=?\s*")
_INFINITY = re.compile(r"(?i)(?:∞|inf(?:inity)?)$")


class ThousandsError(CellError):
    """A score such as 1,234, in a table that does not show what the mark means."""


@lru_cache(maxsize=65_536)
def bare_score(cell: str) -> str:
    """The mean alone, of `12.5 ± 0.3`, `12.5 (0.3)`, `**12.5**` or `1.25 × 10^1`.

    Of `<12.5` it is the bound, and of `inf` the largest score.
    """
    if is_number(cell) or len(cell) > _LONGEST_CELL:
        return cell
    text = cell.translate(_DASHES).lstrip(_MARKS)
    if bound := _BOUND.match(text):
        text = text[bound.end() :]
    text = _with_plain_exponents(text)
    mean, *rest = _SPREAD.split(text, maxsplit=1)
    # In (1.2 ± 0.3)e-5 or 1.2(3)e-5, the exponent is the mean's too.
    if shared := re.fullmatch(r"\(?([-\d.]+)\s*[±(]\s*[\d.]+\)\s*(?:[eE]|[×x]\s*10\^?)(.+)", text):
        mean = f"{shared[1]}e{shared[2].translate(_SUPERSCRIPTS).strip('{}')}"
    elif rest and re.match(r"[-+]?\d", rest[0].lstrip("{")) and text[len(mean)] == "^":
        return cell  # a power, such as 2^10
    if pair := _PAIR.fullmatch(mean):
        mean = pair[1]
    mean = re.sub(r"(?<=\d) [a-d]{1,3} ?$", "", mean)  # letters that group the means
    bare = mean.rstrip(f"+-{_MARKS}{_SMALL_MARKS}")
    bare = re.sub(r"^([-+])\s+", r"\1", bare)
    bare = _INFINITY.sub(f"{LARGEST_SCORE:g}", bare) if _INFINITY.match(bare.lstrip("+-")) else bare
    return bare if is_number(bare) else cell


def open_side(cell: str) -> int:
    """-1 if the score lies below a cell's number, as in `<1e-8`; 1 if above it; or else 0."""
    bound = _BOUND.match(cell.lstrip(_MARKS))
    return 0 if not bound else -1 if bound["below"] else 1


def _with_plain_exponents(text: str) -> str:
    def exponent(power: re.Match[str]) -> str:
        digits = (power["raised"] or power["small"]).translate(_SUPERSCRIPTS).replace(" ", "")
        return f"e{digits}" if power["sign"] is None else f"{power['sign']}1e{digits}"

    text = _POWER.sub(exponent, text)
    text = _FLAT_POWER.sub(r"e\1", text)
    return _EXPONENT.sub(r"e\1", text)


@lru_cache(maxsize=65_536)
def is_score(cell: str) -> bool:
    """Whether a cell holds a number, perhaps with a mark or a spread beside it."""
    return is_number(cell) or is_number(bare_score(cell))


def is_spread(cell: str) -> bool:
    """Whether a cell holds a deviation alone, as `(0.3)` and `± 0.3` do."""
    return cell.startswith(("(", "[", "±")) and is_score(re.sub(r"[)\]]", " ", cell).lstrip("([± "))


def rough_value(cell: str) -> float | None:
    """A cell's number, whatever the table's decimal mark: good only for telling what it is like."""
    return parse_scaled(bare_score(cell)) if is_score(cell) else None


def rounding_of(cell: str) -> float:
    """How far a score may be from the number that was rounded to give it."""
    digits = re.search(r"[.,](\d+)(?:[eE]([-+]?\d{1,2}))?(%?)$", bare_score(cell))
    if not digits:
        return 0.5
    decimals = len(digits[1]) - int(digits[2] or 0) + (2 if digits[3] else 0)
    return 0.5 * 10.0**-decimals


class ScoreReader:
    """Reads each score by what the whole table shows of its decimal mark and its minus signs."""

    def __init__(
        self, columns: Mapping[str, Sequence[str]], sheet: Sheet, decimal: str | None
    ) -> None:
        """Look through each algorithm's cells. `decimal` is "point" or "comma" if it is known."""
        cells = [cell for column in columns.values() for cell in column]
        numbers = [bare_score(cell).removesuffix("%").strip() for cell in cells]
        self._minus_may_trail = _reads_trailing_minus_as_sign(columns, sheet)
        if pair := next(filter(_PAIR.fullmatch, cells), None):
            message = "%s: of two numbers, as in %s, the first is read"
            notices.warning(message, sheet.label, quote(pair))
        self._dots_unclear = False
        if decimal:
            mark, other = (".", ",") if decimal == "point" else (",", ".")
            self._marks = DecimalMarks(frozenset(mark), frozenset(other))
            return
        self._marks = DecimalMarks.of(numbers)
        # Whoever separates cells by semicolons mostly writes decimal commas. If every number is
        # then like 991 or 1.984, the dots may well separate thousands.
        wholes = [number for number in numbers if number.isdecimal()]
        longest = max(map(len, wholes), default=0)
        is_open = not self._marks.decimal and not self._marks.thousands
        self._dots_unclear = is_open and sheet.delimiter == ";" and 0 < longest <= 3
        dotted = next((n for n in numbers if "." in n and may_be_thousands(n)), None)
        if is_open and dotted and longest == 3 and not self._dots_unclear:
            notices.warning(
                "%s: the dot in %s is read as a decimal point. If it is a thousands separator, "
                "add --decimal comma",
                sheet.label,
                quote(dotted),
            )

    def read(self, cell: str) -> float:
        """The score in a cell."""
        bare = bare_score(cell)
        number = bare.removesuffix("%").strip()
        settled = bare.replace(number, self._settle(number))
        score = parse_scaled(settled, -LARGEST_SCORE, LARGEST_SCORE)
        return -score if self._minus_may_trail and _ends_in_minus(cell) else score

    def _settle(self, number: str) -> str:
        if not may_be_thousands(number):
            return number
        if not self._dots_unclear:
            try:
                return self._marks.settle(number)
            except CellError:
                pass
        whole = re.sub("[,.]", "", number)
        raise ThousandsError(quote(number), f"could be {whole} or {number.replace(',', '.')}")


def _ends_in_minus(cell: str) -> bool:
    return cell[-1:].translate(_DASHES) == "-" and is_number(cell[:-1].strip())


def _reads_trailing_minus_as_sign(columns: Mapping[str, Sequence[str]], sheet: Sheet) -> bool:
    """Whether 3.20- is negative, as accountants write it, rather than marked by a test.

    A test leaves one algorithm unmarked, and mostly has other marks too.
    """
    cells = [cell for column in columns.values() for cell in column]
    example = next(filter(_ends_in_minus, cells), None)
    if example is None:
        return False
    has_marks = any(cell.endswith(tuple(TEST_MARKS)) for cell in cells)
    has_signs = any((rough_value(cell) or 0) < 0 for cell in cells)
    is_everywhere = all(any(map(_ends_in_minus, column)) for column in columns.values())
    is_sign = is_everywhere and not has_marks and not has_signs
    reading = f"a negative number, -{bare_score(example)}, and not as the mark of a test"
    if not is_sign:
        reading = f"{bare_score(example)} with the mark of a test, and not as a negative number"
    notices.warning(
        "%s: the minus trails in %s. It is read as %s", sheet.label, quote(example), reading
    )
    return is_sign
