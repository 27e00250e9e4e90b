"""The paper's claim under every reading, and each reading's distance from it: readings.toml."""

from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.measure import show
from benchmarks.study_grid import (
    NAMES,
    Grid,
    Reading,
    distance,
    estimate,
    name_of,
    papers_profile,
    points,
    profile,
)
from twoheads_core.algorithms.evolution import DE_OPEN_POINTS, OPEN_POINTS
from twoheads_dashboards.analysis.pairwise import Comparison

NEAREST = 12
"""How many of the readings that are nearest to the paper are shown."""

DE_READINGS = [
    {
        name: value
        for (name, point), value in zip(DE_OPEN_POINTS.items(), values, strict=True)
        if value != point.default
    }
    for values in product(*(point.choices for point in DE_OPEN_POINTS.values()))
]
READINGS = [reading for reading in DE_READINGS if "f_drawn" not in reading]


def for_sansde(reading: Reading) -> Reading:
    """A reading of `de`, without the point that `sansde` lacks."""
    return {name: value for name, value in reading.items() if name in OPEN_POINTS}


def choice_of(reading: Reading, name: str) -> str:
    """What a reading takes for an open point, as in parent=kept."""
    return f"{name}={reading.get(name, DE_OPEN_POINTS[name].default)}"


def outcome_of(claim: list[Comparison]) -> str:
    """What twelve comparisons say of the claim that all six pairs are as good as their members."""
    found = {each.as_good for each in claim}
    if "refuted" in found:
        return "refuted"
    if found != {"shown"}:
        return "not shown"
    return "better" if all(each.better for each in claim) else "as good"


def show_shared_readings(grid: Grid, family: str, readings: list[Reading]) -> None:
    """The pairs against members of this family, where both sides take one reading."""
    leads = []
    outcomes = []
    for reading in readings:
        pairs = grid.pairs(for_sansde(reading))
        members = grid.members(family, reading)
        leads.append(grid.lead(pairs, members))
        outcomes.append(outcome_of(grid.claim(pairs, members)))

    def row(name: str, chosen: list[int]) -> list[object]:
        by_reading = np.array(leads)[chosen]
        means = 100 * by_reading.mean(axis=1)
        counts = Counter(outcomes[n] for n in chosen)
        spread = f"{means.min():+.1f} to {means.max():+.1f}"
        found = ", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items()))
        return [name, len(chosen), points(estimate(by_reading.mean(axis=0))), spread, found]

    groupings = [(name,) for name in OPEN_POINTS]
    if family == "de":
        groupings += [("f_drawn",), ("f_drawn", "parent")]
    groups = {"all": list(range(len(readings)))}
    for names, (n, reading) in product(groupings, enumerate(readings)):
        groups.setdefault(", ".join(choice_of(reading, name) for name in names), []).append(n)
    names = ["readings with", "readings", "lead", "least and most", "the claim"]
    show(f"Against {family}", names, [row(name, chosen) for name, chosen in groups.items()])


def show_nearest(grid: Grid, paper_results: Path) -> None:
    """Each reading of the DEs beside each of the pairs, by its distance from the paper."""
    papers = papers_profile(paper_results)
    des = [grid.members("de", reading) for reading in DE_READINGS]
    pairs = [grid.pairs(reading) for reading in READINGS]
    rows = []
    for (of_des, members), (of_pairs, its_pairs) in product(
        zip(DE_READINGS, des, strict=True), zip(READINGS, pairs, strict=True)
    ):
        ours = profile(grid.means(members + its_pairs))
        lead = 100 * grid.lead(its_pairs, members).mean()
        rows.append((distance(ours, papers), of_des, of_pairs, lead, ours))
    rows.sort(key=lambda row: row[0])
    on_trial = ({"f_drawn": "run"}, {"parent": "redrawn"})
    table = [
        [rank, f"{away:.1f}", name_of(of_des), name_of(of_pairs), f"{lead:+.1f}", *map(round, ours)]
        for rank, (away, of_des, of_pairs, lead, ours) in enumerate(rows, 1)
        if rank <= NEAREST or (of_des, of_pairs) == on_trial
    ]
    show(
        f"The nearest of {len(rows):,}", ["rank", "distance", "DEs", "pairs", "lead", *NAMES], table
    )

    least: dict[tuple[str, str], float] = {}
    for away, of_des, of_pairs, *_ in rows:
        for name in DE_OPEN_POINTS:
            least.setdefault(("DEs", choice_of(of_des, name)), away)
        for name in OPEN_POINTS:
            least.setdefault(("pairs", choice_of(of_pairs, name)), away)
    table = [[*choice, f"{away:.1f}"] for choice, away in sorted(least.items())]
    show("The least distance that each choice allows", ["for the", "choice", "distance"], table)


def show_readings(grid: Grid, paper_results: Path | None) -> None:
    """Every table of the campaign."""
    show_shared_readings(grid, "de", DE_READINGS)
    show_shared_readings(grid, "sansde", READINGS)
    if paper_results:
        show_nearest(grid, paper_results)
