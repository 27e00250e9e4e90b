"""A benchmark as a kind of problem. A case is its revision, its parameters, and files they name."""

import hashlib
import inspect
import json
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.errors import InputError, describe_user_error
from twoheads_core.interruption import interruptible
from twoheads_core.parameters import Parameter, Value, parameters_of, takes_path, write_value
from twoheads_core.problems.case import Case, Facts, Frozen, Kind
from twoheads_core.problems.fitness import FitnessFunction
from twoheads_core.problems.named_files import digests_of_named_files, locate, where_files_open
from twoheads_core.problems.objective import Objective
from twoheads_core.problems.objective_fitness import ObjectiveFitness
from twoheads_core.problems.variables import Solution, Space
from twoheads_core.randomness import derive_seed, global_generators
from twoheads_core.specs import write_spec

_FRESH_DRAWS = 30
_VARIABLE_NAMES = {"bits": "bit", "reals": "variable", "permutations": "item"}


class Benchmark:
    """A function that gives an Objective, and the making and thawing of its cases."""

    def __init__(
        self,
        name: str,
        function: Callable[..., object],
        revision: str,
        parameters: Mapping[str, Parameter] | None = None,
        check_code: Callable[[], None] = lambda: None,
        folder: Path | None = None,
    ) -> None:
        """`check_code` raises if a run that has just ended may have used other code."""
        if not name.isidentifier():
            raise InputError(
                f"benchmark {name!r}: its name must be letters, digits and underscores"
            )
        arguments = dict(inspect.signature(function).parameters)
        self.takes_rng = "rng" in arguments and arguments["rng"].default is inspect.Parameter.empty
        if self.takes_rng:
            del arguments["rng"]
        self._paths = [key for key, argument in arguments.items() if takes_path(argument)]
        for key in self._paths:
            if isinstance(default := arguments[key].default, PurePath):
                arguments[key] = arguments[key].replace(default=default.as_posix())
        if parameters is None:
            parameters = parameters_of(f"benchmark {name}", arguments.values())
        summary = (inspect.getdoc(function) or "").partition("\n")[0]
        self.kind = Kind(name, summary, revision, self.thaw, parameters, self.make, folder=folder)
        self.check_code = check_code
        self._function = function

    def stream_key(self, arguments: Mapping[str, Value]) -> str:
        """The case's full name. It lacks the revision, so that an edit keeps the instance."""
        return write_spec(self.kind.name, (), dict(sorted(arguments.items())))

    @interruptible
    def objective(self, arguments: Mapping[str, Value], seed: int = 0) -> Objective:
        """Call the function. The seed decides only its `rng`, if it takes one."""
        title = self.kind.label(arguments)
        key = self.stream_key(arguments)
        folder = self.kind.folder
        place = where_files_open(arguments, folder) if folder else nullcontext()
        paths = {key: locate(str(arguments[key]), folder) for key in self._paths if folder}
        noise = {}
        if self.takes_rng:
            noise["rng"] = np.random.default_rng(derive_seed("noise", key, seed))
        try:
            with global_generators(derive_seed("instance", key)), place:
                objective = self._function(**{**arguments, **paths}, **noise)
        except InputError as error:
            raise InputError(f"{title}: {error}") from None
        except (Exception, SystemExit) as error:
            raise InputError(f"{title} raised {describe_user_error(error)}") from error
        if not isinstance(objective, Objective):
            given = type(objective).__name__
            raise InputError(f"{title} must return a twoheads.Objective, not a {given}")
        return objective

    def named_files(self, arguments: Mapping[str, Value]) -> dict[str, list[str]]:
        """The digests of the files that these arguments name, as they are now."""
        return digests_of_named_files(arguments, self.kind.folder) if self.kind.folder else {}

    def make(self, arguments: Mapping[str, Value]) -> Case:
        """The case with these arguments. It calls the function, to learn the case's facts."""
        files = self.named_files(arguments)
        with redirect_stdout(sys.stderr):  # standard output is for results
            objective = self.objective(arguments)
        case = BenchmarkCase(
            self.kind.label(arguments), self, arguments, _facts_of(objective), files
        )
        if not self.takes_rng:
            case.unused_objective = objective
        return case

    def thaw(self, name: str, content: bytes) -> Case:
        """The case with this frozen content. The function is not called until a run needs it."""
        frozen = json.loads(content)
        arguments = {
            key: parameter.read(key, frozen["parameters"][key])
            for key, parameter in self.kind.parameters.items()
        }
        size = frozen["size"]
        facts = Facts(frozen["maximise"], frozen["space"], size, _sizes(frozen["space"], size))
        return BenchmarkCase(name, self, arguments, facts, frozen.get("files", {}))


@dataclass(eq=False)
class BenchmarkCase(Case):
    """A benchmark, with a value for each of its parameters."""

    name: str
    _benchmark: Benchmark
    _arguments: Mapping[str, Value]
    _facts: Facts
    _files: Mapping[str, list[str]] = field(default_factory=dict)
    """The digests of the files that its arguments name."""
    _objective: Objective | None = None
    """The objective of one run."""
    unused_objective: Objective | None = field(default=None, init=False)
    """The one that gave the facts, which spares `solve` a second set-up. No copy of a case has it,
    so a campaign, which renames its cases, does not keep one for each."""

    @property
    def kind(self) -> Kind:
        return self._benchmark.kind

    @property
    def facts(self) -> Facts:
        return self._facts

    @property
    def parameters(self) -> Mapping[str, Value]:
        return self._arguments

    def renamed(self, name: str) -> "BenchmarkCase":
        return replace(self, name=name)

    def freeze(self) -> Frozen:
        frozen = {
            "format": 1,
            "kind": self.kind.name,
            "revision": self.kind.revision,
            "parameters": {key: write_value(value) for key, value in self._arguments.items()},
            **_shape_of(self._facts),
        }
        without_files = _frozen(frozen)
        if not self._files:
            return without_files
        return _frozen({**frozen, "files": self._files})._replace(
            former_digest=without_files.digest
        )

    @cached_property
    def stream_key(self) -> str:
        return f"{self._benchmark.stream_key(self._arguments)}/{self._facts.variables}"

    def for_run(self, seed: int) -> "BenchmarkCase":
        # Made afresh, so that a counter or a generator within it starts alike for every run.
        self._check_files()
        objective = self.unused_objective or self._benchmark.objective(self._arguments, seed)
        self.unused_objective = None
        facts = _facts_of(objective)
        if _shape_of(facts) != _shape_of(self._facts):
            raise InputError(
                f"{self.kind.label(self._arguments)} has another size or direction here than "
                "where it was submitted; does it read a file that differs?"
            )
        return replace(self, _facts=facts, _objective=objective)

    def _check_files(self) -> None:
        here = self._benchmark.named_files(self._arguments) if self._files else {}
        for key, digests in self._files.items():
            if here.get(key) != digests:
                fault = "differs from the file that was submitted" if key in here else "is missing"
                raise InputError(f"{self._arguments[key]} {fault}; copy it here, or submit again")

    def fitness_function(self, encoding: str) -> FitnessFunction:
        if self._objective is None:
            return self.for_run(0).fitness_function(encoding)
        return ObjectiveFitness(self._objective, self.kind.name, encoding)

    def fresh_values(self, solution: Solution) -> Floats:
        assert self._objective
        return ObjectiveFitness(self._objective, self.kind.name).values_at(solution, _FRESH_DRAWS)

    def check(self, solution: Solution, value: float) -> None:
        """Check the form alone: to score it again would overspend the budget."""
        self._benchmark.check_code()
        self._check_files()
        if len(solution) != self._facts.variables or not np.isfinite([*solution, value]).all():
            raise ValueError("the solution is no vector of this case")


def at_revision(content: bytes, revision: str) -> Frozen:
    """A benchmark's frozen case, under another name for the same revision."""
    return _frozen({**json.loads(content), "revision": revision})


def _frozen(fields: Mapping[str, Any]) -> Frozen:
    content = json.dumps(fields, sort_keys=True).encode()
    return Frozen(hashlib.sha256(content).hexdigest(), content)


def case_of(objective: Objective) -> Case:
    """An Objective as a case, for this process only: no worker could make it again."""
    name = getattr(objective.function, "__name__", "")
    benchmark = Benchmark(name if name.isidentifier() else "objective", lambda: objective, "")
    return benchmark.make({})


def _facts_of(objective: Objective) -> Facts:
    space = objective.space
    optimum = None if objective.optimum is None else float(objective.optimum) + 0.0
    sizes = _sizes(space, objective.size)
    return Facts(
        bool(objective.maximise), space, objective.size, sizes, optimum, noisy=bool(objective.noisy)
    )


def _sizes(space: Space, size: int) -> dict[str, int]:
    return {_VARIABLE_NAMES[space]: size}


def _shape_of(facts: Facts) -> dict[str, object]:
    return {"maximise": facts.maximise, "space": facts.space, "size": facts.variables}
