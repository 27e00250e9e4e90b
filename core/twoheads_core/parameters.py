"""The parameters of algorithms and cases: their types, their ranges and how they are written."""

import inspect
import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from twoheads_core.errors import InputError, check_choice
from twoheads_core.ranges import check_number

Value = bool | int | float | str

_TYPE_NAMES = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


@dataclass(frozen=True)
class Parameter:
    """What an algorithm or a benchmark accepts for one of its parameters."""

    type: type[Value]
    default: Any = None
    """Its usual value. None where it has no value until it is given one."""
    range: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    implied: bool = False
    """Left out of specs at its default. A parameter added to a released algorithm must be, so
    that the runs already stored keep their identity."""

    def read(self, name: str, text: str) -> Value:
        """The checked value that this text stands for."""
        value = self._parse(text)
        if value is None:
            raise InputError(f"{name} must be {_TYPE_NAMES[self.type]}, not {text!r}")
        if self.range:
            check_number(name, value, *self.range)
        if self.choices:
            check_choice(name, value, self.choices)
        return value

    def _parse(self, text: str) -> Value | None:
        if self.type is bool:
            return {"true": True, "false": False}.get(text.lower())
        if self.type is str:
            return text if _can_stand_in_spec(text) else None
        try:
            if self.type is int:
                return _whole_number(text)
            number = float(text) + 0.0  # -0.0 becomes 0.0
        except ValueError:
            return None
        if math.isnan(number) and not self.is_default(number):
            return None
        return number

    def is_default(self, value: Value) -> bool:
        """Whether a value is its default, as a spec would write them."""
        return self.default is not None and write_value(value) == write_value(self.default)


def _can_stand_in_spec(text: str) -> bool:
    """Whether it is one line that some kind of quotation mark can enclose."""
    return text.isprintable() and not ('"' in text and "'" in text)


def _whole_number(text: str) -> int:
    """The number that a text such as 100000 or 1e5 stands for; else a ValueError."""
    with suppress(ValueError):
        return int(text)
    if not float(text).is_integer() or abs(float(text)) > 2**53:  # a larger one may be rounded
        raise ValueError(text)
    return int(float(text))


def write_value(value: Value) -> str:
    """The text that `Parameter.read` takes for this value."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(value)


def for_json(value: Value) -> Value:
    """The value as JSON can hold it. Infinity and NaN, which PostgreSQL refuses, become text."""
    if isinstance(value, float) and not math.isfinite(value):
        return write_value(value)
    return value


def takes_path(argument: inspect.Parameter) -> bool:
    """Whether an argument of a user's function is a `Path`, by its default or its annotation."""
    annotation = argument.annotation
    return isinstance(argument.default, PurePath) or annotation in (Path, "Path", "pathlib.Path")


def parameters_of(owner: str, arguments: Iterable[inspect.Parameter]) -> dict[str, Parameter]:
    """The arguments of a user's function. Their defaults give their types."""
    parameters = {}
    for argument in arguments:
        default = argument.default
        if isinstance(default, int) and argument.annotation in (float, "float"):
            default = float(default)
        if not isinstance(default, Value) or not _can_stand_in_spec(str(default)):
            raise InputError(
                f"{owner}: the parameter {argument.name} needs a default "
                "that is a number, a bool or a line of text"
            )
        plain_type = next(each for each in _TYPE_NAMES if isinstance(default, each))
        parameters[argument.name] = Parameter(plain_type, default)
    return parameters
