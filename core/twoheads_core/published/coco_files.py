"""COCO's archives of runs on BBOB: .info files that list runs, and .dat files that hold them."""

import math
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_core.problems.case import Case
from twoheads_core.problems.suites import require_extra, suite_case
from twoheads_core.published.archives import files_in
from twoheads_core.published.coco_logs import (
    Entry,
    Listing,
    LoggedRun,
    read_listings,
    read_logged_runs,
)
from twoheads_core.published.published_runs import (
    PublishedCell,
    PublishedRun,
    first_of,
    improvements,
    raise_together,
)

_FINAL_TARGET = 1e-8
"""Loggers before COCO 2 subtract this from the errors of an .info file."""
_TARGET_STEP = 10**0.2
"""A .dat file gains a line whenever the error has fallen by at most this factor."""
_LOGGED_DIGITS = 10
_LISTED_DIGITS = 2


@dataclass(frozen=True)
class _Found:
    """A run, with what its cell needs to know of it."""

    listing: Listing
    case: Case
    run: PublishedRun
    logged_at: Sequence[int]
    """The evaluations at which its error was written down."""
    digits: int


def read_coco(source: Path) -> list[PublishedCell]:
    """The runs on BBOB's noiseless functions in an archive or a folder.

    Raises:
        InputError: It has no such run, or some files have faults. It names them all.
    """
    require_extra("bbob")
    if source.suffix == ".info":
        raise InputError(f"{source} needs the files beside it; give its folder")
    logs = _Logs(source)
    by_file = defaultdict(list)
    for listing in _on_bbob(source, logs.listings):
        by_file[_key(listing.data_file)].append(listing)
    found: list[_Found] = []
    faults = list(logs.faults)
    for its_listings in by_file.values():
        try:
            found += logs.runs_of(its_listings)
        except InputError as error:
            faults.append(str(error))
    raise_together(faults)
    if logs.broken_off:
        notices.warning("%s: left out a run that was broken off", first_of(logs.broken_off))
    if not found:
        raise InputError(f"{source} has no finished run")
    return list(_cells(found, unnamed=source.resolve().name.partition(".")[0]))


def _key(path: Path) -> str:
    """A path as we compare it.

    Windows ignores the case of a name, and so the .info files that it wrote may too.
    """
    return os.path.normpath(path).lower()


def _on_bbob(source: Path, listings: Sequence[Listing]) -> list[Listing]:
    ours = [listing for listing in listings if listing.suite in ("bbob", "bbob2009")]
    others = ", ".join(sorted({each.suite for each in listings} - {each.suite for each in ours}))
    if others and not ours:
        raise InputError(f"{source} has runs on {others}, and only those on bbob can be imported")
    if others:
        notices.warning("%s: left out the runs on %s", source, others)
    return ours


class _Logs:
    """All the files of a source. An archive gives them in any order, so all are read first."""

    def __init__(self, source: Path) -> None:
        self.listings: list[Listing] = []
        self.faults: list[str] = []
        self.broken_off: list[str] = []
        self._logged: dict[str, list[LoggedRun] | InputError] = {}
        """A fault counts only if some .info file names the file."""
        self._cases: dict[tuple[int, int, int], Case] = {}
        lists = 0
        for file in files_in(source, lambda name: name.endswith((".info", ".dat", ".tdat"))):
            try:
                if file.path.suffix == ".info":
                    lists += 1
                    self.listings += read_listings(file)
                else:
                    self._logged[_key(file.path)] = read_logged_runs(file)
            except InputError as error:
                if file.path.suffix == ".info":
                    self.faults.append(str(error))
                else:
                    self._logged[_key(file.path)] = error
        if not lists:
            raise InputError(f"{source} has no .info file, and so is no archive of COCO's")
        # Seeds follow this order, which must not depend on how the files were packed.
        self.listings.sort(key=lambda listing: listing.place.rpartition(", line")[0])

    def runs_of(self, listings: Sequence[Listing]) -> Iterator[_Found]:
        """The runs of listings that all name one .dat file, which has them in the same order."""
        entries = [(listing, entry) for listing in listings for entry in listing.entries]
        path = listings[0].data_file
        by_target = self._file(path, listings)
        if by_target is None:
            raise InputError(f"{listings[0].place}: there is no file {path}")
        # The .tdat file has the errors at fixed numbers of evaluations, and at the last.
        by_count = self._file(path.with_suffix(".tdat"), listings)
        for index, (listing, entry) in enumerate(entries):
            if entry.evaluations is None:
                self.broken_off.append(listing.place)
                continue
            logged = {path: by_target[index]}
            if by_count:
                logged[path.with_suffix(".tdat")] = by_count[index]
            yield _join(listing, entry, self._case(listing, entry), logged)

    def _file(self, path: Path, listings: Sequence[Listing]) -> list[LoggedRun] | None:
        runs = self._logged.get(_key(path))
        if isinstance(runs, InputError):
            raise runs
        if runs is None or (not runs and path.suffix == ".tdat"):
            return None
        entries = [entry for listing in listings for entry in listing.entries]
        while len(entries) > len(runs) and entries[-1].evaluations is None:
            entries.pop()  # it was broken off before it wrote a line
        if len(runs) != len(entries):
            raise InputError(
                f"{path}, line {runs[-1].last_line if runs else 1}: it ends after {len(runs)} "
                f"runs, and {listings[-1].place} lists {len(entries)}; is one of them cut short?"
            )
        return runs

    def _case(self, listing: Listing, entry: Entry) -> Case:
        key = listing.function, listing.size, entry.instance
        if key not in self._cases:
            try:
                case = suite_case("bbob", function=key[0], size=key[1], instance=key[2])
            except InputError as error:
                raise InputError(f"{listing.place}: {error}") from None
            self._cases[key] = case
        return self._cases[key]


def _join(listing: Listing, entry: Entry, case: Case, logged: dict[Path, LoggedRun]) -> _Found:
    """One run from its entry and its lines, which must agree."""
    assert entry.evaluations is not None
    for path, run in logged.items():
        _check_run(listing, entry, case, path, run)
    points = improvements(point for run in logged.values() for point in run.points)
    path, finest = list(logged.items())[-1]
    error = points[-1][1] if points else math.inf
    slack = 1.001 * entry.rounding + _FINAL_TARGET
    digits = _LOGGED_DIGITS
    if abs(error - entry.error) > slack and max(error, entry.error) > _FINAL_TARGET:
        # Older .dat files end at the last target that was hit, short of the final error.
        ends_early = len(logged) == 1 and entry.evaluations not in finest.evaluations
        if not (ends_early and entry.error < error <= _TARGET_STEP * (entry.error + slack)):
            raise InputError(
                f"{path}, line {finest.last_line}: the run ends with the error {error:g}, and "
                f"{listing.place} says {entry.error:g}; is the file cut short?"
            )
        points.append((entry.evaluations, entry.error))
        digits = _LISTED_DIGITS
    errors = improvements((made, max(0.0, error)) for made, error in points)
    return _Found(
        listing, case, PublishedRun(entry.evaluations, errors), finest.evaluations, digits
    )


def _check_run(listing: Listing, entry: Entry, case: Case, path: Path, run: LoggedRun) -> None:
    optimum = case.facts.optimum
    assert optimum is not None
    assert entry.evaluations is not None
    if run.optimum is not None and not math.isclose(run.optimum, optimum, abs_tol=1e-6):
        raise InputError(
            f"{path}, line {run.first_line}: the optimum is {run.optimum:g}, but {listing.place} "
            f"makes this a run on {case.name}, whose optimum is {optimum:g}"
        )
    if run.evaluations and run.evaluations[-1] > entry.evaluations:
        raise InputError(
            f"{path}, line {run.last_line}: the run has made {run.evaluations[-1]} evaluations, "
            f"and {listing.place} says that it ended after {entry.evaluations}"
        )


def _cells(found: Sequence[_Found], unnamed: str) -> Iterator[PublishedCell]:
    """The runs, gathered by algorithm and case.

    COCO states no budget. We take that of an algorithm's longest run at each size.
    """
    longest: dict[tuple[str, int], _Found] = {}
    by_cell = defaultdict(list)
    for each in found:
        listing = each.listing
        rival = longest.setdefault((listing.algorithm, listing.size), each)
        if each.run.evaluations > rival.run.evaluations:
            longest[listing.algorithm, listing.size] = each
        by_cell[listing.algorithm, listing.size, each.case.name].append(each)
    for (algorithm, size, _), its in by_cell.items():
        yardstick = longest[algorithm, size]
        yield PublishedCell(
            algorithm=algorithm or unnamed,
            case=its[0].case,
            runs=[each.run for each in its],
            checkpoints=sorted({*yardstick.logged_at, yardstick.run.evaluations}),
            digits=min(each.digits for each in its),
            origin=its[0].listing.place,
        )
