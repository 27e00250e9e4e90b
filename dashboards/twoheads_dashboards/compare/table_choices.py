"""What a user says of a table of scores, and how a message spells that as flags."""

import shlex
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from twoheads_core.errors import InputError, suggest


class Condition(NamedTuple):
    """One column's part of `--where`: the values to keep, and those to leave out."""

    column: str
    wanted: list[str]
    unwanted: list[str]

    def allows(self, cell: str) -> bool:
        """Whether a row with this cell is kept."""
        if any(same_value(cell, value) for value in self.unwanted):
            return False
        return not self.wanted or any(same_value(cell, value) for value in self.wanted)


@dataclass(frozen=True)
class Choices:
    """The flags of `compare` that say how to read a table."""

    algorithms: Sequence[str] = ()
    """As they were typed, so one item may list several."""
    score: str | None = None
    where: Sequence[Condition] = ()
    transpose: bool = False
    skip_incomplete: bool = False
    decimal: str | None = None
    encoding: str | None = None
    lower_is_better: bool = False

    def rivals(self, known: Collection[str]) -> list[str]:
        """The algorithms that were asked for, spelled as in `known` where they are in it."""
        spellings = {_loosely(name): name for name in known}
        rivals = []
        for text in self.algorithms:
            parts = text.split(",")
            while parts:
                # A name may hold commas, as sansde(1,2) does, so the longest that is known wins.
                starts = [",".join(parts[:end]).strip() for end in range(len(parts), 0, -1)]
                name = next((one for one in starts if _loosely(one) in spellings), starts[-1])
                del parts[: name.count(",") + 1]
                rivals.append(name if name in known else spellings.get(_loosely(name), name))
        return list(dict.fromkeys(filter(None, rivals)))

    def asks_among(self, known: Collection[str]) -> bool:
        """Whether algorithms were asked for, and all of them are among these."""
        return bool(self.algorithms) and all(name in known for name in self.rivals(known))

    def checked_rivals(self, known: Collection[str], table: str) -> list[str]:
        """The algorithms that were asked for. Raises InputError if the table lacks one."""
        rivals = self.rivals(known)
        if not rivals:
            raise InputError("--algorithms names no algorithm")
        for name in rivals:
            if name not in known:
                raise InputError(f"{table}: there is no algorithm {name!r}; {suggest(name, known)}")
        return rivals


def conditions(where: Mapping[str, object] | Iterable[str] | str | None) -> list[Condition]:
    """The conditions in texts such as `dim=30` and `case!=F2`, or in a dict of columns' values."""
    if isinstance(where, Mapping):
        return [Condition(str(name), as_texts(values), []) for name, values in where.items()]
    found: dict[str, Condition] = {}
    for text in as_texts(where):
        left, equals, value = text.partition("=")
        column = left.removesuffix("!").strip()
        if not equals or not column:
            raise InputError(f"--where takes COLUMN=VALUE or COLUMN!=VALUE, not {text!r}")
        condition = found.setdefault(column.casefold(), Condition(column, [], []))
        values = condition.unwanted if left.endswith("!") else condition.wanted
        values.append(value.strip())
    return list(found.values())


def as_texts(values: object) -> list[str]:
    """An argument that may be None, one value or several, as a list of texts."""
    if values is None:
        return []
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [str(values)]
    return [str(value) for value in values]


def same_value(cell: str, value: str) -> bool:
    """Whether two texts differ only in case or spacing, or spell one number, as 1e3 and 1000 do."""
    if _loosely(cell) == _loosely(value):
        return True
    try:
        return float(cell) == float(value)
    except ValueError:
        return False


def _loosely(text: str) -> str:
    return "".join(filter(str.isprintable, text)).replace(" ", "").casefold()


def flag(name: str, value: str) -> str:
    """A flag with its value, quoted so that it can be pasted into a shell."""
    printable = "".join(filter(str.isprintable, " ".join(value.split())))
    return f"--{name} {shlex.quote(printable)}"


def algorithms_flag(names: Iterable[str]) -> str:
    """The flag that makes these the rivals."""
    return flag("algorithms", ",".join(names))
