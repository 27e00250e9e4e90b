"""CATS auctions and set-packing files. Each bid or column becomes a driver with one bid."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from twoheads_core.ridesharing.bids import MAX_MONEY, Bids, to_millionths
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.tabular.numbers import parse_number, parse_whole
from twoheads_core.tabular.text import Faults, TextFile, quote

MAX_COUNT = 5_000_000
_MOST_DIGITS = len(str(MAX_COUNT))
MAX_UNUSED_GOODS = 100_000
"""Each good becomes a passenger, so a count in a header must not be free to fill the memory."""


def is_cats(text: str) -> bool:
    """Whether a text looks like an auction from CATS."""
    return re.search(r"(?im)^[ \t]*goods[ \t]+\d+[ \t]*$", text) is not None


def is_set_packing(text: str) -> bool:
    """Whether a text begins like a set-packing instance: with numbers alone."""
    return re.fullmatch(r"\s*\d+\s+\d+\s[-+.\d\s]*", text[:200]) is not None


def read_cats(file: TextFile) -> RidesharingCase:
    """Read an auction from CATS as a case, with a passenger for each good."""
    faults = Faults(file.path)
    counts = {"dummy": 0}
    bids: dict[str, tuple[set[int], int]] = {}
    for line, content in enumerate(file.lines(), 1):
        try:
            match content.partition("%")[0].replace("#", " # ").lower().split():
                case []:
                    pass
                case [("goods" | "bids" | "dummy") as key, count]:
                    counts[key] = _count(count, key, faults, line)
                case [name, price, *goods, "#"] if name not in bids:
                    last = counts.get("goods", 0) + counts["dummy"] - 1
                    bids[name] = {parse_whole(good, 0, last) for good in goods}, _money(price)
                case [name, _, *_, "#"]:
                    raise ValueError(f"bid {quote(name)} is listed twice")
                case _:
                    raise ValueError("a bid reads: id, price, goods, then #")
        except ValueError as error:
            faults.add(line, str(error))
    faults.check()
    if counts.get("bids") != len(bids):
        raise faults.fatal(None, f"declares {counts.get('bids', 'no')} bids, but lists {len(bids)}")
    declared = counts.get("goods", 0) + counts["dummy"]
    used = len(set[int]().union(*(goods for goods, _ in bids.values())))
    if declared - used > MAX_UNUSED_GOODS:
        raise faults.fatal(
            None,
            f"declares {declared:,} goods, but its bids name {used:,}; "
            f"the limit is {MAX_UNUSED_GOODS:,} goods that no bid names",
        )
    return _case(file.path, bids, range(declared), list(bids.values()))


def _count(word: str, what: str, faults: Faults, line: int) -> int:
    if word.isdecimal() and float(word) > MAX_COUNT:
        raise faults.fatal(line, f"{quote(word)} is more than the limit of {MAX_COUNT:,} {what}")
    return parse_whole(word, 0, MAX_COUNT)


def read_set_packing(file: TextFile) -> RidesharingCase:
    """Read a set-packing instance as a case, with a bid for each column."""
    words = _Words(file)
    try:
        rows = _count(words.next(), "rows", Faults(file.path), words.line)
        columns = _count(words.next(), "columns", Faults(file.path), words.line)
        weights = [_money(words.next()) for _ in range(columns)]
        members: list[set[int]] = [set() for _ in weights]
        empty_rows = 0
        for row in range(rows):
            size = words.whole(0, columns)
            if not size:
                empty_rows += 1
            if empty_rows > MAX_UNUSED_GOODS:
                raise ValueError(f"more than the limit of {MAX_UNUSED_GOODS:,} rows with no column")
            for column in words.wholes(size, 1, columns):
                members[column - 1].add(row)
        words.finish()
    except ValueError as error:
        cause = f"{error} (read as a set-packing file)"
        raise Faults(file.path).fatal(words.line, cause) from None
    bids = list(zip(members, weights, strict=True))
    return _case(file.path, range(1, columns + 1), range(1, rows + 1), bids)


class _Words:
    def __init__(self, file: TextFile) -> None:
        self.line = 1
        self._lines = enumerate(file.lines(), 1)
        self._words: list[str] = []
        self._taken = 0

    def next(self) -> str:
        if not self._has_more():
            raise ValueError("the file ends early")
        self._taken += 1
        return self._words[self._taken - 1]

    def whole(self, least: int, most: int) -> int:
        return parse_whole(self.next(), least, most)

    def wholes(self, count: int, least: int, most: int) -> list[int]:
        """Plain digits on one line are read together, which is several times as quick."""
        if count and self._has_more():
            words = self._words[self._taken : self._taken + count]
            is_plain = "".join(words).isdecimal() and max(map(len, words)) <= _MOST_DIGITS
            numbers = list(map(int, words)) if is_plain else []
            if len(numbers) == count and least <= min(numbers) and max(numbers) <= most:
                self._taken += count
                return numbers
        return [self.whole(least, most) for _ in range(count)]

    def finish(self) -> None:
        if self._has_more():
            raise ValueError(f"{quote(self.next())} follows the last row")

    def _has_more(self) -> bool:
        """Moves on to the next line that has words, if this one has no more."""
        if self._taken < len(self._words):
            return True
        for line, content in self._lines:
            if words := content.split():
                self.line = line
                self._words = words
                self._taken = 0
                return True
        return False


def _money(word: str) -> int:
    return to_millionths(parse_number(word, -MAX_MONEY, MAX_MONEY))


def _case(
    path: Path, drivers: Iterable[object], passengers: range, bids: Sequence[tuple[set[int], int]]
) -> RidesharingCase:
    return RidesharingCase(
        path.stem,
        tuple(map(str, drivers)),
        tuple(map(str, passengers)),
        np.zeros(len(passengers), np.int64),
        np.ones(len(passengers), np.int32),
        Bids.of(len(passengers), [[bid] for bid in bids]),
    )
