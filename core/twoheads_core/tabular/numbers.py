"""Numbers as people type them. A bad cell raises CellError."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from twoheads_core.tabular.text import quote

_GROUPED = re.compile(r"[-+]?\d{1,3}(?P<group>[,. '\xa0\u202f])\d{3}((?P=group)\d{3})*([.,]\d+)?")
_MAY_BE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}([,.])\d{3}")
_DECIMAL_MARK = re.compile(r"[-+−]?[\d,. '\xa0\u202f]*([,.])\d+([eE][-+]?\d+)?")


class CellError(ValueError):
    """What is wrong with a cell. `category` leaves out its value, so like faults count as one."""

    def __init__(self, shown: str, cause: str, *, category: str = "") -> None:
        super().__init__(f"{shown} {cause}".strip())
        self.category = category or cause


def parse_number(cell: str, least: float = -math.inf, most: float = math.inf) -> float:
    """A lone comma is a decimal comma. Thousands may be grouped where that is unmistakable."""
    try:
        value = float(cell)
    except ValueError:
        value = _respelled(cell)
    if not math.isfinite(value) or "_" in cell:
        raise CellError(quote(cell), "is not a number") if cell else CellError("", "is empty")
    if not least <= value <= most:
        raise CellError(cell[:60], f"is not between {least:,} and {most:,}")
    return value


def _respelled(cell: str) -> float:
    text = cell.replace("−", "-")
    grouped = _GROUPED.fullmatch(text)
    if grouped and (grouped["group"] != "," or grouped[2] or grouped[3]):
        text = text.replace(grouped["group"], "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def parse_whole(cell: str, least: int, most: float) -> int:
    """A cell as a whole number within these limits."""
    value = parse_number(cell, least, most)
    if not value.is_integer():
        raise CellError(cell[:60], "is not a whole number")
    return int(value)


def parse_scaled(cell: str, least: float = -math.inf, most: float = math.inf) -> float:
    """A number, or a percentage as a fraction of one."""
    if not cell.endswith("%"):
        return parse_number(cell, least, most)
    percent = parse_number(cell[:-1].strip(), 100 * least, 100 * most)
    return float(Decimal(repr(percent)).scaleb(-2))  # so that 12.3% is the very float 0.123


def is_number(cell: str) -> bool:
    """Whether a cell can be read as a number."""
    try:
        parse_scaled(cell)
    except CellError:
        return False
    return True


@dataclass(frozen=True)
class DecimalMarks:
    """What some numbers of a file show its marks to mean. That settles 1,234 and 1.234."""

    decimal: frozenset[str]
    thousands: frozenset[str]

    @classmethod
    def of(cls, cells: Iterable[str]) -> "DecimalMarks":
        """The marks that these cells show beyond doubt."""
        decimal = set()
        thousands = set()
        for cell in cells:
            last = _DECIMAL_MARK.fullmatch(cell)
            if not last or may_be_thousands(cell):
                continue
            if cell.count(last[1]) == 1:
                decimal.add(last[1])
            grouped = _GROUPED.fullmatch(cell)
            if grouped and (grouped[2] or grouped[3]):  # 1.234.567 or 1.234,5, but not 0.125
                thousands.add(grouped["group"])
        return cls(frozenset(decimal), frozenset(thousands))

    def settle(self, cell: str) -> str:
        """The cell, less a mark that separates thousands. CellError where that is left open."""
        found = _MAY_BE_THOUSANDS.fullmatch(cell)
        if not found:
            return cell
        mark = found[1]
        if mark in self.decimal:
            if mark in self.thousands:
                raise ambiguous_thousands(cell)
            return cell
        if mark in self.thousands or (mark == "." and "," in self.decimal):
            return cell.replace(mark, "")
        if mark == ",":
            raise ambiguous_thousands(cell)
        return cell


def may_be_thousands(cell: str) -> bool:
    """Whether this is like 1,234: over a thousand to some, and barely over one to others."""
    return _MAY_BE_THOUSANDS.fullmatch(cell) is not None


def ambiguous_thousands(cell: str) -> CellError:
    """The error for a cell such as 1,234, which can be read in two ways."""
    whole = re.sub("[,.]", "", cell)
    advice = f"could be {whole} or {cell.replace(',', '.')}; write it with no thousands separator"
    return CellError(quote(cell), advice, category="may have a thousands separator")
