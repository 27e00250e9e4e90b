"""Verdicts, tables and reports of campaigns that have published runs among their algorithms."""

from dataclasses import replace

import numpy as np
import pytest

import twoheads
from tests.support.by_hand import drain, submit
from tests.support.published import falling_errors, table, write_files
from twoheads_dashboards.analysis.scores import score
from twoheads_dashboards.flower.campaigns_page import render_campaign
from twoheads_dashboards.text.run_text import describe_run
from twoheads_store.overview import read_overview
from twoheads_store.schema import open_store
from twoheads_store.stored_results import read_results

ERRORS = falling_errors(runs=9)
"""At 200, 400, 600, 1,000, 2,000, 4,000, … 20,000 evaluations."""
CASES = ["cec2017(function=1|3,size=2)"]
RIVAL = "published:theirs"
BUDGETS = {"tiny": 100, "short": 5_000, "equal": 20_000, "long": 30_000}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    files = write_files(folder / "files", {f"theirs_{f}_2.txt": table(ERRORS) for f in (1, 3)})
    db = str(folder / "store.db")
    twoheads.import_(files, format="cec", suite="cec2017", db=db)
    with open_store(db) as store:
        for name, budget in BUDGETS.items():
            ours = f"jade(evaluations={budget},streams=independent)"
            submit(store, name, cases=CASES, algorithms=[ours, RIVAL], seeds=6)
        wider = ["cec2017(function=1|4,size=2)"]
        submit(store, "wider", cases=wider, algorithms=["jade(evaluations=5000)", RIVAL], seeds=6)
        drain(store)
    return db


def their_means(rows):
    return [row["mean_error"] for row in rows if row["algorithm"] == RIVAL]


@pytest.mark.parametrize(
    ("name", "cut", "budget"),
    [("short", None, 4_000), ("equal", None, 20_000), ("long", None, 20_000), ("long", 999, 600)],
)
def test_a_verdict_compares_at_the_last_checkpoint_that_both_reach(db, name, cut, budget):
    verdict = twoheads.verdict(name, db=db, evaluations=cut)
    warnings = " ".join(verdict["warnings"])
    assert f"after {budget:,} evaluations" in verdict["answer"]
    assert f"{RIVAL} were published by others" in warnings
    assert not any(word in warnings for word in ("Unequal", "streams", "missing"))
    assert ("cut short" in warnings) == (name != "equal")
    assert "theirs (published)" in str(verdict)


@pytest.mark.parametrize(("cut", "row"), [(None, 13), (4_999, 5), ("50%", 4)])
def test_a_table_of_means_has_whole_runs_unless_they_are_cut(db, cut, row):
    summary = twoheads.summary("short", db=db, evaluations=cut)
    assert their_means(summary) == pytest.approx([ERRORS[row].mean()] * 2)
    assert any("Unequal budgets" in note for note in summary.notes) == (cut is None)
    assert len({each["mean_evaluations"] for each in summary}) == (1 if cut else 2)


def test_a_papers_table_is_at_the_common_budget(db):
    latex = twoheads.summary("short", db=db, layout="article").render("latex")
    assert "4,000 evaluations" in latex
    assert "(published)" in latex


def test_with_no_common_budget_the_published_runs_are_left_out(db):
    verdict = twoheads.verdict("tiny", db=db)
    assert any("first recorded after 200 evaluations" in each for each in verdict["warnings"])
    assert not any(question["comparisons"] for question in verdict["questions"])


def test_a_case_without_published_runs_is_named_and_stays_whole(db):
    warnings = " ".join(twoheads.verdict("wider", db=db)["warnings"])
    assert f"{RIVAL} has no runs on cec2017(function=4,size=2)" in warnings
    assert "4,000 evaluations on the cases with published runs" in warnings


@pytest.mark.parametrize("layout", ["grid", "cec", "ert", "ecdf"])
def test_each_table_marks_them(db, layout):
    assert "theirs (published)" in twoheads.summary("wider", db=db, layout=layout).render("table")


def test_one_of_them_can_be_shown(db):
    run = next(row for row in twoheads.results("equal", db=db) if row["algorithm"] == RIVAL)
    text = describe_run(twoheads.show(run["run_id"], db=db))
    assert "20,000" in text
    assert "published by others" in text


def test_the_campaigns_page_counts_the_runs_that_there_are(db):
    with open_store(db) as store:
        card = render_campaign(read_overview(store, "wider", with_sample=True), in_full=True)
    assert "theirs (published) on F1: 9 of 9 done" in card
    assert "theirs (published) on F4: 0 of 0 done" in card


def test_their_export_to_iohprofiler_invents_no_early_value(db, tmp_path):
    folder = twoheads.export("equal", tmp_path / "ioh", format="ioh", db=db)
    (file,) = folder.glob("2_published-theirs/data_f1_*/*.dat")
    start, first = (tuple(map(float, line.split())) for line in file.read_text().split("\n")[1:3])
    assert first == (200, pytest.approx(ERRORS[0, 0]))
    assert (start[0], ERRORS.max() < start[1] < np.inf) == (1, True)


def test_a_report_draws_them(db, tmp_path):
    page = twoheads.report("wider", tmp_path / "report.html", db=db).read_text()
    assert "theirs (published)" in page


@pytest.mark.parametrize(("our_error", "our_score"), [(0.99495905709, 0.5), (0.9949601, 0)])
def test_rounding_does_not_separate_runs_that_ended_in_one_local_optimum(db, our_error, our_score):
    with open_store(db) as store:
        results = read_results(store, "equal")
    cells = {}
    for (name, label), cell in results.cells.items():
        error = np.full(len(cell.value), 0.994959 if label == RIVAL else our_error)
        optimum = next(case.optimum for case in results.cases if case.name == name)
        cells[name, label] = replace(cell, value=optimum + error, error=error, success=0 * error)
    assert score(replace(results, cells=cells)).means[:, 0].tolist() == [our_score] * 2
