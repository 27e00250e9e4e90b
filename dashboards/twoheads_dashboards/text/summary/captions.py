"""What the captions of tables for papers say of the experiment."""

from collections.abc import Iterable, Iterator
from itertools import chain

from twoheads_core.campaign_results import Cell, Results
from twoheads_dashboards.analysis.budgets import budget_of, is_search, is_timed
from twoheads_dashboards.shown_names import common_size, common_suite
from twoheads_dashboards.text.phrases import count, listing

NO_NUMBER = "n/a"
SMALL_ERRORS = "Errors below 1e-8 count as 0."
_SAME_BUDGET = 1.01
"""The ratio within which budgets count as one. A search may end with a whole generation."""


def label(results: Results) -> str:
    """What a paper calls the table in its references. Tables of two sizes get two labels."""
    size = common_size(results.cases)
    return f"{results.name} {size}d" if size else results.name


def experiment(results: Results) -> str:
    """The end of a first sentence: on CEC 2017 in 10 dimensions, over 51 runs of a budget."""
    suite = common_suite(results.cases)
    size = common_size(results.cases)
    where = (f" on {suite}" if suite else "") + (f" in {size:,} dimensions" if size else "")
    runs = {
        label: [_runs_ended(results.cells[case.name, label]) for case in results.cases]
        for label in (algorithm.label for algorithm in results.algorithms)
    }
    published = [algorithm.label for algorithm in results.algorithms if algorithm.published]
    ours = [number for label in runs if label not in published for number in runs[label]]
    usual = _span(ours or chain(*runs.values()))
    words = f"{where}, over {usual} {'run' if usual == '1' else 'runs'}{_budget(results)}"
    if results.cut:
        words += " (runs that went on are taken as they stood then)"
    others = [
        f"{label} has {_span(runs[label])}" for label in published if _span(runs[label]) != usual
    ]
    return f"{words}; {listing(others)} runs" if others else words


def _runs_ended(cell: Cell) -> int:
    return len(cell.value) + cell.failed


def _budget(results: Results) -> str:
    """What the searches were given: seconds, evaluations, or evaluations for each variable."""
    searches = [
        (algorithm, case, cell)
        for case in results.cases
        for algorithm, cell in zip(results.algorithms, results.cells_of(case), strict=True)
        if is_search(cell)
    ]
    if not searches:
        return ""
    seconds = {algorithm.parameters.get("budget_seconds") for algorithm, _, _ in searches}
    if len(seconds) == 1 and is_timed(searches[0][0]) and not results.cut:
        return f" of at most {seconds.pop():g} s"
    totals = [budget_of(*search) for search in searches]
    sizes = [max(1, case.variables) for _, case, _ in searches]
    by_variable = [total / size for total, size in zip(totals, sizes, strict=True)]
    if max(totals) <= _SAME_BUDGET * min(totals):
        return f" of {max(totals):,} evaluations"
    if max(by_variable) <= _SAME_BUDGET * min(by_variable):
        return f" of {max(by_variable):,.0f} evaluations per variable"
    return f" of {_span(totals)} evaluations"


def _span(numbers: Iterable[int]) -> str:
    distinct = sorted(set(numbers))
    return f"{distinct[0]:,}" if len(distinct) == 1 else f"{distinct[0]:,} to {distinct[-1]:,}"


def footnote(failed: int, infeasible: int) -> str:
    """The superscript of a number that leaves out so many runs."""
    return (f"†{failed}" if failed else "") + (f"‡{infeasible}" if infeasible else "")


def unfinished(results: Results) -> Iterator[str]:
    """A sentence on the runs that are missing, if any are."""
    if missing := sum(cell.missing for cell in results.cells.values()):
        yield f"The table is provisional, and lacks {count(missing, 'unfinished run')}."
