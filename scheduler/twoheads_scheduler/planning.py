"""From a campaign file to its grid: stars, sweeps and globs expanded, and every case loaded."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from twoheads_core.algorithms.algorithm_specs import Defaults
from twoheads_core.algorithms.family import BUDGETS, Algorithm, Family
from twoheads_core.case_entries import FoundCase, find_cases
from twoheads_core.catalogue import Catalogue
from twoheads_core.errors import InputError, suggest
from twoheads_core.parameters import Value, for_json
from twoheads_core.paths import find_path
from twoheads_core.plugins.importer import file_of_module
from twoheads_core.plugins.loading import split_plugin
from twoheads_core.plugins.remote import remote_family
from twoheads_core.problems.case import Case
from twoheads_core.problems.case_specs import benchmark_cases
from twoheads_core.published.published_runs import PUBLISHED, published_algorithm
from twoheads_core.tabular.text import Faults
from twoheads_core.tabular.validation import TableError
from twoheads_scheduler.campaign_defaults import read_default
from twoheads_scheduler.campaign_file import CampaignFile
from twoheads_scheduler.earlier_revisions import EarlierRevisions
from twoheads_scheduler.slips import note_slips, note_unwatched_files
from twoheads_store.plan import Plan, has_gaps

if TYPE_CHECKING:
    from twoheads_store.service_facts import Service

MAX_RUNS = 10_000_000
_MOST_SEEDS_LISTED = 100


def plugins_of(file: CampaignFile) -> list[str]:
    """The campaign's plug-ins, with files named in full so that a worker finds them."""
    plugins = []
    for place, function in map(split_plugin, file.entries.plugins):
        if place.endswith(".py"):
            place = str(find_path(file.folder, place).absolute())
        elif beside := file_of_module(place, file.folder):
            place = str(beside.absolute())
        plugins.append(f"{place}:{function}" if function else place)
    return plugins


def make_plan(file: CampaignFile, workers: Sequence["Service"] = (), db: str | None = None) -> Plan:
    """Check a campaign, and load its cases and algorithms.

    The file may name these workers' plug-ins, and this store's earlier revisions.
    """
    return _Planner(file, workers, db).plan()


def _offered_by(workers: Sequence["Service"]) -> dict[str, Family]:
    """The plug-in algorithms that these workers have.

    A plug-in that the workers have in several revisions is left out.
    """
    offered = {}
    for worker in workers:
        for name, description in worker.plugins.items():
            offered[name, worker.revisions[name]] = description
    revisions = Counter(name for name, _ in offered)
    return {
        name: remote_family(name, revision, description)
        for (name, revision), description in offered.items()
        if revisions[name] == 1
    }


class _Planner:
    """Makes the plan of one campaign file.

    Each step notes its faults and goes on, so that the user hears of them all at once.
    """

    def __init__(self, file: CampaignFile, workers: Sequence["Service"], db: str | None) -> None:
        self._file = file
        self._entries = file.entries
        self._faults = Faults(file.origin)
        with self._blaming("plugins"):
            self._catalogue = Catalogue(plugins_of(file))
        self._faults.check()
        for name, family in _offered_by(workers).items():
            self._catalogue.families.setdefault(name, family)
        self._earlier = EarlierRevisions(db, self._catalogue)
        self._defaults = self._read_defaults()
        self._faults.check()

    @contextmanager
    def _blaming(self, key: str, value: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._faults.add(self._file.line_of(key, value), str(error))

    def plan(self) -> Plan:
        entries = self._entries
        algorithms = self._algorithms(self._defaults)
        found = list(self._find_cases())
        self._check_size(len(found), len(algorithms))
        cases = self._load_cases(found)
        self._faults.check()
        self._check_pairs(cases, algorithms)
        campaign_keys: dict[str, Any] = {
            **{key: _for_json(value) for key, value in self._defaults.items()},
            "optimum_seconds": entries.optimum_seconds,
            "task_seconds": entries.task_seconds,
            "seeds": _describe(entries.seeds),
        }
        if entries.run_seconds is not None:
            campaign_keys["run_seconds"] = entries.run_seconds
        if entries.margin is not None:
            campaign_keys["margin"] = entries.margin
        if entries.control is not None:
            with self._blaming("control"):
                campaign_keys["control"] = self._control(entries.control, algorithms)
        if entries.names:
            campaign_keys["names"] = self._names([case.name for case in cases], list(algorithms))
        self._faults.check()
        note_slips(self._defaults, algorithms)
        solvers = {
            name: self._catalogue.parse(name, {"seconds": entries.optimum_seconds})
            for name in sorted({case.kind.solver for case in cases if case.kind.solver})
        }
        note_unwatched_files(self._catalogue.plugins, cases, list(algorithms.values()))
        revisions = [plugin.revision for plugin in self._catalogue.plugins]
        return Plan(
            entries.name,
            cases,
            algorithms,
            entries.seeds,
            solvers,
            entries.task_seconds,
            campaign_keys,
            revisions,
            only_stored=[label for label, each in algorithms.items() if self._earlier.has(each)],
        )

    def _read_defaults(self) -> Defaults:
        """Check the parameters at the top, so that a fault is reported once and at its own line."""
        given = {key: value for key, value in self._file.defaults.items() if value is not None}
        if not given:
            return {}
        named = [each.family for each in self._algorithms({}).values()]
        families = {(family.name, family.revision): family for family in named}
        self._faults.check()  # a key may belong to an algorithm whose name is misspelt
        defaults = {}
        for key, value in given.items():
            with self._blaming(key):
                defaults[key] = read_default(key, value, families.values())
        budgets = [key for key in BUDGETS if key in defaults]
        if len(budgets) > 1:
            cause = f"{' and '.join(budgets)} each set the budget; give one of them"
            self._faults.add(self._file.line_of(budgets[-1]), cause)
        return defaults

    def _algorithms(self, defaults: Defaults) -> dict[str, Algorithm]:
        algorithms: dict[str, Algorithm] = {}
        for text in self._entries.algorithms:
            with self._blaming("algorithms", text):
                algorithms |= self._expand(text, defaults)
        return algorithms

    def _expand(self, text: str, defaults: Defaults) -> dict[str, Algorithm]:
        """The algorithms of one entry, by label. A label leaves out a value that all share."""
        if text.strip().startswith(PUBLISHED):
            name = PUBLISHED + text.strip().removeprefix(PUBLISHED).strip()
            return {name: published_algorithm(name)}
        defaults = dict(defaults)
        if text.partition("(")[0].strip().lower() in self._catalogue.solvers:
            defaults.setdefault("seconds", self._entries.optimum_seconds)
        shared = {key: value for key, value in defaults.items() if not isinstance(value, list)}
        found = self._earlier.expand(text, defaults) or self._catalogue.expand(text, defaults)
        return {self._earlier.label(each, shared): each for each in found}

    def _control(self, text: str, algorithms: dict[str, Algorithm]) -> str:
        """The label of the control, which may be written in any way that names the algorithm."""
        if text in algorithms:
            return text
        labels = list(self._expand(text, self._defaults))
        if len(labels) > 1 or labels[0] not in algorithms:
            hint = suggest(text, algorithms)
            raise InputError(f"the control {text!r} must be one of the algorithms; {hint}")
        return labels[0]

    def _names(self, cases: list[str], algorithms: list[str]) -> dict[str, str]:
        """The table `[names]`, with a label for each key."""
        labels = [*algorithms, *cases]
        names: dict[str, str] = {}
        for text, name in self._entries.names.items():
            with self._blaming(text):
                label = self._label(text, labels)
                if label in names:
                    raise InputError(f"[names] has two names for {label}")
                peers = algorithms if label in algorithms else cases
                if any(name in (peer, names.get(peer)) for peer in peers if peer != label):
                    raise InputError(f"in [names], {name!r} would stand for two things")
                names[label] = name
        return names

    def _label(self, text: str, labels: list[str]) -> str:
        """The label of the one case or algorithm that a text names, in whatever way."""
        found = [text]
        if text not in labels:
            with suppress(InputError):
                cases = benchmark_cases(text, self._catalogue.kinds, self._file.folder)
                found += [name for name, _ in cases]
            with suppress(InputError):
                found += self._expand(text, self._defaults)
        found = [label for label in found if label in labels]
        if len(found) != 1:
            hint = suggest(text, found or labels)
            raise InputError(f"in [names], {text!r} must be one algorithm or one case; {hint}")
        return found[0]

    def _find_cases(self) -> Iterator[tuple[str, FoundCase]]:
        """The campaign's cases, each beside the text of its entry."""
        for index, entry in enumerate(self._entries.cases):
            with self._blaming("cases", entry.file):
                try:
                    for found in find_cases(entry, self._file.folder, self._catalogue.kinds):
                        yield entry.file, found
                except TableError as error:
                    for (key, *_), cause in error.causes:
                        line = self._file.line_of_option(index, str(key))
                        self._faults.add(line, f"{entry.file}: {cause}")

    def _check_size(self, cases: int, algorithms: int) -> None:
        seeds = len(self._entries.seeds)
        size = cases * algorithms * seeds
        if size > MAX_RUNS:
            raise self._faults.fatal(
                self._file.line_of("seeds"),
                f"{cases:,} cases × {algorithms:,} algorithms × {seeds:,} seeds make "
                f"{size:,} runs, and the limit is {MAX_RUNS:,}; split the campaign",
            )

    def _load_cases(self, found: list[tuple[str, FoundCase]]) -> list[Case]:
        cases: dict[str, Case] = {}
        for written, each in found:
            with self._blaming("cases", written):
                case = each.load()
                first = cases.setdefault(case.name, case)
                if first is not case and first.freeze().digest != case.freeze().digest:
                    raise InputError(
                        f"two different cases are called {case.name!r}; give each a name"
                    )
        return list(cases.values())

    def _check_pairs(self, cases: list[Case], algorithms: dict[str, Algorithm]) -> None:
        """Check that each algorithm can run on each case.

        An algorithm is reported with the first case that it cannot run on.
        """
        for label, algorithm in algorithms.items():
            with self._blaming("algorithms", label):
                if self._earlier.has(algorithm):  # it is never run
                    self._earlier.check(algorithm, label)
                    continue
                for case in cases:
                    algorithm.check_case(case, label)


def _for_json(given: Value | list[Value]) -> Value | list[Value]:
    return list(map(for_json, given)) if isinstance(given, list) else for_json(given)


def _describe(seeds: Sequence[int]) -> str:
    if not has_gaps(seeds):
        return f"{seeds[0]} to {seeds[-1]}"
    listed = ", ".join(map(str, seeds[:_MOST_SEEDS_LISTED]))
    return f"{listed}, …" if len(seeds) > _MOST_SEEDS_LISTED else listed
