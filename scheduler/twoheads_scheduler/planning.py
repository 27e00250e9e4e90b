"""From a campaign file to its grid: stars and globs expanded, and every case loaded."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from twoheads_core.algorithms.catalogue import Catalogue, check_parameter
from twoheads_core.algorithms.evolution import SANSDE
from twoheads_core.algorithms.family import Algorithm, Family, Value
from twoheads_core.algorithms.loading import split_plugin
from twoheads_core.case import Case, freeze
from twoheads_core.errors import InputError
from twoheads_core.readers.sources import BUILTIN, Source, is_named
from twoheads_core.readers.text import Faults, notices
from twoheads_core.trips import CAMPAIGN_BIDS_PER_DRIVER, BidSettings, natural_key
from twoheads_scheduler.campaign_file import CampaignFile, CaseEntry
from twoheads_store.plan import Plan

if TYPE_CHECKING:
    from twoheads_store.services import Service

MAX_RUNS = 10_000_000
MAX_CASE_BIDS = 2_000_000

_PARAMETERS = ("population", "generations", "learning", "vmax", "cr", "encoding")
# In a TOML string, the backslash of data\trips.csv makes a tab of the t.
_WINDOWS_PATH = str.maketrans(
    {"\\": "/", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t"}
)


def plugins_of(file: CampaignFile) -> list[str]:
    """The campaign's plug-ins, with files named in full so that a worker finds them."""
    plugins = []
    for place, function in map(split_plugin, file.entries.plugins):
        found = str(_path(file, place).absolute()) if place.endswith(".py") else place
        plugins.append(f"{found}:{function}" if function else found)
    return plugins


def make_plan(file: CampaignFile, workers: Sequence["Service"] = ()) -> Plan:
    """The campaign may also name the plug-ins that these workers have."""
    return _Planner(file).plan(_offered_by(workers))


def _offered_by(workers: Sequence["Service"]) -> dict[str, Family]:
    """Enough of each family to plan with. One that they have in several revisions is left out."""
    kinds = {(name, revision) for worker in workers for name, revision in worker.revisions.items()}
    revisions = Counter(name for name, _ in kinds)
    return {
        name: Family(name, "", worker.revisions[name], defaults, _runs_elsewhere)
        for worker in workers
        for name, defaults in worker.defaults.items()
        if revisions[name] == 1
    }


def _runs_elsewhere(*_: object) -> NoReturn:
    raise InputError("only the workers have this plug-in")


def _path(file: CampaignFile, written: str) -> Path:
    as_written = file.folder / Path(written).expanduser()
    if "\0" in written:
        raise InputError(f"{written!r} is not a path")
    return (
        as_written
        if as_written.exists()
        else file.folder / Path(written.translate(_WINDOWS_PATH)).expanduser()
    )


class _Planner:
    def __init__(self, file: CampaignFile) -> None:
        self._file, self._entries, self._faults = file, file.entries, Faults(file.origin)

    @contextmanager
    def _blaming(self, key: str, value: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._faults.add(self._file.line_of(key, value), str(error))

    def plan(self, offered: dict[str, Family]) -> Plan:
        entries, catalogue = self._entries, None
        with self._blaming("plugins"):
            catalogue = Catalogue(plugins_of(self._file))
        defaults = self._defaults()
        self._faults.check()
        assert catalogue
        catalogue.families |= {
            name: f for name, f in offered.items() if name not in catalogue.families
        }
        algorithms, sources = self._algorithms(catalogue, defaults), list(self._sources())
        self._check_size(len(sources), len(algorithms))
        cases = self._cases(sources)
        self._faults.check()
        _note_idle_settings(defaults, algorithms)
        settings: dict[str, Any] = {
            **defaults,
            "optimum_seconds": entries.optimum_seconds,
            "task_seconds": entries.task_seconds,
            "seeds": _describe(entries.seeds),
        }
        del settings["seconds"]
        exact = catalogue.parse("exact", defaults)
        return Plan(
            entries.name, cases, algorithms, entries.seeds, exact, entries.task_seconds, settings
        )

    def _defaults(self) -> dict[str, Value]:
        given = self._entries.model_dump(include=set(_PARAMETERS), exclude_none=True)
        for key, value in given.items():
            with self._blaming(key):
                check_parameter(key, value)
        return {**given, "seconds": self._entries.optimum_seconds}

    def _algorithms(self, catalogue: Catalogue, defaults: dict[str, Value]) -> dict[str, Algorithm]:
        algorithms: dict[str, Algorithm] = {}
        for text in self._entries.algorithms:
            with self._blaming("algorithms", text):
                for algorithm in catalogue.expand(text, defaults):
                    algorithms[algorithm.label(defaults)] = algorithm
        return algorithms

    def _check_size(self, cases: int, algorithms: int) -> None:
        seeds = len(self._entries.seeds)
        if (size := cases * algorithms * seeds) > MAX_RUNS:
            raise self._faults.fatal(
                self._file.line_of("seeds"),
                f"{cases:,} cases × {algorithms:,} algorithms × {seeds:,} seeds make "
                f"{size:,} runs, and the limit is {MAX_RUNS:,}; split the campaign",
            )

    def _sources(self) -> Iterator[tuple[CaseEntry, str, Source]]:
        for entry in self._entries.cases:
            with self._blaming("cases", entry.file):
                places = [entry.file] if entry.loaded else self._places(entry.file)
                trust = _path(self._file, entry.trust) if entry.trust else None
                given = entry.model_dump(
                    include=set(BidSettings.__dataclass_fields__), exclude_none=True
                )
                sources = [Source(place, trust, entry.start, entry.end, given) for place in places]
                stems = Counter(source.name for source in sources)
                for source in sources:
                    own = source.name if stems[source.name] == 1 else self._relative(source.place)
                    if entry.name:
                        own = entry.name if len(sources) == 1 else f"{entry.name}/{own}"
                    yield entry, entry.loaded.name if entry.loaded else own, source

    def _relative(self, place: str) -> str:
        return Path(os.path.relpath(place, self._file.folder)).with_suffix("").as_posix()

    def _places(self, written: str) -> list[str]:
        if is_named(written):
            names = (f"builtin:{name}" for name in BUILTIN)
            return [name for name in names if fnmatchcase(name, written)] or [written]
        path = _path(self._file, written)
        if path.exists() or not set(written) & set("*?["):
            return [str(path)]
        # From the folder or the root, so that a bracket in the folder's own name is no pattern.
        inside = path.is_relative_to(self._file.folder) and not Path(written).is_absolute()
        base = self._file.folder if inside else Path(path.anchor)
        try:
            files = [str(file) for file in base.glob(str(path.relative_to(base))) if file.is_file()]
        except ValueError as error:
            raise InputError(f"{written}: {error}") from None
        if not files:
            raise InputError(f"no file matches {written}")
        return sorted(files, key=natural_key)

    def _cases(self, sources: list[tuple[CaseEntry, str, Source]]) -> list[Case]:
        cases: dict[str, Case] = {}
        for entry, name, source in sources:
            with self._blaming("cases", entry.file):
                case = replace(
                    entry.loaded or source.load(CAMPAIGN_BIDS_PER_DRIVER), name=name, survey=None
                )
                if len(case.bids) > MAX_CASE_BIDS:
                    raise InputError(
                        f"{name} has {len(case.bids):,} bids, and a campaign's case may have "
                        f"{MAX_CASE_BIDS:,}; lower bids_per_driver"
                    )
                first = cases.setdefault(name, case)
                if first is not case and freeze(first)[0] != freeze(case)[0]:
                    raise InputError(f"two different cases are called {name!r}; give each a name")
        return list(cases.values())


def _note_idle_settings(defaults: dict[str, Value], algorithms: dict[str, Algorithm]) -> None:
    used = {"seconds"}.union(*(algorithm.parameters for algorithm in algorithms.values()))
    if idle := sorted(defaults.keys() - used):
        notices.warning("no algorithm of this campaign has %s", " or ".join(idle))
    for label, algorithm in algorithms.items():
        if (
            algorithm.family is SANSDE
            and algorithm.parameters["learning"] >= algorithm.parameters["generations"]
        ):
            notices.warning("%s ends before its learning does, so it never adapts", label)
            break


def _describe(seeds: range | list[int]) -> str:
    if seeds[-1] - seeds[0] + 1 == len(seeds):
        return f"{seeds[0]} to {seeds[-1]}"
    return ", ".join(map(str, seeds[:100])) + ", …" * (len(seeds) > 100)
