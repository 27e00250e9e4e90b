"""Demšar's critical-difference diagram."""

import math

import numpy as np
from matplotlib.ticker import MaxNLocator

from twoheads_dashboards.analysis.statistics.friedman import Ranking, critical_difference
from twoheads_dashboards.report.figures.style import (
    BLUE,
    MOST_SHOWN,
    Canvas,
    Chart,
    new_figure,
    shortened,
    text_width,
)

_LINES_BETWEEN_BARS = 0.45


def rank_chart(canvas: Canvas, ranking: Ranking | None) -> list[Chart]:
    """The mean ranks on a line, with bars over those that are not shown to differ."""
    if not ranking or len(ranking.mean_ranks) > MOST_SHOWN:
        return []
    difference = critical_difference(ranking)
    if difference is None:
        return []
    best_first = sorted(ranking.mean_ranks.items(), key=lambda item: item[1])
    ordered = [(shortened(label, canvas.letters(0.28)), rank) for label, rank in best_first]
    k = len(ordered)
    half = math.ceil(k / 2)
    groups = cliques([rank for _, rank in ordered], difference)
    top = _LINES_BETWEEN_BARS * len(groups) + 1
    names_width = 0.4 + text_width(name for name, _ in ordered)
    figure = new_figure(canvas, 0.6 + 0.1 * k + 2 * names_width, 0.6 + 0.17 * (top + half))
    ax = figure.add_subplot()
    for n, (name, rank) in enumerate(ordered):
        left = n < half
        edge = 1 if left else k
        y = top + (n if left else k - 1 - n)
        ax.plot([rank, rank, edge], [0, y, y], color="#777777", linewidth=0.7, clip_on=False)
        text = f"{name}  {rank:.2f}" if left else f"{rank:.2f}  {name}"
        ax.annotate(
            text,
            (edge, y),
            (-4 if left else 4, 0),
            textcoords="offset points",
            ha="right" if left else "left",
            va="center",
            fontsize=7,
            annotation_clip=False,
        )
    for n, (low, high) in enumerate(groups, 1):
        ax.plot(
            [low, high],
            [_LINES_BETWEEN_BARS * n] * 2,
            color=BLUE,
            linewidth=3,
            solid_capstyle="round",
            clip_on=False,
        )
    ax.set(xlim=(1, k), ylim=(top + half - 0.4, 0), yticks=[])
    figure.suptitle(
        f"mean rank over {ranking.cases} cases (critical difference {difference:.2f})", fontsize=8
    )
    ax.xaxis.set(ticks_position="top", major_locator=MaxNLocator("auto", integer=True))
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    caption = "Rank 1 is best. A bar joins algorithms that Nemenyi's test cannot tell apart."
    on_page = 2 < k <= 20 and not ranking.all_tied
    return [Chart("ranks", "Critical difference", caption, figure, on_page)]


def cliques(ranks: list[float], difference: float) -> list[tuple[float, float]]:
    """The longest stretches of the sorted ranks that span less than the difference."""
    ends = np.searchsorted(ranks, np.add(ranks, difference)) - 1
    return [
        (ranks[first], ranks[last])
        for first, last in enumerate(ends)
        if last > first and (first == 0 or last > ends[first - 1])
    ]
