"""The values that adaptive algorithms ended with."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from twoheads_dashboards.analysis.runtimes import Searches
from twoheads_dashboards.report.figures.panels import panels
from twoheads_dashboards.report.figures.style import BLUE, GREY, Canvas, Chart, cut_note, series

_MOST_PANELS = 24
_MOST_DOTS = 3_000  # more are drawn as one image


def learned_charts(canvas: Canvas, labels: Sequence[str], searches: Searches) -> list[Chart]:
    """A panel for each algorithm that adapts f_p and CRm, with a dot for each run."""
    points = defaultdict(list)
    for (_, label), runs in searches.items():
        for run in runs:
            if {"fp", "crm"} <= run.learned.keys():
                points[label].append((run.learned["fp"], run.learned["crm"]))
    adaptive = [label for label in labels if label in points]
    if not adaptive:
        return []
    shown = adaptive[:_MOST_PANELS]
    figures, axes = panels(canvas, shown, ("f_p", "CRm"))
    everything = np.concatenate([points[label] for label in shown])
    moves = np.abs(everything - 0.5).max(axis=0)
    across, up = np.maximum(0.05, np.ceil(20 * moves) / 20)
    for ax, label in zip(axes, shown, strict=True):
        ax.plot([0, 1, np.nan, 0.5, 0.5], [0.5, 0.5, np.nan, 0, 1], color=GREY, linewidth=0.6)
        (dots,) = ax.plot(*np.array(points[label]).T, ".", color=BLUE, markersize=4, alpha=0.5)
        dots.set_rasterized(len(everything) > _MOST_DOTS)
        ax.set(xticks=0.5 + across * np.array([-0.8, 0, 0.8]))
        ax.set(yticks=0.5 + up * np.array([-0.8, 0, 0.8]))
        ax.set(xlim=(0.5 - across, 0.5 + across), ylim=(0.5 - up, 0.5 + up))
    caption = (
        "A dot is a run. f_p is the chance of the first of two choices, and CRm the mean crossover "
        "rate. Both start at 0.5." + cut_note(len(shown), len(adaptive), "algorithms")
    )
    on_page = bool(moves.any()) and len(adaptive) <= 9
    return series("learned", "What each run learned", caption, figures, on_page)
