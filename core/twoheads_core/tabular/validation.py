"""Structured files are checked by pydantic; this words its findings for people."""

import datetime as dt
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    ValidationError,
    model_validator,
)

from twoheads_core.errors import InputError, suggest

KeyPath = tuple[int | str, ...]


def _text(value: object) -> object:
    """A number, a time or a path as text.

    TOML has times of its own, and a Python caller has paths.
    """
    if isinstance(value, bool):
        return value
    return str(value) if isinstance(value, dt.time | dt.datetime | Path | int | float) else value


def _name(value: object) -> str:
    if not isinstance(value, str) or not value.strip() or "\0" in value:
        raise ValueError("should be text that is not blank and holds no NUL")
    return value


Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[str, PlainValidator(_name)]


class Strict(BaseModel):
    """A model that coerces no value, and refuses an unknown key by suggesting the nearest."""

    model_config = ConfigDict(strict=True, frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _no_unknown_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        unknown = [key for key in data if key not in known] if isinstance(data, dict) else []
        if unknown:
            raise UnknownKeysError({key: suggest(str(key), known) for key in unknown})
        return data


class UnknownKeysError(ValueError):
    """Says which keys a table should not have, with a hint for each."""

    def __init__(self, hints: dict[str, str]) -> None:
        super().__init__(hints)
        self.hints = hints


class TableError(InputError):
    """The faults in a table of keys and values. `causes` has each beside the path of its key."""

    causes: tuple[tuple[KeyPath, str], ...] = ()


def validate(model: type[Strict], data: object, origin: str) -> Strict:
    """The data as the model. Raises TableError with every fault, after the name of their origin."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        causes = tuple(describe(error))
    refusal = TableError(f"{origin}: " + "; ".join(cause for _, cause in causes))
    refusal.causes = causes
    raise refusal


def describe(error: ValidationError) -> Iterator[tuple[KeyPath, str]]:
    """Where each fault is, and a sentence that names that place."""
    for fault in error.errors():
        keys = fault["loc"]
        cause = fault.get("ctx", {}).get("error")
        path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in keys)[1:]
        prefix = f"{path}: " if path else ""
        if isinstance(cause, UnknownKeysError):
            for key, hint in cause.hints.items():
                yield (*keys, key), f"{prefix}unknown key {key!r}; {hint}"
        elif fault["type"] == "missing":
            yield keys, f"{path} is missing"
        elif fault["type"] == "model_type":
            yield keys, f"{prefix}should be a table of keys and values"
        else:
            message = str(cause or fault["msg"].removeprefix("Input "))
            yield keys, f"{prefix}{message}, not {fault['input']!r:.60}"
