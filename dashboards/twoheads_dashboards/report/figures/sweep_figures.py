"""What swept parameters do to scores, and to findings."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.findings import Evidence, Finding
from twoheads_dashboards.analysis.statistics.intervals import Estimate
from twoheads_dashboards.analysis.varied_parameters import value_order
from twoheads_dashboards.report.figures.panels import panels
from twoheads_dashboards.report.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    Canvas,
    Chart,
    cut_note,
    new_figure,
    series,
    shortened,
)

_MOST_PANELS = 16
_MOST_TICKS = 5
_MOST_CHOICES = 40
_INCHES_A_CHOICE = 0.15


def parameter_charts(canvas: Canvas, analysis: Analysis) -> list[Chart]:
    """A panel for each swept parameter, with how far each value is behind the best."""
    every_effect = list(analysis.parameter_effects.values())
    effects = every_effect[:_MOST_PANELS]
    if not effects:
        return []
    titles = [f"{effect.sweep.parameter} in {effect.sweep.family}" for effect in effects]
    figures, axes = panels(canvas, titles, ("", "points"))
    for ax, effect in zip(axes, effects, strict=True):
        behind = {contrast.value: contrast.lead.negated() for contrast in effect.contrasts}
        estimates = [behind.get(value, Estimate(0)) for value in effect.scores]
        colours = [_colour(behind[value]) if value in behind else BLUE for value in effect.scores]
        ax.axhline(0, color=GREY, linewidth=0.8, zorder=0)
        _dots(ax, estimates, colours)
        step = math.ceil(len(effect.scores) / _MOST_TICKS)
        names = [shortened(value, 12) for value in effect.scores]
        ax.set_xticks(range(0, len(names), step), names[::step])
    lows, highs = zip(*(ax.get_ylim() for ax in axes), strict=True)
    for ax in axes:
        ax.set_ylim(min(lows), max(highs) + 0.06 * (max(highs) - min(lows)))
    caption = (
        "Each value's score less that of the best value (blue), with all else held equal and a 95% "
        "interval. All panels have one scale."
        + cut_note(len(effects), len(every_effect), "parameters")
    )
    return series("parameters", "What each swept parameter does", caption, figures)


def settings_chart(canvas: Canvas, evidence: Evidence, name: str) -> list[Chart]:
    """The settings sorted by effect, with intervals, above a grid of the choices that make each."""
    findings = sorted(evidence.findings, key=lambda finding: finding.effect.mean)
    if evidence.question.sweep or len(findings) < 3:
        return []
    choices = []
    for influence in evidence.influences():
        values = sorted(influence.effects, key=value_order)
        choices += [(influence.parameter, value) for value in values]
    if not 0 < len(choices) <= _MOST_CHOICES:
        return []
    grid_height = _INCHES_A_CHOICE * len(choices)
    figure = new_figure(canvas, 2.2 + 0.12 * len(findings), 2.2 + grid_height)
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[2, grid_height])
    colours = [_colour(finding.effect) for finding in findings]
    top.axhline(0, color="black", linewidth=0.6)
    _dots(top, [finding.effect for finding in findings], colours)
    top.set_ylabel("difference, points")
    top.spines["bottom"].set_visible(False)
    top.tick_params(bottom=False)
    _choices(bottom, findings, choices, colours)
    question = evidence.question
    caption = (
        f"The mean score of {question.subject} less that of {question.against}, with a 95% "
        "interval. A column is a setting, and the dots below mark its choices. The parameter "
        "that matters most comes first."
    )
    return [Chart(name, "Under each setting", caption, figure)]


def _colour(effect: Estimate) -> str:
    if (effect.low or 0) > 0:
        return BLUE
    return ORANGE if (effect.high or 0) < 0 else "#777777"


def _dots(ax: Axes, estimates: Sequence[Estimate], colours: Sequence[str]) -> None:
    columns = np.arange(len(estimates))
    rows = [[each.mean, each.low, each.high] for each in estimates]
    means, lows, highs = 100 * np.array(rows, np.float64).T  # None becomes NaN, and no line
    ax.vlines(columns, lows, highs, colors=colours, linewidth=1.2)
    ax.scatter(columns, means, s=16, c=colours, zorder=3)
    ax.set_xlim(-0.7, len(estimates) - 0.3)


def _choices(
    ax: Axes, findings: Sequence[Finding], choices: list[tuple[str, str]], colours: Sequence[str]
) -> None:
    for row, choice in enumerate(choices):
        columns = [n for n, finding in enumerate(findings) if choice in finding.setting]
        ax.scatter(columns, [row] * len(columns), s=14, c=[colours[n] for n in columns], marker="s")
        if row == 0 or choices[row - 1][0] != choice[0]:
            ax.axhline(row - 0.5, color=GREY, linewidth=0.6)
    names = [shortened(f"{parameter}={value}", 30) for parameter, value in choices]
    ax.set_yticks(range(len(choices)), names)
    ax.set(xticks=[], ylim=(len(choices) - 0.5, -0.55))
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
