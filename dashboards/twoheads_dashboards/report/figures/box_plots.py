"""The results that runs ended with, as box plots."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import Results
from twoheads_dashboards.analysis.measures import LEAST_ERROR, observations, quantity_of
from twoheads_dashboards.report.figures.panels import (
    line_styles,
    panels,
    powers_of_ten,
)
from twoheads_dashboards.report.figures.style import MOST_SHOWN, Canvas, Chart, cut_note, series
from twoheads_dashboards.text.summary.layout import direction, quantity_name

_MOST_BOXES = 10
_FEWEST_RUNS = 5  # for boxes to be worth their place on the page
_HALF_BOX = 0.33  # boxes are 1 apart
_WHISKER = 1.5
"""How far a whisker may reach beyond its box, in heights of the box. It is Tukey's rule."""


def box_charts(canvas: Canvas, results: Results, labels: Sequence[str]) -> list[Chart]:
    """A panel for each case, with a numbered box for each of the first algorithms."""
    if not any(len(cell.value) for cell in results.cells.values()):
        return []
    styles = line_styles(labels[:_MOST_BOXES])
    legend = [
        Line2D([], [], color=style.get_color(), marker="s", ls="", label=f"{n} {style.get_label()}")
        for n, style in enumerate(styles.values(), 1)
    ]
    cases = results.cases[:MOST_SHOWN]
    quantities = [quantity_of(results, case) for case in cases]
    measures = {
        f"final {quantity_name(case, quantity)} ({direction(case, quantity)})"
        for case, quantity in zip(cases, quantities, strict=True)
    }
    titles = [case.name for case in cases]
    if len(measures) > 1:
        titles = [
            f"{c.name}: {quantity_name(c, q)}" for c, q in zip(cases, quantities, strict=True)
        ]
    axis_label = measures.pop() if len(measures) == 1 else "final result"
    figures, axes = panels(canvas, titles, ("algorithm", axis_label), legend)
    for ax, case, quantity in zip(axes, cases, quantities, strict=True):
        cells = [results.cells[case.name, label] for label in styles]
        samples = [observations(cell, quantity) for cell in cells]
        _draw(ax, samples, legend, logarithmic=quantity == "error")
        marks = [f"{n}†" if cell.failed else str(n) for n, cell in enumerate(cells, 1)]
        ax.set_xticks(range(len(cells)), marks, fontsize=7 if len(cells) <= 8 else 5.5)
    caption = (
        "A box holds the middle half of the runs, and its line is their median. A dot is a run "
        f"more than {_WHISKER} heights of the box away from it."
        + " Errors below 1e-8 are drawn at 1e-8." * ("error" in quantities)
        + " A † marks a box that leaves out failed runs." * _any_failed(results)
        + cut_note(len(cases), len(results.cases), "cases")
        + cut_note(len(styles), len(results.algorithms), "algorithms")
    )
    is_whole = len(figures) == 1 and len(styles) == len(results.algorithms)
    return series(
        "boxes", "Final results", caption, figures, is_whole and results.seeds >= _FEWEST_RUNS
    )


def _any_failed(results: Results) -> bool:
    return any(cell.failed for cell in results.cells.values())


def _draw(ax: Axes, samples: Sequence[Floats], legend: Sequence[Line2D], logarithmic: bool) -> None:
    """Draw the boxes as a few collections. Matplotlib's `boxplot` makes seven lines for each."""

    def height(values: Floats) -> Floats:
        return np.log10(np.maximum(values, LEAST_ERROR)) if logarithmic else values

    boxes = []
    colours = []
    whiskers = []
    medians = []
    dots = []
    for x, (sample, entry) in enumerate(zip(samples, legend, strict=True)):
        values = sample[~np.isnan(sample)]
        if not len(values):
            continue
        quartiles = np.percentile(values, [25, 50, 75])
        reach = _WHISKER * (quartiles[2] - quartiles[0])
        is_near = (values >= quartiles[0] - reach) & (values <= quartiles[2] + reach)
        low, median, high = height(quartiles)
        left, right = x - _HALF_BOX, x + _HALF_BOX
        boxes.append([(left, low), (right, low), (right, high), (left, high)])
        colours.append(entry.get_color())
        near = height(values[is_near])
        whiskers += [(x, min(low, near.min()), low), (x, high, max(high, near.max()))]
        medians.append((median, left, right))
        dots += [(x, y) for y in height(values[~is_near])]
    if boxes:
        faces = [(colour, 0.45) for colour in colours]
        ax.add_collection(PolyCollection(boxes, facecolors=faces, edgecolors=colours, lw=0.7))
        ax.vlines(*np.transpose(whiskers), color="black", linewidth=0.6)
        ax.hlines(*np.transpose(medians), color="black", linewidth=1)
        ax.plot(*np.reshape(dots, (-1, 2)).T, ".", color="black", markersize=1.5)
    ax.set_xlim(-0.6, len(samples) - 0.4)
    if logarithmic:
        powers_of_ten(ax.yaxis)
