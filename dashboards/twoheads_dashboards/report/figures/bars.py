"""Mean scores as bars."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.paper_questions import paper_pairs
from twoheads_dashboards.report.figures.style import (
    BLUE,
    MOST_SHOWN,
    ORANGE,
    SKY,
    Canvas,
    Chart,
    cut_note,
    new_figure,
    series,
    short_names,
    shortened,
    slant_labels,
    text_width,
)
from twoheads_dashboards.text.verdict.effects import score_name

_MOST_PAIRS = 15
_SERIES = ("first alone", "second alone", "the pair")
_BAR_WIDTH = 0.27  # cases are 1 apart
# Lengths are in inches.
_PAIR_WIDTH = 3.4
_PAIR_HEIGHT = 1.3
_UNDER_PAIRS = 1.0


def overall_bars(canvas: Canvas, analysis: Analysis) -> list[Chart]:
    """The standings as bars. Only files hold it, since the page has the standings themselves."""
    placings = analysis.standings.placings[:MOST_SHOWN]
    if not placings:
        return []
    names = [shortened(placing.label, canvas.letters(0.4)) for placing in placings]
    figure = new_figure(canvas, text_width(names) + 2.2, 0.6 + 0.19 * len(placings))
    ax = figure.add_subplot()
    widest = 1.0
    for row, placing in enumerate(placings):
        score = placing.score
        ax.barh(row, score.mean, color=SKY, height=0.7)
        if score.low is not None and score.high is not None:
            ax.plot([score.low, score.high], [row, row], color="black", linewidth=1)
        end = max(score.mean, score.high or 0)
        ax.annotate(
            f"{score.mean:.1%}", (end, row), (4, 0), textcoords="offset points", va="center"
        )
        widest = max(widest, end)
    ax.set_yticks(range(len(placings)), names)
    figure.supxlabel(f"per cent {score_name(analysis.scores.of_optimum)} (higher is better)")
    ax.set(xlim=(0, 1.2 * widest), ylim=(len(placings) - 0.4, -0.6))
    ax.set_xticks(np.linspace(0, 1, 5))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    return [Chart("overall", "Overall", "The mean score, with a 95% interval.", figure)]


def pair_bars(canvas: Canvas, analysis: Analysis) -> list[Chart]:
    """The scores of each pair and its two strategies, case by case."""
    scores = analysis.scores
    triples = paper_pairs(analysis.results.algorithms)
    cases = short_names(scores.cases[:MOST_SHOWN])
    shown = triples[:_MOST_PAIRS]
    has_room = len(cases) <= 12 and canvas.widths[-1] >= 2 * _PAIR_WIDTH
    columns = 2 if has_room and len(shown) > 1 else 1
    most = columns * int((canvas.height - _UNDER_PAIRS) // _PAIR_HEIGHT)
    figures = []
    for first in range(0, len(shown), most):
        own = shown[first : first + most]
        rows = math.ceil(len(own) / columns)
        width = columns * max(_PAIR_WIDTH, 0.25 * len(cases))
        figure = new_figure(canvas, width, _UNDER_PAIRS + _PAIR_HEIGHT * rows)
        for number, triple in enumerate(own):
            ax = figure.add_subplot(rows, columns, number + 1)
            ax.set_title(shortened(triple[-1], 50))
            _three_series(ax, np.nan_to_num(scores.among(triple).means[: len(cases)]).T)
            in_last_row = number + columns >= len(own)
            slant_labels(ax, cases if in_last_row else [""] * len(cases))
        figure.supylabel(f"per cent {score_name(scores.of_optimum)}")
        figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
        figures.append(figure)
    caption = (
        "As in Figures 4 to 10 of the paper; higher is better. A cell with no runs has no bar."
        + cut_note(len(cases), len(scores.cases), "cases")
        + cut_note(len(shown), len(triples), "pairs")
    )
    on_page = len(triples) <= 6 and 1 < len(scores.cases) <= 30
    return series("pairs", "Each pair beside its two strategies", caption, figures, on_page)


def _three_series(ax: Axes, heights: Floats) -> None:
    middles = np.arange(heights.shape[1])
    for offset, label, height, colour in zip(
        (-1, 0, 1), _SERIES, heights, (SKY, BLUE, ORANGE), strict=True
    ):
        # One outline for all of a series' bars is far quicker to draw than a patch for each.
        edges = (middles[:, None] + _BAR_WIDTH * (offset + np.array([-0.5, 0.5]))).ravel()
        steps = np.column_stack([height, np.zeros(len(middles))]).ravel()[:-1]
        ax.stairs(steps, edges, fill=True, color=colour, label=label)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.set_ylim(0, max(1, heights.max()))
