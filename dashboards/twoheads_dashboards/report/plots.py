"""Curves made ready to draw, by the page's script and for files alike."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import Results
from twoheads_dashboards.analysis.curves import Curves, convergence, targets_reached
from twoheads_dashboards.analysis.runtimes import Searches
from twoheads_dashboards.text.escaping import for_terminal

# From Okabe and Ito's palette, which stays distinct under each common colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C")
MOST_BANDS = 3
"""The most lines that are drawn with their bands, which would otherwise hide one another."""
_MOST_WITH_BANDS = 12
"""The most algorithms whose bands the page holds, so that it stays small."""
_WIDE_RANGE = 3
"""Positive values that span so many powers of ten get a logarithmic axis."""

Scale = Literal["percent", "log", "linear"]


@dataclass(frozen=True)
class View:
    """The curves of one case, or their mean. On a logarithmic axis, values are powers of ten."""

    title: str
    is_mean: bool
    axis: str
    scale: Scale
    evaluations: Floats
    lines: Mapping[str, Floats]
    bands: Mapping[str, Floats]

    def on_scale(self, scale: Scale) -> "View":
        """The same view, whose values are still plain, with this vertical axis."""
        if scale != "log":
            return replace(self, scale=scale)
        lines = {label: _logarithms(line) for label, line in self.lines.items()}
        bands = {label: _logarithms(band) for label, band in self.bands.items()}
        return replace(self, scale=scale, lines=lines, bands=bands)


@dataclass(frozen=True)
class Plot:
    """One quantity against evaluations, with a view of it on each case."""

    name: str
    title: str
    caption: str
    views: Sequence[View]


def plots(results: Results, searches: Searches) -> list[Plot]:
    """The convergence and the targets reached, where there are runs to draw them from."""
    bands = f"With up to {MOST_BANDS} lines on one case, a band holds the middle 80% of the runs."
    shares = [case for case in results.cases if case.measure == "share"]
    values = " or ".join(dict.fromkeys(case.value_name for case in shares))
    if len(shares) == len(results.cases):
        best = f"The best feasible {values} so far, as a mean over the runs."
        targets = "50, 75, 90, 95, 99 and 100% of the optimum"
    else:
        best = "The best so far, as a median over the runs, once most have a feasible value."
        if shares:
            best += f" For {values}, it is a mean."
        if any(case.optimum is not None and case.measure == "error" for case in results.cases):
            best += " Errors below 1e-8 are drawn at 1e-8."
        targets = "COCO's 51 errors, from 100 down to 1e-8"
    if len(results.algorithms) <= _MOST_WITH_BANDS:
        best += f" {bands}"
    reached = f"The ECDF of running times, over every run and target. The targets are {targets}."
    found = [
        Plot("convergence", "Convergence", best, _views(convergence(results, searches))),
        Plot("targets", "Targets reached", reached, _views(targets_reached(results, searches))),
    ]
    return [plot for plot in found if plot.views]


def _views(all_curves: Sequence[Curves]) -> list[View]:
    views = []
    for curves in all_curves:
        values = np.concatenate(list(curves.lines.values()))
        values = values[~np.isnan(values)]
        if not len(values):
            continue
        scale = _scale(curves, values)
        lines = curves.lines
        bands = curves.bands if len(lines) <= _MOST_WITH_BANDS else {}
        minimised = curves.case and curves.quantity == "value" and not curves.case.maximise
        better = "lower" if minimised or curves.quantity == "error" else "higher"
        quantity = curves.quantity.replace("fraction of optimum", "share of the optimum")
        title = for_terminal(curves.case.name) if curves.case else "Mean over the cases"
        axis = f"{quantity} ({better} is better)"
        view = View(title, not curves.case, axis, "linear", curves.evaluations, lines, bands)
        views.append(view.on_scale(scale))
    return views


def _scale(curves: Curves, values: Floats) -> Scale:
    if curves.quantity == "value":
        return scale_of(values)
    return "log" if curves.quantity == "error" else "percent"


def scale_of(values: Floats) -> Scale:
    """The axis that suits values of which nothing else is known."""
    is_wide = values.min() > 0 and np.ptp(np.log10(values)) >= _WIDE_RANGE
    return "log" if is_wide else "linear"


def _logarithms(values: Floats) -> Floats:
    return np.log10(np.where(values > 0, values, np.nan))


def for_script(plot: Plot, labels: Sequence[str]) -> list[dict[str, Any]]:
    """The views as JSON. Lines and bands go in the order of the labels."""
    views = []
    for view in plot.views:
        # A linear axis may span a sliver far from 0, so it needs more digits.
        digits = 10 if view.scale == "linear" else 4
        views.append(
            {
                "axis": view.axis,
                "scale": view.scale,
                "x": _rounded(np.log10(view.evaluations), 4),
                "lines": [_rounded(view.lines.get(label), digits) for label in labels],
                "bands": [_rounded(view.bands.get(label), digits) for label in labels],
            }
        )
    return views


def _rounded(values: Floats | None, digits: int) -> list[Any] | None:
    if values is None:
        return None
    if values.ndim > 1:
        return [_rounded(row, digits) for row in values]
    return [
        float(f"{value:.{digits}g}") if math.isfinite(value) else None for value in values.tolist()
    ]
