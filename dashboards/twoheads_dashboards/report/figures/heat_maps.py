"""Mean scores as heat maps, whose cells have the same size however many there are."""

import math
import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from twoheads_core.arrays import Floats
from twoheads_core.campaign_results import AlgorithmInfo
from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.report.figures.style import (
    MOST_SHOWN,
    MOST_SLANTED,
    Canvas,
    Chart,
    cut_note,
    new_figure,
    short_names,
    shortened,
    slant_labels,
    text_width,
)
from twoheads_dashboards.text.verdict.effects import score_name

_MOST_GROUPS = 4
_NUMBER_WIDTH = 0.2  # inches
_MOST_NUMBERS = 600  # in one map; beyond it, colours stand alone


def case_map(canvas: Canvas, analysis: Analysis, labels: Sequence[str]) -> list[Chart]:
    """The score of each of these algorithms, best first, on each case."""
    scores = analysis.scores
    cases = short_names(scores.cases[:MOST_SHOWN])
    table = scores.means[: len(cases), [scores.columns[name] for name in labels]].T
    if np.isnan(table).all():
        return []
    names = [shortened(name, canvas.letters(0.4)) for name in labels]
    slant = 0.8 * text_width(shortened(name, MOST_SLANTED) for name in cases)
    margin = max(text_width(names), slant) + 0.2
    cells_width = _NUMBER_WIDTH * len(cases)
    cells_height = len(labels) * (0.22 if len(labels) <= 20 else 0.14)
    has_numbers = table.size <= _MOST_NUMBERS and margin + cells_width <= canvas.widths[-1]
    figure = new_figure(canvas, margin + cells_width, max(1.2, cells_height + slant + 0.3))
    ax = figure.add_subplot()
    low = float(np.nanmin(table))
    high = float(np.nanmax(table))
    _heat(ax, table, (low, high), 0 if has_numbers else None)
    ax.set_yticks(range(len(names)), names)
    slant_labels(ax, cases)
    if not has_numbers:
        shrink = min(1, 2.5 / cells_height)
        percent = PercentFormatter(1, 0)
        bar = figure.colorbar(ax.collections[0], format=percent, shrink=shrink, pad=0.01)
        if low < high:
            bar.ax.set_ylim(low, high)  # without the palest colours, which no score has
    caption = (
        f"The score, in per cent {score_name(scores.of_optimum)}, rounded down; darker is better. "
        "A blank cell has no runs."
        + cut_note(len(cases), len(scores.cases), "cases")
        + cut_note(len(labels), len(scores.labels), "algorithms")
    )
    on_page = min(table.shape) > 1 and table.size >= 12 and low < high
    on_page = on_page and len(labels) == len(scores.labels)
    return [Chart("cases", "Every algorithm on every case", caption, figure, on_page)]


def strategy_map(canvas: Canvas, analysis: Analysis) -> list[Chart]:
    """The score of each pair of strategies, with each strategy alone on the diagonal."""
    means = {place.label: place.score.mean for place in analysis.standings.placings}
    all_groups = _strategy_groups([a for a in analysis.results.algorithms if a.label in means])
    groups = all_groups[:_MOST_GROUPS]
    if not groups:
        return []
    values = [means[algorithm.label] for group in groups for algorithm in group]
    strategy_sets = [_strategies_of(group) for group in groups]
    side = max(1.9, 0.35 * max(map(len, strategy_sets)) + 0.6)
    columns = min(len(groups), int(canvas.widths[-1] // side))
    rows = math.ceil(len(groups) / columns)
    figure = new_figure(canvas, columns * side, rows * side)
    for number, (group, strategies) in enumerate(zip(groups, strategy_sets, strict=True)):
        grid = np.full((len(strategies), len(strategies)), np.nan)
        for algorithm in group:
            row = strategies.index(algorithm.strategies[0])
            column = strategies.index(algorithm.strategies[-1])
            grid[row, column] = means[algorithm.label]
        ax = figure.add_subplot(rows, columns, number + 1)
        _heat(ax, grid, (min(values), max(values)), 1)
        ax.set_xticks(range(len(strategies)), map(str, strategies))
        ax.set_yticks(range(len(strategies)), map(str, strategies))
        title = re.sub(r"\(\d(,\d)?", "(a,b", group[0].label)
        ax.set(title=shortened(title, 30), xlabel="strategy b", ylabel="strategy a")
    caption = (
        f"The score over all cases, in per cent {score_name(analysis.scores.of_optimum)}; darker "
        "is better. The diagonal is a strategy alone."
    )
    pairs = sum(len(algorithm.strategies) == 2 for group in groups for algorithm in group)
    on_page = pairs >= 3 and len(all_groups) <= _MOST_GROUPS
    return [Chart("strategies", "Strategy pairs", caption, figure, on_page)]


def _strategy_groups(algorithms: Sequence[AlgorithmInfo]) -> list[list[AlgorithmInfo]]:
    """Single strategies and pairs that agree in all else."""
    groups: dict[object, list[AlgorithmInfo]] = {}
    for algorithm in algorithms:
        if len(algorithm.strategies) in (1, 2):
            key = algorithm.family, *sorted(algorithm.parameters.items())
            groups.setdefault(key, []).append(algorithm)
    return list(groups.values())


def _strategies_of(group: Sequence[AlgorithmInfo]) -> list[int]:
    return sorted({strategy for algorithm in group for strategy in algorithm.strategies})


def _heat(ax: Axes, table: Floats, limits: tuple[float, float], decimals: int | None) -> None:
    """Draw the table. Numbers are rounded down, so that 100 means the best in every run."""
    high = limits[1]
    low = min(limits[0], high - 0.01)
    edges = (np.arange(size + 1) - 0.5 for size in reversed(table.shape))
    # The palest blue is kept out of use, so that no score looks like a blank.
    palest = low - 0.15 * (high - low)
    mesh = ax.pcolormesh(*edges, np.ma.masked_invalid(table), cmap="Blues", vmin=palest, vmax=high)
    mesh.set_rasterized(table.size > _MOST_NUMBERS)
    ax.invert_yaxis()
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    if decimals is None:
        return
    for row, column in np.argwhere(~np.isnan(table)):
        value = table[row, column]
        rounded = math.floor(value * 10 ** (2 + decimals) + 1e-6) / 10**decimals
        ink = "white" if value > (low + high) / 2 else "black"
        text = ax.text(column, row, f"{rounded:.{decimals}f}", color=ink, fontsize=7)
        text.set(ha="center", va="center", in_layout=False)
