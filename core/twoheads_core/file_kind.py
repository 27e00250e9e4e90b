"""A kind of problem with files of its own: all that it must say to join the platform."""

import os
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twoheads_core.algorithms.family import Algorithm, Family
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError
from twoheads_core.paths import find_files
from twoheads_core.problems.case import Case, Kind
from twoheads_core.vector_answer import USUAL_ALGORITHMS, VectorAnswer, solve_objective

if TYPE_CHECKING:
    from twoheads_core.tabular.validation import Strict

DEFAULT_SECONDS = 180
"""The time limit of `solve`, where none is given."""

Options = Mapping[str, Any]
"""How to read a file, as a campaign's table or the arguments of `solve` give it."""


@dataclass(frozen=True)
class Job:
    """What `solve` is asked for, beside the case."""

    algorithm: Callable[[str], Algorithm]
    """Gives the user's choice, or else the one with this name."""
    seed: int
    deadline: Deadline
    time_limit: float | None
    memory_limit: float | None
    """The limits as the user gave them, in seconds and GB."""
    progress: Callable[[str], None]

    def algorithm_for(self, case: Case) -> Algorithm:
        """The user's choice, else the solver of the case's kind, else a usual search."""
        return self.algorithm(case.kind.solver or USUAL_ALGORITHMS[case.facts.space])

    def run(self, case: Case) -> VectorAnswer:
        """Make one run on the case."""
        return solve_objective(case, self.algorithm_for(case), self.seed, self.deadline)


class FileKind(ABC):
    """A kind of problem whose cases come from files.

    Subclass it, give `kind`, `suffixes` and `read`, and hand one to `catalogue.add_kind`.
    """

    kind: Kind
    suffixes: tuple[str, ...]
    """The suffixes of its files, in lower case. The one kind with none gets all other files."""
    families: Sequence[Family] = ()
    """Its own algorithms, with its solver."""

    @abstractmethod
    def read(self, location: str, options: Options) -> Case:
        """The case in a file. Raises InputError where the file is wrong."""

    def option_fields(self) -> dict[str, Any]:
        """The type and the default of each option, by name, as pydantic's create_model has them."""
        return {}

    def check_options(self, location: str, given: Options) -> dict[str, Any]:
        """The value of every option. Raises InputError for one that is unknown or wrong."""
        from twoheads_core.tabular.validation import validate

        return dict(validate(self._options_model, dict(given), location))

    @cached_property
    def _options_model(self) -> type["Strict"]:
        # Only now, since pydantic is slow to import, and workers have no use for it.
        from pydantic import create_model

        from twoheads_core.tabular.validation import Strict

        return create_model("Options", __base__=Strict, **self.option_fields())

    def locations(self, written: str, folder: Path) -> list[tuple[str, str]]:
        """Each file that a campaign's path or glob stands for, after the name of its case."""
        files = find_files(folder, written)
        stems = Counter(file.stem for file in files)

        def name(file: Path) -> str:
            if stems[file.stem] == 1:
                return file.stem
            return Path(os.path.relpath(file, folder)).with_suffix("").as_posix()

        return [(name(file), str(file)) for file in files]

    def find(
        self, written: str, options: Options, folder: Path
    ) -> list[tuple[str, Callable[[], Case]]]:
        """The name of each case of a campaign's entry, and the means to load it."""
        return [
            (name, partial(self.read, location, options))
            for name, location in self.locations(written, folder)
        ]

    def check_for_campaign(self, case: Case) -> None:
        """Raise InputError if the case is none for a campaign."""
        facts = case.facts
        if self.kind.measure == "share" and not (facts.maximise and facts.value_if_infeasible == 0):
            raise InputError(
                f"{case.name} is measured by shares, so it must be maximised, "
                "and be worth 0 where nothing is feasible"
            )

    def solve(self, source: Case | str, options: Options, job: Job) -> Any:
        """What `twoheads.solve` returns for a file, or for a case that is loaded."""
        if isinstance(source, str):
            source = self.read(source, self.check_options(source, options))
        return job.run(source)
