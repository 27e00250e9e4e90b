"""One search on one objective: the best vector that it finds."""

from dataclasses import asdict, dataclass
from typing import Any

from twoheads_core.algorithms.early_stop import note_early_stop
from twoheads_core.algorithms.family import Algorithm
from twoheads_core.deadline import Deadline
from twoheads_core.notices import notices
from twoheads_core.problems.case import Case
from twoheads_core.problems.variables import Space

USUAL_ALGORITHMS: dict[Space, str] = {
    "bits": "sansde(1,3)",
    "reals": "lshade",
    "permutations": "lshade",
}


@dataclass(frozen=True)
class VectorAnswer:
    """What `solve` found for a benchmark's case or an `Objective`.

    Attributes:
        case: The name of the case.
        algorithm: The algorithm's name, with the parameters that differ from its defaults.
        seed: The seed of the search.
        feasible: Whether any feasible vector was found.
        vector: The best one, as the objective saw it. Empty if none was feasible.
        value: The objective at that vector, or its mean if it is noisy. None if none was feasible.
        maximise: Whether higher values are better.
        optimum: The best possible value, where the objective states it.
        evaluations: How many the search made.
        invalid_evaluations: How many of those gave NaN, or infinity on the bad side.
        interrupted: Whether Ctrl-C cut the search short.
    """

    case: str
    algorithm: str
    seed: int
    feasible: bool
    vector: tuple[float, ...]
    value: float | None
    maximise: bool
    optimum: float | None
    evaluations: int
    invalid_evaluations: int
    interrupted: bool

    def as_dict(self) -> dict[str, Any]:
        """What `twoheads solve --format json` prints."""
        return asdict(self)


def solve_objective(
    case: Case, algorithm: Algorithm, seed: int, deadline: Deadline
) -> VectorAnswer:
    """Make one run, and tell the user if it was cut short or beat the stated optimum."""
    result = algorithm.run(case, seed, deadline)
    if deadline.passed:
        note_early_stop(case, algorithm, result)
    facts = case.facts
    if result.value is not None and facts.optimum is not None and not facts.noisy:
        _note_beaten_optimum(result.value, facts.optimum, facts.maximise)
    return VectorAnswer(
        case=case.name,
        algorithm=algorithm.label({}),
        seed=seed,
        feasible=result.feasible,
        vector=result.solution,
        value=result.value,
        maximise=facts.maximise,
        optimum=facts.optimum,
        evaluations=result.evaluations,
        invalid_evaluations=result.invalid_evaluations,
        interrupted=deadline.stop.is_set(),
    )


def _note_beaten_optimum(value: float, optimum: float, maximise: bool) -> None:
    lead = value - optimum if maximise else optimum - value
    if lead > 1e-12 * abs(optimum):  # more than rounding
        notices.warning("the value %r beats the stated optimum, %r, which is wrong", value, optimum)
