"""Curves against evaluations, as figures. The page draws those of `plots` with its own script."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from twoheads_dashboards.report.figures.panels import (
    line_styles,
    panels,
    powers_of_ten,
)
from twoheads_dashboards.report.figures.style import GREY, MOST_SHOWN, Canvas, Chart, series
from twoheads_dashboards.report.plots import MOST_BANDS, Plot, View


def curve_charts(canvas: Canvas, plot: Plot, labels: Sequence[str]) -> list[Chart]:
    """The plot's mean if it has one, else a panel for each case. `labels` is best first."""
    views = plot.views[:1] if plot.views[0].is_mean else plot.views[:MOST_SHOWN]
    drawn = {label for view in views for label in view.lines}
    styles = line_styles(labels)
    legend = [style for label, style in styles.items() if label in drawn]
    axis_labels = {view.axis for view in views}
    if len(axis_labels) > 1:
        views = [replace(view, title=f"{view.title}: {view.axis.split()[0]}") for view in views]
    axis_label = axis_labels.pop() if len(axis_labels) == 1 else "best so far"
    titles = [view.title for view in views]
    figures, axes = panels(canvas, titles, ("evaluations", axis_label), legend)
    for ax, view in zip(axes, views, strict=True):
        _draw(ax, view, styles)
    return series(plot.name, plot.title, plot.caption, figures)


def _draw(ax: Axes, view: View, styles: Mapping[str, Line2D]) -> None:
    x = np.log10(view.evaluations)
    for label, line in view.lines.items():
        if style := styles.get(label):
            marker = "." if np.count_nonzero(~np.isnan(line)) == 1 else ""
            (drawn,) = ax.plot(x, line, marker=marker, zorder=3, clip_on=not marker)
            drawn.set(color=style.get_color(), linestyle=style.get_linestyle())
            if label in view.bands and len(view.lines) <= MOST_BANDS:
                ax.fill_between(x, *view.bands[label], color=style.get_color(), alpha=0.15, lw=0)
        else:
            ax.plot(x, line, color=GREY, linewidth=0.6, zorder=1)
    ax.set_xlim(x[0], x[-1])
    powers_of_ten(ax.xaxis)
    if view.scale == "log":
        powers_of_ten(ax.yaxis)
    elif view.scale == "percent":
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        ax.set_ylim(0, max(1.03, ax.get_ylim()[1]))
