"""The layouts article and cec, which go into a paper as they are."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from tests.dashboards.suites import suite_case, suite_results
from tests.support.latex import CLASSES, faults_in
from tests.support.made_up import own_case, results_of
from twoheads_core.errors import InputError
from twoheads_dashboards.shown_names import names_in
from twoheads_dashboards.text.summary.article import article_layout
from twoheads_dashboards.text.summary.cec_layout import cec_layout
from twoheads_dashboards.text.summary.means import grid_layout
from twoheads_dashboards.text.table_formats import render


def with_failures(results, label, failed):
    cells = {
        key: replace(cell, failed=failed if key[1] == label else 0)
        for key, cell in results.cells.items()
    }
    return replace(results, cells=cells)


def test_the_articles_table_by_hand():
    values = {"old": [5, 7] * 5, "new": [1, 3] * 5, "odd": [0, *[np.nan] * 9]}
    results = results_of(values, [own_case(1)], lambda a, _: np.array(values[a.label]), seeds=10)
    layout = article_layout(results, "old")
    assert layout.latex.split("\n")[4:-1] == [
        r"\begin{tabular}{lrrr}",
        r"\hline\noalign{\smallskip}",
        r"Case & old & new & odd \\",
        r"\hline\noalign{\smallskip}",
        r"f1 & 6.00000 $\pm$ 1.05 & \textbf{2.00000 $\pm$ 1.05} $+$ & 0.00000$^{\ddagger9}$ $-$ \\",
        r"\hline\noalign{\smallskip}",
        r"+/$\approx$/$-$ &  & 1/0/0 & 0/0/1 \\",
        r"\hline",
        r"\end{tabular}",
    ]
    assert r"\label{tab:made-up}" in layout.latex
    assert "value (lower is better), over 10 runs of 1,000 evaluations." in layout.latex
    assert "0.00000 (9 infeasible) −" in render(layout.tables, "table")


def test_a_caption_names_the_suite_the_size_and_the_budget():
    latex = article_layout(suite_results(2, 3), None).latex
    assert "on CEC 2017 in 10 dimensions, over 10 runs of 100,000 evaluations." in latex
    assert r"\label{tab:made-up-10d}" in latex
    results = results_of(["a"], [suite_case(1, 10), suite_case(1, 30)], lambda *_: 1.0)
    for case in results.cases:
        results.cells[case.name, "a"].evaluations[:] = 500 * case.variables
    assert "20 runs of 500 evaluations per variable." in article_layout(results, None).latex


@pytest.mark.parametrize(
    ("parameters", "budget"),
    [
        ({"evaluations": 5_000, "stop_at_error": 1e-8}, "5,000 evaluations"),
        ({"budget_seconds": 2.5}, "at most 2.5 s"),
    ],
)
def test_a_caption_has_the_budget_that_was_given_and_not_what_was_used(parameters, budget):
    results = results_of(["a"], [own_case(1)], lambda *_: 1.0)
    results = replace(results, algorithms=[replace(results.algorithms[0], parameters=parameters)])
    assert f"20 runs of {budget}." in article_layout(results, None).latex


def test_failed_runs_rank_last_in_the_marks():
    results = results_of(["a", "bb"], [own_case(1)], lambda a, _: len(a.label), 3)
    fragile = replace(results.cells["f1", "a"], failed=17)
    steady = results_of(["bb"], [own_case(1)], lambda *_: 2).cells["f1", "bb"]
    results = replace(results, seeds=20, cells={("f1", "a"): fragile, ("f1", "bb"): steady})
    _, record = article_layout(results, "bb").flat.records()
    assert (record["mean"], record["outcome"]) == (1, "worse")


def test_without_a_correction_each_p_is_the_tests_own_and_the_caption_says_so():
    results = suite_results(3, 12)
    control = results.algorithms[0].label
    holm, none = (article_layout(results, control, each) for each in ("holm", "none"))
    assert "with Holm's correction for 24 tests" in holm.latex
    assert "with no correction for 24 tests" in none.latex
    assert "Holm" not in none.latex
    for record in none.flat.records():
        if record["algorithm"] != control:
            samples = (
                results.cells[record["case_name"], a] for a in (record["algorithm"], control)
            )
            expected = mannwhitneyu(*(cell.value for cell in samples), method="exact").pvalue
            assert record["p"] == pytest.approx(expected, abs=0.015)
    ties = [
        [each["outcome"] for each in found.flat.records()].count("tie") for found in (holm, none)
    ]
    assert ties[0] > ties[1]


@pytest.mark.parametrize(
    ("seeds", "correction", "warned"),
    [(5, "holm", True), (6, "holm", False), (3, "none", True), (4, "none", False)],
)
def test_the_caption_says_when_no_mark_could_be_significant(seeds, correction, warned):
    cases = [own_case(number) for number in range(10)]
    results = results_of(["a", "bb"], cases, lambda algorithm, _: len(algorithm.label), seeds)
    layout = article_layout(results, "a", correction)
    assert ("too few for any" in layout.latex) == warned
    assert ("worse" in {record["outcome"] for record in layout.flat.records()}) != warned


def test_cells_with_failed_runs_are_marked_and_are_never_the_best():
    results = results_of(["a", "bb"], [own_case(1, optimum=0.0)], lambda a, _: len(a.label), 3)
    results = with_failures(results, "a", 17)
    article = article_layout(results, "bb")
    assert [(each["best"], each["failed"]) for each in article.flat.records()] == [
        (True, 0),
        (False, 17),
    ]
    assert "in bold, among the algorithms whose mean leaves out the smallest share" in article.latex
    for layout in (article, grid_layout(results)):
        assert render(layout.tables, "table").count("(17 failed)") == 1
    for layout in (article, cec_layout(results)):
        assert layout.latex.count(r"$^{\dagger17}$") == 1
        assert r"Failed runs, counted after $\dagger$" in layout.latex


def test_the_cec_table_by_hand():
    errors = np.array([1e-9, 1, 2, 9])
    cases = [own_case(1, optimum=100.0), own_case(2)]
    layout = cec_layout(results_of(["a"], cases, lambda *_: 100 + errors, seeds=4))
    (record,) = layout.flat.records()
    found = [record[key] for key in ("best", "worst", "median", "mean", "sd")]
    assert found == pytest.approx([0, 9, 1.5, 3, np.std([0, 1, 2, 9], ddof=1)], abs=1e-12)
    assert r"f1 & 0.00e+00 & 9.00e+00 & 1.50e+00 & 3.00e+00 & 4.08e+00 \\" in layout.latex
    assert "Left out, for want of an optimum that holds: f2." in layout.notes
    with pytest.raises(InputError, match="the layout article shows values"):
        cec_layout(results_of(["a"], cases[1:], lambda *_: 1.0))


def every_shape(width):
    """Tables of 2 to 10 algorithms, few and many cases, long names, and failed runs."""
    shapes = [(algorithms, 30) for algorithms in range(2, 11)] + [(2, 120), (6, 22), (3, 53)]
    campaigns = [suite_results(*shape) for shape in shapes]
    campaigns.append(with_failures(suite_results(5, 30), "L-SHADE", 41))
    long_names = [replace(own_case(n), name=f"{'W' * 70}{n} & more") for n in range(30)]
    sweep = ["de(1..4,stored=clipped,update=immediate,cr=0.1|0.9)", "M" * 60]
    rng = np.random.default_rng(0)
    values = results_of(sweep, long_names, lambda *_: -1e6 - rng.random(20) / 100)
    campaigns.append(names_in(values).in_results(values))
    tables = [article_layout(each, None, width=width).latex for each in campaigns]
    tables.append(cec_layout(suite_results(2, 60), width).latex)
    return "\n\\clearpage\n".join(tables)


@pytest.mark.parametrize(
    ("width", "classes"),
    [(None, CLASSES), ("column", ["IEEEtran"]), ("page", ["IEEEtran"]), ("springer", ["llncs"])],
)
def test_tables_fit_the_journals_own_classes(tmp_path, width, classes):
    latex = every_shape(width)
    assert r"\parbox" not in latex
    for document_class in classes:
        assert faults_in(latex, tmp_path, document_class) == []


@pytest.mark.parametrize(
    ("algorithms", "width", "floats"),
    [
        (2, None, ["table"]),
        (3, None, ["table*"]),
        (10, "page", ["table*"]),
        (4, "column", ["table"]),
        (6, "springer", ["table", "table"]),
    ],
)
def test_thirty_cases_take_few_floats(algorithms, width, floats):
    latex = article_layout(suite_results(algorithms, 30), None, width=width).latex
    assert re.findall(r"\\begin\{(table\*?)\}", latex) == floats


def test_a_split_table_has_each_number_once_and_each_total_once():
    layout = article_layout(suite_results(10, 60), None)
    labels = re.findall(r"\\label\{(.*?)\}", layout.latex)
    assert len(set(labels)) == len(labels) > 2
    printed = re.findall(r"\d\.\d\de[-+]\d\d", layout.latex.replace("$-$", "-"))
    numbers = [each[key] for each in layout.flat.records() for key in ("mean", "sd")]
    assert sorted(printed) == sorted(f"{number:.2e}" for number in numbers)
    assert len(re.findall(r"\d+/\d+/\d+", layout.latex)) == 9
