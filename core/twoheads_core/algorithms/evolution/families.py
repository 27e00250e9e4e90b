"""The families of differential evolution, and their parameters."""

from twoheads_core.algorithms.duration import compiled_pace
from twoheads_core.algorithms.evolution.native import LAST_POPULATION, evolve
from twoheads_core.algorithms.evolution.readings import (
    DE_OPEN_POINTS,
    OPEN_POINTS,
    check_readings,
    evaluations_a_trial,
)
from twoheads_core.algorithms.family import SEARCH_PARAMETERS, Algorithm, Family
from twoheads_core.algorithms.memory import (
    MAX_HEAVY_COORDINATES,
    MAX_LIGHT_COORDINATES,
    check_memory,
)
from twoheads_core.errors import InputError
from twoheads_core.parameters import Parameter
from twoheads_core.problems.case import Case

PICKS = {1: 3, 2: 2, 3: 5, 4: 4, 5: 2, 6: 3}
"""How many other individuals each strategy draws."""


def _check_population(algorithm: Algorithm) -> None:
    population = algorithm.parameters["population"]
    for strategy in algorithm.strategies:
        if population <= PICKS[strategy]:
            raise InputError(
                f"strategy {strategy} needs a population of {PICKS[strategy] + 1} or more, "
                f"not {population}"
            )


def _check_de(algorithm: Algorithm) -> None:
    _check_population(algorithm)
    if "f" in algorithm.parameters and algorithm.parameters["f_drawn"] == "run":
        raise InputError("f fixes F, and f_drawn=run draws it; give one of them")


def _check_size(algorithm: Algorithm, case: Case) -> None:
    check_memory(algorithm, case, MAX_HEAVY_COORDINATES)


def _check_size_and_readings(algorithm: Algorithm, case: Case) -> None:
    on_bits = case.facts.space == "bits"
    check_memory(algorithm, case, MAX_LIGHT_COORDINATES if on_bits else MAX_HEAVY_COORDINATES)
    check_readings(algorithm, case)


def _advise_on_shrinking(algorithm: Algorithm) -> str | None:
    if any(budget in algorithm.parameters for budget in algorithm.family.budgets):
        return None
    return (
        "shrinks its population as it spends evaluations; with only budget_seconds, it never does"
    )


def _advise_on_learning(algorithm: Algorithm) -> str | None:
    given = algorithm.parameters
    generations = given.get("generations")
    if "evaluations" in given:
        later = given["evaluations"] - given["population"]
        generations = later / (given["population"] * evaluations_a_trial(algorithm))
    if generations is not None and given["learning"] >= generations:
        return "ends before its learning does, so it never adapts"
    return None


def _population(default: int | None, least: int) -> Parameter:
    return Parameter(int, default, (least, 100_000))


_VMAX = Parameter(float, 4.0, (0.001, 10**6))
DE = Family(
    "de",
    "Differential evolution with a random or fixed F and a fixed crossover rate",
    revision="1",
    parameters={
        **SEARCH_PARAMETERS,
        "vmax": _VMAX,
        "f": Parameter(float, None, (0, 2)),
        "cr": Parameter(float, 0.5, (0, 1)),
        **DE_OPEN_POINTS,
    },
    run=evolve,
    pace=compiled_pace,
    strategies=tuple(PICKS),
    spaces=("bits", "reals"),
    evaluations_a_trial=evaluations_a_trial,
    check=_check_de,
    check_case=_check_size_and_readings,
)
SANSDE = Family(
    "sansde",
    "Self-adaptive differential evolution, as in Hsieh (2024)",
    revision="1",
    parameters={
        **SEARCH_PARAMETERS,
        "learning": Parameter(int, 1_000, (0, 10**9)),
        "vmax": _VMAX,
        **OPEN_POINTS,
    },
    run=evolve,
    pace=compiled_pace,
    strategies=tuple(PICKS),
    spaces=("bits", "reals"),
    evaluations_a_trial=evaluations_a_trial,
    check=_check_population,
    check_case=_check_size_and_readings,
    advice=_advise_on_learning,
)
SANSDE2008 = Family(
    "sansde2008",
    "The original SaNSDE, of Yang, Tang and Yao (2008)",
    revision="1",
    parameters={**SEARCH_PARAMETERS, "population": _population(100, least=5), "vmax": _VMAX},
    run=evolve,
    pace=compiled_pace,
    spaces=("bits", "reals"),
    check_case=_check_size,
)
JADE = Family(
    "jade",
    "Adaptive differential evolution with an archive, of Zhang and Sanderson (2009)",
    revision="1",
    parameters={
        **SEARCH_PARAMETERS,
        "population": _population(100, least=3),
        "p": Parameter(float, 0.05, (0, 1)),
        "archive": Parameter(float, 1.0, (0, 10)),
        "c": Parameter(float, 0.1, (0, 1)),
        "vmax": _VMAX,
    },
    run=evolve,
    pace=compiled_pace,
    spaces=("bits", "reals"),
    check_case=_check_size,
)
LSHADE = Family(
    "lshade",
    "Success-history adaptation with a shrinking population, of Tanabe and Fukunaga (2014)",
    revision="1",
    parameters={
        **SEARCH_PARAMETERS,
        "population": _population(None, least=LAST_POPULATION),
        "generations": Parameter(int, None, (0, 10**9)),
        "evaluations_per_variable": Parameter(int, 10_000, (1, 10**9)),
        "p": Parameter(float, 0.11, (0, 1)),
        "archive": Parameter(float, 2.6, (0, 10)),
        "memories": Parameter(int, 6, (1, 1_000)),
        "follow": Parameter(str, "paper", choices=("paper", "code"), implied=True),
        "vmax": _VMAX,
    },
    run=evolve,
    pace=compiled_pace,
    spaces=("bits", "reals"),
    population_per_variable=18,
    advice=_advise_on_shrinking,
    check_case=_check_size,
)
FAMILIES = (DE, SANSDE, SANSDE2008, JADE, LSHADE)
