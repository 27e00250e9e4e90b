"""The two sorts of file that COCO's loggers write: lists of runs, and the runs' own lines."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from twoheads_core.notices import notices
from twoheads_core.published.archives import SourceFile
from twoheads_core.published.published_runs import improvements
from twoheads_core.tabular.text import Faults, quote

_KEY = re.compile(r"""(\w+)\s*=\s*(?:'(.*?)'|"(.*?)"|([^,]*?))\s*(?=,\s*\w+\s*=|,?\s*$)""")
_HEADING = re.compile(r"\b(funcId|function)\s*=")
_ENTRY = re.compile(r"(\d{1,9})(?::(\d{1,18})\|([-+]?\d+(?:\.(\d*))?(?:[eE]([-+]?\d{1,3}))?))?")
_OPTIMUM = re.compile(r"Fopt \(([-+]?\d[\d.]*(?:[eE][-+]?\d+)?)\)")
_COLUMNS = 5
_LONGEST_HEADING = 10_000


@dataclass(frozen=True)
class Entry:
    """One run, as an .info file lists it."""

    instance: int
    evaluations: int | None
    """How many evaluations it made. None for a run that was broken off."""
    error: float
    """The final one, of which only two digits are given."""
    rounding: float
    """How far those digits may be from the truth."""


@dataclass(frozen=True)
class Listing:
    """The runs of one algorithm on one function at one size that an .info file lists together."""

    place: str
    """The file and its line."""
    suite: str
    algorithm: str
    function: int
    size: int
    data_file: Path
    entries: list[Entry]


@dataclass
class LoggedRun:
    """One run's lines in a .dat or .tdat file."""

    first_line: int
    last_line: int
    optimum: float | None
    points: list[tuple[int, float]] = field(default_factory=list)
    """Evaluations made and the least error by then, at each improvement."""
    evaluations: list[int] = field(default_factory=list)
    """The evaluations on every line, improvement or not."""


def read_listings(file: SourceFile) -> Iterator[Listing]:
    """An .info file has groups of three lines: a heading, a comment, and a file with its runs."""
    faults = Faults(file.path)
    heading: tuple[int, str] | None = None
    for line, text in chain(file.lines(), [(0, "funcId =")]):  # as if a last group followed
        if text.startswith("%"):
            continue
        if _HEADING.search(text):
            if heading:
                faults.add(heading[0], "no line of runs follows it; is the file cut short?")
            heading = line, text
        elif heading:
            if listing := _listing(file.path, heading, line, text, faults):
                yield listing
            heading = None
        else:
            notices.warning("%s, line %d: left out, since no heading precedes it", file.path, line)
    faults.check()


def _listing(
    path: Path, heading: tuple[int, str], line: int, text: str, faults: Faults
) -> Listing | None:
    found = _KEY.finditer(heading[1][:_LONGEST_HEADING])
    keys = {each[1].lower(): each[2] or each[3] or each[4] or "" for each in found}
    function = keys.get("funcid", keys.get("function", ""))
    size = keys.get("dim", "")
    if not all(re.fullmatch(r"\d{1,6}", number) for number in (function, size)):
        faults.add(heading[0], "a heading needs whole numbers for funcId and DIM")
        return None
    name, *items = (item.strip() for item in text.rstrip(",").split(","))
    entries = []
    for item in items:
        if entry := _ENTRY.fullmatch(item):
            entries.append(_entry(entry))
        else:
            faults.add(line, f"{quote(item)} is not like 1:500|5.3e+00; is the file cut short?")
    return Listing(
        place=f"{path}, line {line}",
        # The oldest loggers name no suite, and number the noisy functions from 101.
        suite=keys.get("suite") or ("bbob-noisy" if int(function) > 100 else "bbob"),
        algorithm=keys.get("algid", keys.get("algorithm", "")).strip(),
        function=int(function),
        size=int(size),
        data_file=path.parent / name.replace("\\", "/"),
        entries=entries,
    )


def _entry(found: re.Match[str]) -> Entry:
    instance, evaluations, error, decimals, exponent = found.groups()
    if evaluations is None:
        return Entry(int(instance), None, math.nan, 0)
    rounding = float(f"0.5e{int(exponent or 0) - len(decimals or '')}")
    return Entry(int(instance), int(evaluations), float(error), rounding)


def read_logged_runs(file: SourceFile) -> list[LoggedRun]:
    """A `%` line starts a run. Then column 1 has the evaluations, and column 3 the least error."""
    faults = Faults(file.path)
    runs: list[LoggedRun] = []
    for line, text in file.lines():
        if text.startswith("%"):
            if "restart" not in text:
                optimum = _OPTIMUM.search(text)
                runs.append(LoggedRun(line, line, _number(optimum[1]) if optimum else None))
        elif not runs:
            raise faults.fatal(line, "numbers come before the % line that starts a run")
        elif cause := _add_line(runs[-1], text):
            faults.add(line, cause)
        else:
            runs[-1].last_line = line
    faults.check()
    for run in runs:
        run.points = improvements(run.points)
    return runs


def _add_line(run: LoggedRun, text: str) -> str | None:
    """Add one line to its run, or else say what is wrong with it."""
    cells = text.split(maxsplit=_COLUMNS)
    if len(cells) < _COLUMNS:
        return f"it has {len(cells)} columns, not {_COLUMNS} or more; is the file cut short?"
    evaluations = _number(cells[0])
    error = _number(cells[2])
    if evaluations is None or not evaluations.is_integer() or not 0 <= evaluations < 2**63:
        return f"{quote(cells[0])} is not a count of evaluations"
    if error is None:
        return f"{quote(cells[2])} is not a number"
    if run.evaluations and evaluations < run.evaluations[-1]:
        return f"the evaluations fall, from {run.evaluations[-1]} to {cells[0]}"
    if run.points and error > run.points[-1][1] and evaluations > run.points[-1][0]:
        return f"the best error rises, from {run.points[-1][1]} to {error}"
    run.evaluations.append(int(evaluations))
    if math.isfinite(error):  # until a first finite value, there is no best
        run.points.append((int(evaluations), error))
    return None


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None
