"""Which runs took their random numbers from the seed alone, and what those may coincide with."""

from collections.abc import Collection

from twoheads_core.campaign_results import Results
from twoheads_dashboards.analysis.budgets import is_search


def on_shared_streams(results: Results) -> set[str]:
    """The labels of the searches that have runs on shared streams."""
    shared = {
        algorithm.label
        for algorithm in results.algorithms
        if algorithm.parameters.get("streams", "shared") != "independent"
        and not algorithm.published
    }
    return {
        label for (_, label), cell in results.cells.items() if label in shared and is_search(cell)
    }


def seeds_like_parameters(results: Results, labels: Collection[str]) -> list[tuple[str, int]]:
    """The case names and seeds of those algorithms' runs whose seed is a parameter of the case.

    A benchmark that draws from `default_rng(instance)` then draws what the search does. Those
    whose parameter is called `instance` or `seed` come first, as the likeliest.
    """
    likely: dict[tuple[str, int], bool] = {}
    for case in results.cases:
        cells = (results.cells[case.name, label] for label in labels)
        seeds = {seed for cell in cells for seed in cell.seeds.tolist()}
        for name, value in case.parameters.items():
            if type(value) is int and value in seeds:
                key = case.name, value
                likely[key] = likely.get(key, False) or name in ("instance", "seed")
    return sorted(likely, key=lambda key: not likely[key])
