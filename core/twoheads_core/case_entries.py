"""An entry of a campaign's `cases`, and the cases that it stands for, of whatever kind."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict, InstanceOf

from twoheads_core.catalogue import FILE_KINDS, kind_of_file
from twoheads_core.errors import InputError
from twoheads_core.problems.case import Case, Kind
from twoheads_core.problems.case_specs import benchmark_cases
from twoheads_core.problems.objective import Objective, is_benchmark
from twoheads_core.tabular.validation import Name, Text


class CaseEntry(BaseModel):
    """One item of `cases`. Any further keys are options, which only its kind can check."""

    model_config = ConfigDict(strict=True, frozen=True, extra="allow", defer_build=True)

    file: Text
    name: Name | None = None
    loaded: InstanceOf[Case] | None = None
    """The case itself, where a Python caller gave one."""


class FoundCase(NamedTuple):
    """A case that is not loaded yet, so that a grid can be counted before the work is spent."""

    name: str
    loader: Callable[[], Case]

    def load(self) -> Case:
        """The case, under its name in the campaign."""
        case = self.loader().renamed(self.name)
        if file_kind := FILE_KINDS.get(case.kind.name):
            file_kind.check_for_campaign(case)
        return case


def as_entry(value: object) -> object:
    """A name, a path or a loaded case as the table that it is short for."""
    if isinstance(value, Objective) or is_benchmark(value):
        raise ValueError(
            "workers make their own objectives, so put the benchmark's file in plugins "
            'and write the case as text, as in "knapsack(items=200)"'
        )
    if isinstance(value, Case):
        return {"file": value.name, "loaded": value}
    return {"file": value} if isinstance(value, str | Path) else value


def find_cases(entry: CaseEntry, folder: Path, kinds: Mapping[str, Kind]) -> list[FoundCase]:
    """The cases of one entry. Its paths are relative to the folder."""
    if loaded := entry.loaded:
        return [FoundCase(loaded.name, lambda: loaded)]
    options = entry.model_extra or {}
    named = benchmark_cases(entry.file, kinds, folder)
    if named and options:
        raise InputError(f"{entry.file}: {', '.join(options)} cannot be set for a benchmark")
    if not named:
        file_kind = kind_of_file(entry.file)
        named = file_kind.find(entry.file, file_kind.check_options(entry.file, options), folder)
    found = [FoundCase(*each) for each in named]
    if not entry.name:
        return found
    if len(found) == 1:
        return [found[0]._replace(name=entry.name)]
    return [case._replace(name=f"{entry.name}/{case.name}") for case in found]
