"""`twoheads summary` in every layout and format, on any kind of problem."""

import csv
import io
import json
import re

import pytest
from markdown_it import MarkdownIt
from typer.testing import CliRunner

import twoheads
from tests.dashboards.campaigns import CASES, NAME
from tests.support.latex import faults_in
from tests.support.made_up import own_case, results_of
from twoheads.cli import app
from twoheads_dashboards.text.summary.article import article_layout
from twoheads_dashboards.text.summary.means import cells_layout, grid_layout, paper_layout
from twoheads_dashboards.text.table_formats import render

LAYOUTS = ["cells", "grid", "paper", "article", "cec", "ert", "ecdf"]
STYLES = ["table", "markdown", "latex", "csv", "json"]


def command(*words):
    return CliRunner().invoke(app, list(words), catch_exceptions=False)


@pytest.fixture
def summary(hostile_db):
    return lambda *words: command("summary", NAME, "--db", hostile_db, *words)


@pytest.mark.parametrize("style", STYLES)
def test_every_format_says_what_is_missing_failed_or_infeasible(summary, style):
    done = summary("--format", style)
    text = done.stderr if style in ("csv", "json") else done.stdout
    assert "still running. Results are missing for 15 of 135 runs" in text
    assert "1 of 135 runs failed" in text
    assert "Such a run counts as savings 0" in text
    assert "\x1b" not in text


def test_json_is_exact_and_csv_runs_no_formula(summary):
    records = json.loads(summary("--format", "json").stdout)
    rows = list(csv.DictReader(io.StringIO(summary("--format", "csv").stdout)))
    assert [record["case_name"] for record in records[::3]] == CASES
    assert [row["case_name"] for row in rows[::3]] == ["'=1+1", *CASES[1:]]
    assert [float(row["mean_savings"]) for row in rows] == [
        record["mean_savings"] for record in records
    ]
    assert [records[0][key] for key in ("runs", "failed", "missing")] == [7, 1, 1]


def test_the_papers_layout_sets_a_pair_beside_its_strategies(summary, hostile_db):
    cells = twoheads.summary(NAME, db=hostile_db)[:3]
    row = json.loads(summary("--format", "json", "--layout", "paper").stdout)[0]
    for column, cell in zip(("first", "second", "pair"), cells, strict=True):
        assert [row[column + end] for end in ("", "_savings", "_generations")] == [
            cell[key] for key in ("algorithm", "mean_savings", "mean_best_generation")
        ]


def test_markdown_keeps_names_as_text(summary):
    markdown = summary("--format", "markdown", "--layout", "grid").stdout
    tokens = MarkdownIt().enable("table").parse(markdown)
    parts = [part for token in tokens if token.type == "inline" for part in token.children]
    assert {part.type for part in parts} == {"text"}
    assert set(CASES[:4]) < {part.content for part in parts}


def test_latex_compiles_with_no_package(hostile_db, mixed_db, tmp_path):
    tables = []
    for layout in LAYOUTS:
        tables.append(twoheads.summary(NAME, db=hostile_db, layout=layout).render("latex"))
        tables.append(twoheads.summary("mixed", db=mixed_db, layout=layout).render("latex"))
    faults_in("\n\n".join(tables), tmp_path)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_mixed_campaign_has_every_layout_in_every_format(mixed_db, layout):
    found = twoheads.summary("mixed", db=mixed_db, layout=layout)
    assert json.loads(found.render("json")) == found
    for style in STYLES:
        assert "zeros" in found.render(style)
        assert not re.search(r"\b(nan|inf|None)\b", found.render(style))


def test_other_problems_have_values_that_agree_with_the_view_and_no_savings(mixed_db):
    view = twoheads.query("SELECT * FROM cell_summary", db=mixed_db)
    expected = {(row["case_name"], row["algorithm"]): row for row in view}
    records = twoheads.summary("mixed", db=mixed_db)
    for record in records:
        row = expected[record["case_name"], record["algorithm"]]
        assert {key: record[key] for key in row} == pytest.approx(
            row | {"proved": row["proved"] == 1}
        )
        assert (record["mean_savings"] is None) == (record["case_name"] != "builtin:4x10")
    text = records.render()
    assert "optimum 0, error: lower is better" in text
    assert "stated optimum 16, value: higher is better" in text
    assert "Runs beat the stated optimum of modest" in text
    assert "The objective gave NaN" in text
    assert "Unequal budgets" in text


def test_running_times_need_an_optimum_that_holds(mixed_db):
    found = twoheads.summary("mixed", db=mixed_db, layout="ert")
    assert "Left out, for want of an optimum that holds: fussy and modest." in found.notes
    cells = twoheads.summary("mixed", db=mixed_db)
    successes = {(each["case_name"], each["algorithm"]): each["success_rate"] for each in cells}
    last = [record for record in found if record["target"] == 1e-8]
    assert len(last) == 3 * 5
    for record in last:
        assert record["reached"] / 7 == successes[record["case_name"], record["algorithm"]]


def test_the_articles_marks_are_the_verdicts(mixed_db):
    records = twoheads.summary("mixed", db=mixed_db, layout="article")
    verdict = json.loads(command("verdict", "mixed", "--db", mixed_db, "--format", "json").stdout)
    assert verdict == twoheads.verdict("mixed", db=mixed_db)
    questions = [each for each in verdict["questions"] if each["kind"] == "control"]
    comparisons = [each for question in questions for each in question["comparisons"]]
    assert len(comparisons) == 4
    assert any(each["losses"] for each in comparisons)
    for each in comparisons:
        marks = [record["outcome"] for record in records if record["algorithm"] == each["first"]]
        counts = [marks.count(outcome) for outcome in ("better", "tie", "worse")]
        assert counts == [each["wins"], each["ties"], each["losses"]]


@pytest.mark.parametrize(
    "layout", [cells_layout, grid_layout, paper_layout, lambda found: article_layout(found, None)]
)
def test_values_far_from_zero_get_the_digits_that_tell_them_apart(layout):
    ends = {"de(1)": 0.01, "de(2)": 0.02, "sansde(1,2)": 500.0}

    def values(algorithm, case):
        return (1e6 + ends[algorithm.label]) if case else ends[algorithm.label] / 3

    text = render(layout(results_of(ends, [own_case(0), own_case(1)], values)).tables, "table")
    assert {"1000000.01", "1000000.02", "0.00333333"} < set(text.split())


def test_a_query_with_no_rows_still_has_a_header(mixed_db):
    sql = "SELECT seed FROM run_results WHERE seed < 0"
    assert command("query", sql, "--db", mixed_db, "--format", "csv").stdout == "seed\n"
