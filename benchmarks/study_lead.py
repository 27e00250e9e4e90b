"""Whether the paper's tables are reproduced, and where the pairs' lead comes from: lead.toml."""

from itertools import pairwise, product
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.measure import show
from benchmarks.study_grid import (
    NAMES,
    Grid,
    distance,
    estimate,
    name_of,
    papers_profile,
    points,
    profile,
)
from tests.support.places import ROOT
from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.statistics.intervals import Estimate
from twoheads_dashboards.report.figures.style import BLUE, ORANGE, Chart, styled

ONCE = {"f_drawn": "run"}
TWICE = {"generations": 20_000}
REDRAWN = {"parent": "redrawn"}
BUDGETS = ({}, TWICE, REDRAWN)
DRAWS = (("de", ONCE), ("de", {}), ("sansde", {}))
"""The three ways to draw F."""


def show_claims(grid: Grid) -> None:
    """The pairs against each kind of member, and the twelve comparisons of the main two."""
    rows = []
    for of_pairs, (family, draws), budget in product(BUDGETS, DRAWS, BUDGETS):
        pairs = grid.pairs(of_pairs)
        members = grid.members(family, draws | budget)
        claim = grid.claim(pairs, members)
        as_good = [each.as_good for each in claim]
        rows.append(
            [
                name_of(of_pairs),
                f"{family}: {name_of(draws | budget)}",
                points(estimate(grid.lead(pairs, members))),
                " / ".join(str(as_good.count(each)) for each in ("shown", "not shown", "refuted")),
                f"{sum(each.better for each in claim)} / {sum(each.worse for each in claim)}",
            ]
        )
    names = ["pairs", "members", "lead", "as good: shown / not shown / refuted", "better / worse"]
    show("The twelve comparisons of a pair with a member", names, rows)
    for members in (grid.members("de", ONCE), grid.members("sansde", REDRAWN)):
        rows = [
            [each.first, each.second, points(each.effect), f"{each.p:.2g}", each.as_good]
            for each in grid.claim(grid.pairs(REDRAWN), members)
        ]
        show("Pair by pair", ["pair", "member", "points", "Holm p", "as good"], rows)


def steps_of(grid: Grid) -> dict[str, Estimate]:
    """The parts of the lead, along the path that lead.toml fixed, and then the whole."""
    path = {
        "": grid.members("de", ONCE),
        "F drawn for each trial": grid.members("de", {}),
        "F and cr as in sansde": grid.members("sansde", {}),
        "Twice the evaluations": grid.members("sansde", TWICE),
        "Half of them on redrawing": grid.members("sansde", REDRAWN),
        "The second strategy": grid.pairs(REDRAWN),
    }
    steps = {name: grid.lead(path[name], path[before]) for before, name in pairwise(path)}
    steps["The whole lead"] = sum(steps.values())
    return {name: estimate(by_case) for name, by_case in steps.items()}


def show_other_orders(grid: Grid) -> None:
    """Each step of the path, taken from every other place that the campaign has."""
    rows = []

    def add(step: str, where: str, after: list[str], before: list[str]) -> None:
        share = f"{100 * grid.means(before).mean():.1f} to {100 * grid.means(after).mean():.1f}"
        rows.append([step, where, share, points(estimate(grid.lead(after, before)))])

    for budget in BUDGETS:
        once, each_trial, adaptive = (grid.members(name, draws | budget) for name, draws in DRAWS)
        add("F for each trial", name_of(budget), each_trial, once)
        add("F and cr as in sansde", name_of(budget), adaptive, each_trial)
        add("both of those", name_of(budget), adaptive, once)
        add("the second strategy", name_of(budget), grid.pairs(budget), adaptive)
    by_budget = {
        f"{family}: {name_of(draws)}": [grid.members(family, draws | each) for each in BUDGETS]
        for family, draws in DRAWS
    }
    by_budget["the pairs"] = [grid.pairs(each) for each in BUDGETS]
    for where, (kept, twice, redrawn) in by_budget.items():
        add("twice the evaluations", where, twice, kept)
        add("redrawing", where, redrawn, twice)
    show(
        "The steps in other orders", ["step", "with", "per cent of optimum", "points"], sorted(rows)
    )


def profiles_of(grid: Grid) -> dict[str, Floats]:
    """The profiles of the reading on trial, of its neighbours, and of the defaults."""
    return {
        f"{name_of(of_des)}; {name_of(of_pairs)}": profile(
            grid.means(grid.members("de", of_des) + grid.pairs(of_pairs))
        )
        for of_des, of_pairs in [
            (ONCE, REDRAWN),
            (ONCE | REDRAWN, REDRAWN),
            ({}, REDRAWN),
            (ONCE, {}),
            ({}, {}),
        ]
    }


def draw(papers: Floats, profiles: dict[str, Floats], steps: dict[str, Estimate]) -> bytes:
    """The study's figure, as SVG."""
    with styled():
        figure = Figure((9, 3.3), layout="constrained")
        left, right = figure.subplots(1, 2)
        on_trial, *_, defaults = profiles.values()
        _draw_profiles(left, papers, on_trial, defaults)
        _draw_steps(right, steps)
        return Chart("study", "", "", figure).save("svg")


def _draw_profiles(ax: Axes, papers: Floats, on_trial: Floats, defaults: Floats) -> None:
    ax.scatter(papers, NAMES, marker="|", s=130, color="black", label="the paper", zorder=3)
    ax.scatter(on_trial, NAMES, color=BLUE, label="f_drawn=run; parent=redrawn")
    ax.scatter(defaults, NAMES, facecolor="none", edgecolor="grey", label="our defaults")
    ax.invert_yaxis()
    ax.grid(axis="y", linewidth=0.3)
    ax.set(title="Are the paper's tables reproduced?", xlabel="per cent of the best algorithm")
    ax.legend(loc="upper center", bbox_to_anchor=(0.45, -0.17), ncols=3, handletextpad=0.1)


def _draw_steps(ax: Axes, steps: dict[str, Estimate]) -> None:
    means, lows, highs = 100 * np.array([[e.mean, e.low, e.high] for e in steps.values()]).T
    colours = [*(BLUE if mean > 0 else ORANGE for mean in means[:-1]), "grey"]
    ax.barh(list(steps), means, 0.6, xerr=[means - lows, highs - means], color=colours)
    ax.axvline(0, color="black", linewidth=0.6)
    ax.invert_yaxis()
    ax.set(title="From the paper's DE to its pairs", xlabel="per cent of the optimum")


def show_lead(grid: Grid, paper_results: Path | None) -> None:
    """Every table of the campaign, and with the paper's results, the figure too."""
    show_claims(grid)
    steps = steps_of(grid)
    show("The lead", ["step", "points"], [[name, points(step)] for name, step in steps.items()])
    show_other_orders(grid)
    if not paper_results:
        return
    papers = papers_profile(paper_results)
    all_ten = papers_profile(paper_results, least_drivers=0)
    profiles = profiles_of(grid)
    rows = [
        [name, f"{distance(ours, papers):.1f}", f"{distance(ours, all_ten):.1f}"]
        + [round(each) for each in ours]
        for name, ours in {"the paper": papers, **profiles}.items()
    ]
    show("Per cent of the best", ["DEs; pairs", "distance", "from all ten cases", *NAMES], rows)
    (ROOT / "docs/study.svg").write_bytes(draw(papers, profiles, steps))
