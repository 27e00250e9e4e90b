"""The syntax that algorithms and cases share: name(word, key=value), and sweeps within it.

A sweep is `0.1|0.5` for each of those values, or `1..24` for each whole number in that range.
Text that holds a space, a comma or a bracket goes within quotation marks.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from twoheads_core.errors import InputError, suggest
from twoheads_core.parameters import Parameter, Value, write_value

MAX_SWEEP = 10_000
"""The most algorithms or cases that one spec may stand for."""

_SPEC = re.compile(r"\s*(\w+)\s*(?:\(([^()]*)\))?\s*")
_WORD = re.compile(r"[^\s,()=*]+")
_QUOTED = re.compile(r"""(?:^|(?<=[=|]))\s*("[^"]*"|'[^']*')(?=\s*(?:[|,)]|$))""")
"""A whole value within quotation marks. Those within a word, as in o'clock, are part of it."""
_RANGE = re.compile(r"([-+]?\d{1,19})\s*\.\.\s*([-+]?\d{1,19})")


class Spec(NamedTuple):
    """The parts of a text such as de(1,3,cr=0.9)."""

    name: str
    words: list[str]
    arguments: dict[str, str]
    """Each value as it is written."""


def split_spec(text: str) -> Spec | None:
    """The parts of a spec, or None where the text has another shape."""
    found = _SPEC.fullmatch(_hide_quoted(text))
    if not found:
        return None
    spec = Spec(found[1], [], {})
    inside = text[slice(*found.span(2))].strip()
    for item in _split(inside, ",") if inside else ():
        key, equals, value = (part.strip() for part in item.partition("="))
        if not equals:
            spec.words.append(key)
        elif key in spec.arguments:
            raise InputError(f"{key} is set twice")
        else:
            spec.arguments[key] = value
    return spec


def _hide_quoted(text: str) -> str:
    """The text with a letter in place of each character of its quoted values."""
    return _QUOTED.sub(lambda quoted: "x" * len(quoted[0]), text)


def _split(text: str, separator: str) -> list[str]:
    """Split a text at a separator, but not within a quoted value."""
    parts = []
    start = 0
    for hidden in _hide_quoted(text).split(separator):
        parts.append(text[start : start + len(hidden)])
        start += len(hidden) + 1
    return parts


def _quote(text: str) -> str:
    if _WORD.fullmatch(text) and not text.startswith(("'", '"')):
        return text
    return f"'{text}'" if '"' in text else f'"{text}"'


def _unquote(key: str, text: str) -> str:
    if not text:
        raise InputError(f"{key} has no value")
    return text[1:-1] if _QUOTED.fullmatch(text) else text


def write_spec(name: str, words: Iterable[object], arguments: Mapping[str, Value]) -> str:
    """The text that `split_spec` takes apart."""
    items = [str(word) for word in words]
    items += [f"{key}={_quote(write_value(value))}" for key, value in arguments.items()]
    return f"{name}({','.join(items)})" if items else name


def read_arguments(
    spec: Spec, parameters: Mapping[str, Parameter], *, sweeping: bool
) -> dict[str, list[Value]]:
    """The values of each parameter that the spec sets."""
    values = {}
    for key, text in spec.arguments.items():
        if key not in parameters:
            raise InputError(f"{spec.name} has no parameter {key!r}; {suggest(key, parameters)}")
        parameter = parameters[key]
        if parameter.type is not str:
            texts = sweep(text)
        elif sweeping or parameter.choices:
            texts = [_unquote(key, word.strip()) for word in _split(text, "|")]
        else:
            texts = [_unquote(key, text)]  # a stored spec may hold a word with a bar in it
        values[key] = [parameter.read(key, each) for each in texts]
    return values


def sweep(text: str) -> list[str]:
    """Each number that a text such as `1..3|7` stands for."""
    texts: list[str] = []
    for part in text.split("|"):
        ends = _RANGE.fullmatch(part.strip())
        if ends:
            first, last = map(int, ends.groups())
            if first > last:
                raise InputError(f"the range {ends[0]} is empty; write {last}..{first}")
            check_sweep_size(len(texts) + last - first + 1)
            texts += map(str, range(first, last + 1))
        elif ".." in part:
            raise InputError(f"a range takes two whole numbers, not {part!r}; list others as a|b")
        else:
            texts.append(part.strip())
    return texts


def combine(values: Mapping[str, Sequence[Value]]) -> list[dict[str, Value]]:
    """Every way to give each parameter one of its values. The last varies fastest."""
    distinct = [dict.fromkeys(each) for each in values.values()]
    check_sweep_size(math.prod(map(len, distinct)))
    return [dict(zip(values, chosen, strict=True)) for chosen in product(*distinct)]


def check_sweep_size(size: int) -> None:
    """Raise InputError if a sweep has too many members."""
    if size > MAX_SWEEP:
        raise InputError(f"the sweep has {size:,} members, and the limit is {MAX_SWEEP:,}")
