"""The seam between the platform and a problem: all that it needs of a case, and no more."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from twoheads_core.arrays import Floats
from twoheads_core.parameters import Parameter, Value
from twoheads_core.problems.fitness import FitnessFunction
from twoheads_core.problems.variables import Solution, Space
from twoheads_core.specs import write_spec

Measure = Literal["error", "share"]
"""How the runs on a kind of problem are measured.

By "error", a run is as good as its value is near the optimum, which need not be known. By "share",
values are gains from 0 up, a run that finds nothing feasible gains 0, and each is taken as a
share of the optimum.
"""


class Frozen(NamedTuple):
    """A case as a store keeps it. Its name is no part of it."""

    digest: str
    """Identifies the case, and so its runs."""
    content: bytes
    former_digest: str | None = None
    """What an older twoheads called the same case, where that differs."""


@dataclass(frozen=True)
class Kind:
    """A kind of problem. A worker needs this code, at this revision, to run a case of it."""

    name: str
    summary: str
    revision: str
    """Names the state of its code, and changes whenever the results on its cases would."""
    thaw: Callable[[str, bytes], "Case"]
    """The case with this name and this frozen content."""
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    make: Callable[[Mapping[str, Value]], "Case"] | None = None
    """The case with these parameters. None where cases come from files."""
    folder: Path | None = field(default=None, kw_only=True)
    """The folder of its plug-in, from which its parameters may name files."""
    measure: Measure = "error"
    solver: str | None = None
    """The family that finds a case's optimum, if any. It takes its time limit as `seconds`, and
    gives a bound beside its value. A campaign runs it once on each case."""
    value_name: str = "value"
    solution_name: str = "solution"
    """What people call a run's value and its solution, on this kind of problem."""

    def label(self, arguments: Mapping[str, Value]) -> str:
        """The name of a case, with only those parameters that differ from their defaults."""
        changed = {
            key: value
            for key, value in arguments.items()
            if not self.parameters[key].is_default(value)
        }
        return write_spec(self.name, (), changed)


@dataclass(frozen=True)
class Facts:
    """What the platform keeps of a case, so that it never has to thaw one to describe it."""

    maximise: bool
    space: Space
    variables: int
    """About how long a vector is. It sizes tasks."""
    sizes: Mapping[str, int]
    """How many it has of each thing, by that thing's name in the singular. It is for people."""
    optimum: float | None = None
    """The best possible value, where the problem states it."""
    value_if_infeasible: float | None = None
    """What a run is worth if it finds nothing feasible, where the problem has a fallback."""
    noisy: bool = False
    """Whether one vector's value varies, so that a run's value must come from `fresh_values`."""


class Case(ABC):
    """One instance of a problem."""

    name: str

    @property
    @abstractmethod
    def kind(self) -> Kind: ...

    @property
    @abstractmethod
    def facts(self) -> Facts: ...

    @property
    def parameters(self) -> Mapping[str, Value]:
        """The value of each of its kind's parameters."""
        return {}

    @abstractmethod
    def renamed(self, name: str) -> "Case":
        """The same case under the name that a campaign gives it."""

    @abstractmethod
    def freeze(self) -> Frozen:
        """What `kind.thaw` makes this case from again, on any machine."""

    @cached_property
    def stream_key(self) -> str:
        """What sets its random streams apart from those of any other case."""
        return self.freeze().digest

    def for_run(self, seed: int) -> "Case":
        """The case as the run with this seed sees it. Any slow set-up of a run is done here."""
        return self

    @abstractmethod
    def fitness_function(self, encoding: str) -> FitnessFunction:
        """What a search maximises. A case with only one encoding ignores the argument."""

    def fresh_values(self, solution: Solution) -> Floats:
        """Further draws of a noisy case's value at this solution, outside any budget."""
        raise NotImplementedError(f"{self.kind.name} has no noise")

    @abstractmethod
    def check(self, solution: Solution, value: float) -> None:
        """Raise ValueError if a solution that a run calls feasible, at this value, is not."""
