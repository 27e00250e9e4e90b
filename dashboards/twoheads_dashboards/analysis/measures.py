"""The measures of one algorithm on one case. Values up to 1e300 overflow none of them."""

from typing import Any, Literal

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import CaseInfo, Cell, Results

Record = dict[str, Any]
Quantity = Literal["gain", "error", "value"]
"""What tables and figures show of a run. A gain is a value that is measured as a share of the
optimum, such as savings. People see it under its kind's own name."""

LEAST_ERROR = 1e-8
"""COCO's last target, and the foot of an axis of errors. A smaller error is a success."""
LEAST_GAP = 1e-6
"""A run that is this near the optimum, as a share of it, is a success."""
_ROUNDING = 1e-12
"""An objective's own arithmetic may pass its optimum by this part of it."""


def summarise(results: Results) -> list[Record]:
    """A record for each algorithm on each case."""
    records = []
    for case in results.cases:
        for algorithm in results.algorithms:
            names = {"campaign": results.name, "case_name": case.name, "algorithm": algorithm.label}
            records.append(names | measures(results.cells[case.name, algorithm.label], case))
    return records


def measures(cell: Cell, case: CaseInfo) -> Record:
    """The measures of a cell's done runs. An infeasible one has a gain of 0, or else no value."""
    values = {
        "mean": mean(cell.value),
        "sd": standard_deviation(cell.value),
        "best": best(cell.value, case.maximise),
    }
    savings = values if case.value_name == "savings" else dict.fromkeys(values)
    counted_errors = errors(cell)
    return {
        "runs": len(cell.value),
        **{f"{name}_savings": number for name, number in savings.items()},
        "mean_gap": mean(cell.gap),
        "success_rate": mean(cell.success),
        "mean_best_generation": mean(cell.best_generation),
        "mean_seconds": mean(cell.seconds),
        "infeasible": cell.infeasible,
        "failed": cell.failed,
        "missing": cell.missing,
        "optimum": case.optimum,
        "proved": case.proved,
        "bound": case.bound,
        "maximise": case.maximise,
        **{f"{name}_value": number for name, number in values.items()},
        "mean_error_to_optimum": mean(cell.error),
        "mean_error": mean(counted_errors),
        "sd_error": standard_deviation(counted_errors),
        "best_error": best(counted_errors, maximise=False),
        "mean_evaluations": mean(cell.evaluations),
        "invalid_evaluations": int(np.nansum(cell.invalid_evaluations)),
        "beat_optimum": len(beyond_optimum(cell, case)),
    }


def errors(cell: Cell) -> Floats:
    """Each run's distance from the optimum, which counts as 0 for a success."""
    return np.where(cell.success == 1, 0.0, cell.error)


def beyond_optimum(cell: Cell, case: CaseInfo) -> Floats:
    """The values that beat the optimum that the problem states."""
    if case.optimum is None or case.seeks_optimum:
        return np.empty(0)
    margin = _ROUNDING * abs(case.optimum)
    if case.maximise:
        return cell.value[cell.value > case.optimum + margin]
    return cell.value[cell.value < case.optimum - margin]


def quantity_of(results: Results, case: CaseInfo) -> Quantity:
    """What to show of a case's runs. Errors need an optimum, and one that no run clearly beats."""
    if case.measure == "share":
        return "gain"
    if case.optimum is None:
        return "value"
    for cell in results.cells_of(case):
        if (np.abs(beyond_optimum(cell, case) - case.optimum) >= LEAST_ERROR).any():
            return "value"
    return "error"


def is_maximised(case: CaseInfo, quantity: Quantity) -> bool:
    """Whether more of that quantity is better."""
    return case.maximise and quantity != "error"


def observations(cell: Cell, quantity: Quantity) -> Floats:
    """Each run's error or value, as the quantity asks, with NaN where it has none."""
    return errors(cell) if quantity == "error" else cell.value


def mean(values: Floats) -> float | None:
    """The mean of the known values. It is exactly the value, where all are the same."""
    values = values[~np.isnan(values)]
    if not len(values):
        return None
    if values.min() == values.max():
        return float(values[0])
    unit = _unit(values)
    return float((values / unit).mean()) * unit


def standard_deviation(values: Floats) -> float | None:
    """The deviation of the known values. It is exactly 0, where all are the same."""
    values = values[~np.isnan(values)]
    if len(values) < 2:
        return None
    unit = _unit(values)
    scaled = values / unit
    return float(np.std(scaled - scaled[0], ddof=1)) * unit


def best(values: Floats, maximise: bool) -> float | None:
    """The best of the known values."""
    values = values[~np.isnan(values)]
    if not len(values):
        return None
    return float(values.max() if maximise else values.min())


def _unit(values: Floats) -> float:
    """A power of two near the largest. Dividing by it loses no bit, and keeps squares in range."""
    _, exponent = np.frexp(np.abs(values).max())
    return float(2.0 ** (int(exponent) - 1))
