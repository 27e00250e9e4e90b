"""The tables and the figure of docs/study.md, from campaigns that have been run.

    python -m benchmarks.study lead|readings [PAPER_RESULTS.csv]
    python -m benchmarks.study heads|bbob

The file holds the paper's Tables 5 to 11, with the columns case, drivers, algorithm and
mean_savings. The distances from the paper, and the figure, need it.
"""

import sys
from pathlib import Path

from benchmarks.measure import show
from benchmarks.study_grid import Grid, points
from benchmarks.study_lead import show_lead
from benchmarks.study_readings import show_readings
from twoheads.api.locations import database_url
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.analysis.findings import Evidence
from twoheads_store.schema import open_store
from twoheads_store.stored_results import read_results

OWN_TABLES = {"lead": show_lead, "readings": show_readings}


def show_comparisons(evidence: Evidence) -> None:
    """Every comparison of one of a verdict's questions."""
    rows = [
        [
            each.first,
            each.second,
            points(each.effect),
            f"{each.p:.2g}",
            {1: "better", 0: "", -1: "worse"}[each.outcome],
            each.as_good,
        ]
        for each in evidence.comparisons
    ]
    title = f"{evidence.question.text} {points(evidence.effect)}"
    show(title, ["algorithm", "against", "points", "Holm p", "outcome", "as good"], rows)


def main(name: str, paper_results: str = "") -> None:
    with open_store(database_url(None)) as store:
        results = read_results(store, name)
    if name in OWN_TABLES:
        OWN_TABLES[name](Grid(results), Path(paper_results) if paper_results else None)
        return
    for evidence in analyse(results).evidence:
        show_comparisons(evidence)


if __name__ == "__main__":
    main(*sys.argv[1:])
