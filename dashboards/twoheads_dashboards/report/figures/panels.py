"""Figures with a small plot for each case or algorithm, over as many pages as they need."""

import math
from collections.abc import Sequence
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from twoheads_dashboards.report.figures.style import (
    INCHES_A_LETTER,
    Canvas,
    shortened,
    text_width,
)
from twoheads_dashboards.report.plots import COLOURS

_DASHES: tuple[Literal["-", "--", "-.", ":"], ...] = ("-", "--", "-.", ":")
_MOST_STYLES = 12
_MOST_PLAIN_POWER = 5
# Lengths are in inches.
_AXIS_LABEL = 0.18
_LEGEND_ROW = 0.17
_USUAL_PANEL = 2.4
_NARROWEST_PANEL = 1.35


def panels(
    canvas: Canvas, titles: Sequence[str], labels: tuple[str, str], legend: Sequence[Line2D] = ()
) -> tuple[list[Figure], list[Axes]]:
    """A panel for each title, on as few figures as hold them all.

    `labels` are those of the horizontal and the vertical axis, which a figure's panels share.
    """
    width = canvas.width_for(_USUAL_PANEL * len(titles))
    legend_columns = max(1, int(width // (0.5 + text_width(str(e.get_label()) for e in legend))))
    above = _LEGEND_ROW * math.ceil(len(legend) / legend_columns)
    most_columns = int((width - _AXIS_LABEL) // _NARROWEST_PANEL)
    fewest_columns = min(len(titles), most_columns, math.ceil(width / _USUAL_PANEL))
    for columns in range(fewest_columns, most_columns + 1):
        panel_width = (width - _AXIS_LABEL) / columns
        panel_height = min(2.4, 0.25 + 0.72 * panel_width)
        most_rows = max(1, int((canvas.height - above - _AXIS_LABEL) // panel_height))
        if columns * most_rows >= len(titles):
            break
    rows = math.ceil(len(titles) / columns)
    per_figure = columns * math.ceil(rows / math.ceil(rows / most_rows))
    figures = []
    for first in range(0, len(titles), per_figure):
        own = titles[first : first + per_figure]
        figure = _figure_of_panels(own, columns, (panel_width, panel_height), above)
        height = figure.get_figheight()
        figure.supxlabel(labels[0], x=0.5 + _AXIS_LABEL / width, y=0.03 / height)
        figure.supylabel(labels[1], x=0.03 / width, y=0.5 - (above - _AXIS_LABEL) / 2 / height)
        if legend:
            figure.legend(handles=legend, loc="upper center", ncols=legend_columns, borderaxespad=0)
        figures.append(figure)
    return figures, [ax for figure in figures for ax in figure.axes]


def _figure_of_panels(
    titles: Sequence[str], columns: int, size: tuple[float, float], above: float
) -> Figure:
    panel_width, panel_height = size
    rows = math.ceil(len(titles) / columns)
    width = _AXIS_LABEL + columns * panel_width
    height = _AXIS_LABEL + rows * panel_height + above
    # Fixed margins, in inches: working them out would take longer than all the drawing.
    left, right, bottom, top = 0.42, 0.1, 0.22, 0.22
    figure = Figure((width, height))
    for number, title in enumerate(titles):
        row, column = divmod(number, columns)
        x = _AXIS_LABEL + column * panel_width + left
        y = _AXIS_LABEL + (rows - 1 - row) * panel_height + bottom
        inner = (panel_width - left - right) / width, (panel_height - bottom - top) / height
        ax = figure.add_axes((x / width, y / height, *inner))
        letters = int(panel_width / INCHES_A_LETTER)
        title_text = ax.set_title(shortened(title, letters), y=1.0, pad=3)
        if len(title) > letters - 6:  # centred on the whole panel, so that it stays within it
            title_text.set_x(0.5 - (left - right) / 2 / (panel_width - left - right))
    return figure


def line_styles(labels: Sequence[str]) -> dict[str, Line2D]:
    """The colour and the dashes of each of the first algorithms, as entries of a legend."""
    styles = {}
    for number, label in enumerate(labels[:_MOST_STYLES]):
        round_of_colours, colour = divmod(number, len(COLOURS))
        dashes = _DASHES[(number + round_of_colours) % len(_DASHES)]
        name = shortened(label, 44)
        styles[label] = Line2D([], [], color=COLOURS[colour], linestyle=dashes, label=name)
    return styles


def powers_of_ten(axis: Axis) -> None:
    """Mark an axis whose values are logarithms with the numbers that they stand for.

    Matplotlib's own logarithmic axes are slow, and overflow near 1e300.
    """
    low, high = axis.get_view_interval()
    if math.floor(high) > math.ceil(low) or max(abs(low), abs(high)) > _MOST_PLAIN_POWER:
        is_narrow = isinstance(axis, XAxis) and axis.axes.bbox.width < axis.figure.dpi  # an inch
        axis.set_major_locator(MaxNLocator(3 if is_narrow else 5, integer=True, min_n_ticks=1))
        axis.set_major_formatter(FuncFormatter(_power_of_ten))
    else:  # fewer than two powers of ten are in view
        values = MaxNLocator(4).tick_values(10**low, 10**high)
        values = [value for value in values if 10**low <= value <= 10**high]
        axis.set_ticks(list(map(math.log10, values)), [f"{value:.5g}" for value in values])


def _power_of_ten(power: float, _: int) -> str:
    whole = math.floor(power)
    return f"{10 ** (power - whole):.3g}e{whole}"
