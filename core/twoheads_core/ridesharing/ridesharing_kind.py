"""Ridesharing as the platform meets it: its files, their options, its algorithms and `solve`.

Every process imports this, so the readers and HiGHS are imported only where they are used.
"""

from collections.abc import Callable
from fnmatch import fnmatchcase
from pathlib import Path
from types import NoneType
from typing import TYPE_CHECKING, Any, get_args

from twoheads_core.cpu import cores
from twoheads_core.errors import InputError
from twoheads_core.file_kind import DEFAULT_SECONDS, FileKind, Job, Options
from twoheads_core.paths import find_path
from twoheads_core.problems.case import Case
from twoheads_core.ridesharing.case_options import CASE_OPTIONS
from twoheads_core.ridesharing.exact.resources import DEFAULT_MEMORY_GB, Resources
from twoheads_core.ridesharing.option import Option
from twoheads_core.ridesharing.ridesharing_case import RIDESHARING, RidesharingCase
from twoheads_core.ridesharing.solvers import EXACT, FAMILIES
from twoheads_core.ridesharing.trips import CAMPAIGN_BIDS_PER_DRIVER

if TYPE_CHECKING:
    from twoheads_core.ridesharing.answer import Answer

MAX_CASE_BIDS = 2_000_000


class Ridesharing(FileKind):
    """Ridesharing as a kind of problem.

    Its files come in any format, so it takes all that no other kind knows by their suffix.
    """

    kind = RIDESHARING
    suffixes = ()
    families = FAMILIES

    def read(self, location: str, options: Options) -> RidesharingCase:
        from twoheads_core.ridesharing.readers.sources import Source

        return Source(location, **options).load(CAMPAIGN_BIDS_PER_DRIVER)

    def option_fields(self) -> dict[str, Any]:
        fields = {name: _field(option) for name, option in CASE_OPTIONS.items()}
        return fields | {"columns": _field(CASE_OPTIONS["column"])}

    def locations(self, written: str, folder: Path) -> list[tuple[str, str]]:
        from twoheads_core.ridesharing.readers.sources import BUILTIN, is_named

        if not is_named(written):
            return super().locations(written, folder)
        names = (f"builtin:{name}" for name in BUILTIN)
        matching = [name for name in names if fnmatchcase(name, written)]
        return [(name, name) for name in matching or [written]]

    def find(
        self, written: str, options: Options, folder: Path
    ) -> list[tuple[str, Callable[[], Case]]]:
        options = dict(options)
        for name in "trust", "roads":
            if options[name] and "://" not in options[name]:
                options[name] = find_path(folder, options[name])
        return super().find(written, options, folder)

    def check_for_campaign(self, case: Case) -> None:
        bids = case.facts.sizes["bid"]
        if bids > MAX_CASE_BIDS:
            raise InputError(
                f"{case.name} has {bids:,} bids, and a campaign's case may have "
                f"{MAX_CASE_BIDS:,}; lower bids_per_driver"
            )

    def solve(self, source: Case | str, options: Options, job: Job) -> "Answer":
        from twoheads_core.ridesharing.matching import solve_source
        from twoheads_core.ridesharing.readers.sources import Source

        algorithm = job.algorithm(EXACT.name)
        has_limit = (
            job.time_limit is not None or algorithm.parameters.get("seconds") != DEFAULT_SECONDS
        )
        memory_gb = job.memory_limit or DEFAULT_MEMORY_GB
        resources = Resources(cores(), memory_gb, stop_when_close=not has_limit, replayable=False)
        given = Source(source, **options) if isinstance(source, str) else source
        assert isinstance(given, Source | RidesharingCase)
        return solve_source(given, algorithm, job.seed, job.deadline, job.progress, resources)


def _field(option: Option) -> tuple[Any, Any]:
    """The type and the default of an option as a key. None stands for one that is not given."""
    from pydantic import Field

    from twoheads_core.tabular.validation import Text

    types = get_args(option.type) or (option.type,)
    if Path in types or types == (str, NoneType):
        return Text | None, Field(None, alias=option.alias)
    # For a key of several types, pydantic would list a fault for each. `Source` checks those.
    return Any if str in types else option.type | None, Field(None, alias=option.alias)
