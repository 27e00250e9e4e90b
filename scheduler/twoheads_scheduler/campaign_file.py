"""A campaign as the user wrote it, checked for shape, with the means to point at its lines."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from numbers import Integral
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, PlainValidator, ValidationError

from twoheads_core.algorithms.family import MAX_SEED
from twoheads_core.case_entries import CaseEntry, as_entry
from twoheads_core.tabular.text import Faults, read_text
from twoheads_core.tabular.validation import KeyPath, Name, Strict, Text, describe

_WORD = re.compile(r"""(#.*|"(?:\\.|[^"\n])*"|'[^'\n]*'|[\w-]+)(\s*=|\]\]|\.)?""")
"""A comment, a string or a bare word, and what makes it a key."""
_DEEP_KEY = re.compile(
    r"""(?:^|[\[{,])(?:[ \t]*+(?:[\w-]++|"(?:\\.|[^"\\\n])*+"|'[^'\n]*+')[ \t]*+\.){64}""",
    re.MULTILINE,
)
_LONG_NUMBER = re.compile(r"(?:^|[=\[,])[ \t]*+[-+]?\d[\w]{1000}", re.MULTILINE)
_MOST_FAULTS_LOCATED = 20
"""Finding a fault's line takes a pass over the file."""


def _seeds(value: Any) -> range | list[int]:
    def is_seed(seed: Any) -> bool:
        return (
            isinstance(seed, Integral) and not isinstance(seed, bool) and 0 <= int(seed) <= MAX_SEED
        )

    if is_seed(value) and value:
        return range(1, int(value) + 1)
    listed = list(value) if isinstance(value, list | tuple | range | np.ndarray) else []
    if not listed or not all(map(is_seed, listed)):
        raise ValueError("should be a count of 1 or more, or a list of whole numbers from 0")
    return sorted(set(map(int, listed)))


class Entries(Strict):
    """The keys that every campaign has. Any other key is a parameter of its algorithms."""

    name: Name
    cases: list[Annotated[CaseEntry, BeforeValidator(as_entry)]] = Field(min_length=1)
    algorithms: list[str] = Field(min_length=1)
    seeds: Annotated[range | list[int], PlainValidator(_seeds)] = range(1, 31)
    plugins: list[Text] = Field(default_factory=list)
    task_seconds: float = Field(0.5, ge=0, le=3_600)
    optimum_seconds: float = Field(60.0, ge=0.001, le=10**7)
    run_seconds: float | None = Field(None, ge=0.001, le=10**9)
    control: str | None = None
    margin: float | None = Field(None, ge=0, le=100)
    names: dict[str, Name] = Field(default_factory=dict)


@dataclass(frozen=True)
class CampaignFile:
    """A campaign's keys, and where they were written."""

    entries: Entries
    defaults: dict[str, Any]
    """The other keys, unchecked: only its algorithms can say which parameters there are."""
    folder: Path
    """The folder to which the campaign's paths are relative."""
    origin: str
    text: str

    def line_of(self, key: str, value: str = "") -> int | None:
        """The line of a key, or of one of its values. None for a campaign that has no file."""
        return _line_of(self.text, (key,), value)

    def line_of_option(self, entry: int, key: str) -> int | None:
        """The line of a key in the entry of `cases` that has this index."""
        so_far = self.entries.cases[: entry + 1]
        times = sum(key in (each.model_extra or ()) for each in so_far)
        return _line_of(self.text, ("cases", *[key] * times))


def read_campaign(campaign: str | os.PathLike[str] | Mapping[str, Any]) -> CampaignFile:
    """A campaign from its TOML file, or from a mapping with the same keys."""
    if isinstance(campaign, Mapping):
        return _checked(dict(campaign), Path(), "campaign", "")
    path = Path(campaign)
    text = read_text(path)
    return _checked({"name": path.stem, **_parse(path, text)}, path.parent, str(path), text)


def _parse(path: Path, text: str) -> dict[str, Any]:
    faults = Faults(path)
    if deep := _DEEP_KEY.search(text):  # tomllib's memory grows with the square of a key's parts
        raise faults.fatal(_line_at(text, deep.end()), "a key is nested too deeply")
    if long := _LONG_NUMBER.search(text):  # Python refuses to read it, or even to print it
        raise faults.fatal(_line_at(text, long.end()), "a number has too many digits")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(path, text, str(error)) from None
    except RecursionError:
        raise faults.fatal(None, "its lists or tables are nested too deeply") from None


def _syntax_error(path: Path, text: str, message: str) -> Exception:
    at = re.search(r" \(at line (\d+), column \d+\)| \(at end of document\)", message)
    lines = text.rstrip("\n").split("\n")
    line = min(int(at[1]), len(lines)) if at and at[1] else len(lines)
    hint = ""
    if "\\" in lines[line - 1]:
        hint = "; write paths with / or in 'single quotes'"
    elif re.search("[\u201c\u201d\u2018\u2019]", lines[line - 1]):
        hint = "; use straight quotation marks"
    elif message.startswith("Invalid value"):
        hint = "; put text in quotation marks"
    cause = message[: at.start()] if at else message
    return Faults(path).fatal(line, f"not valid TOML: {cause}{hint}")


def _checked(data: dict[str, Any], folder: Path, origin: str, text: str) -> CampaignFile:
    missing = {"cases", "algorithms"} - data.keys()
    others = [key for key in data if key not in Entries.model_fields]
    # One that resembles a missing key stays, to be reported as its misspelling.
    defaults = {
        str(key): data.pop(key) for key in others if not get_close_matches(str(key), missing)
    }
    try:
        return CampaignFile(Entries.model_validate(data), defaults, folder, origin, text)
    except ValidationError as error:
        faults = Faults(origin)
        for keys, cause in islice(describe(error), _MOST_FAULTS_LOCATED):
            faults.add(_line_of(text, keys), cause)
        raise faults.error() from None


def _line_of(text: str, keys: KeyPath, value: str = "") -> int | None:
    """The number of the line on which a key, or one of its values, is written.

    tomllib keeps no positions, so look for each key in turn, and then for the value.
    """
    wanted = [(key, True) for key in keys if isinstance(key, str)]
    if value:
        wanted.append((value, False))
    found = None
    after = 0
    for name, is_key in wanted:
        for word in _WORD.finditer(text, after):
            if word[1].strip("\"'") == name and bool(word[2]) == is_key:
                found, after = word.span()
                break
    return None if found is None else _line_at(text, found)


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
