"""Results that no algorithm made."""

import numpy as np

from tests.support.by_hand import CATALOGUE
from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo, Cell, History, Results
from twoheads_core.specs import split_spec

INDEPENDENT = {"streams": "independent"}


def algorithms_of(specs):
    """A name that is not built in stands for a plug-in, as in climb or climb(step=2)."""
    algorithms = []
    for text in specs:
        spec = split_spec(text)
        if spec.name not in CATALOGUE.families:
            parameters = {**INDEPENDENT, **spec.arguments}
            algorithms.append(AlgorithmInfo(text, spec.name, "1", (), parameters))
            continue
        for each in CATALOGUE.expand(text, INDEPENDENT):
            label = each.label(INDEPENDENT)
            algorithms.append(
                AlgorithmInfo(label, spec.name, "1", each.strategies, each.parameters)
            )
    return algorithms


def ridesharing_case(number):
    optimum = 2.0**number
    name = f"case {number}"
    return CaseInfo(
        name, name, "ridesharing", True, optimum, optimum, True, "share", "savings", "exact"
    )


def own_case(number, maximise=False, optimum=None):
    return CaseInfo(
        f"f{number}", f"f{number}", "own", maximise, optimum, optimum, optimum is not None
    )


def cell_of(case, values, evaluations=1_000):
    """NaN stands for an infeasible run."""
    ones = np.ones(len(values))
    seeds = np.arange(len(values))
    feasible = ~np.isnan(values)
    gap = error = success = np.nan * ones
    if case.measure == "share":
        values = np.nan_to_num(values)
    if case.optimum is not None:
        error = np.maximum(0, case.optimum - values if case.maximise else values - case.optimum)
        success = (error < 1e-8).astype(float)
    if case.measure == "share":
        gap = error / case.optimum
    return Cell(
        values,
        feasible,
        gap,
        error,
        success,
        ones,
        evaluations * ones,
        0 * ones,
        ones,
        0,
        0,
        seeds,
        seeds,
    )


def results_of(specs, cases, values_of, seeds=20, evaluations_of=lambda _: 1_000, **settings):
    """`values_of(algorithm, case number)` gives the runs' values, or one for them all."""
    algorithms = algorithms_of(specs)
    cells = {}
    for number, case in enumerate(cases):
        for algorithm in algorithms:
            values = values_of(algorithm, number) * np.ones(seeds)
            cells[case.name, algorithm.label] = cell_of(case, values, evaluations_of(algorithm))
    return Results("made up", settings, cases, algorithms, seeds, cells)


def made_up(specs, fraction_of, cases=12, seeds=20, **more):
    """On ridesharing cases whose optima double. The function gives fractions of the optimum."""
    infos = [ridesharing_case(number) for number in range(cases)]
    return results_of(specs, infos, lambda a, n: fraction_of(a, n) * 2.0**n, seeds, **more)


def histories_of(results):
    """Each run closes in on its value in five steps."""
    histories = []
    for case in results.cases:
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True):
            for seed, (value, made) in enumerate(zip(cell.value, cell.evaluations, strict=True)):
                steps = np.geomspace(5 + seed, made, 5).round()
                factors = np.geomspace(0.2 if case.maximise else 1e4, 1, 5)
                trace = np.column_stack([steps, value * factors]).tolist()
                trace = trace if cell.feasible[seed] else []
                histories.append(History(case.name, algorithm.label, seed, int(made), trace, {}))
    return histories
