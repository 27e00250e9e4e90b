"""`--cases`, `--algorithms`, `--evaluations` and `--by`, on campaigns that were really run."""

import json
import re
import sqlite3
from contextlib import closing

import pytest
from typer.testing import CliRunner

import twoheads
from tests.dashboards.campaigns import NAME, run_all
from tests.support.by_hand import submit
from twoheads.cli.result_commands import app
from twoheads_core.catalogue import Catalogue
from twoheads_store.schema import open_store

PLUGIN = """
import numpy as np
import twoheads


@twoheads.benchmark
def bowl(size: int = 2, instance: int = 1):
    return twoheads.Objective(
        lambda x: ((x - instance / 3) ** 2).sum(1), bounds=[(-5, 5)] * size, optimum=0, batch=True
    )


def deaf(problem: twoheads.RealProblem, rng):
    problem.cost(np.random.default_rng(42).uniform(-5, 5, (problem.budget, problem.size)))
"""
MEASURES = ("runs", "mean_value", "mean_gap", "success_rate", "mean_error", "mean_evaluations")


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("selection")
    plugin = folder / "bowls.py"
    plugin.write_text(PLUGIN)
    bowls = {
        "plugins": [str(plugin)],
        "cases": ["bowl(size=2|10,instance=1..6)"],
        "algorithms": ["de(1)", "jade", "deaf"],
    }
    rides = {"cases": ["builtin:4x10", "builtin:20x20"], "algorithms": ["de(1)", "ga", "greedy"]}
    path = str(folder / "s.db")
    with open_store(path, create=True) as store:
        for name, keys in {"bowls": bowls, "rides": rides}.items():
            keys |= {"seeds": 4, "generations": None, "margin": 7.5, "streams": "independent"}
            submit(store, name, evaluations=1_000, **keys)
            submit(store, f"short {name}", evaluations=250, **keys)
        run_all(store, Catalogue([plugin]))
    return path


def measures(summary):
    return [record[key] for record in summary for key in MEASURES]


@pytest.mark.parametrize(("name", "algorithms"), [("bowls", ["de*", "deaf"]), ("rides", "*")])
def test_a_cut_gives_what_a_smaller_budget_gives(db, name, algorithms):
    """None of these algorithms plans by its budget."""

    def summary(campaign, **options):
        return twoheads.summary(campaign, db=db, algorithms=algorithms, **options)

    short = measures(summary(f"short {name}"))
    assert measures(summary(name)) != pytest.approx(short)
    for cut in (250, "25%"):
        found = summary(name, evaluations=cut)
        assert measures(found) == pytest.approx(short)
        assert "plans by its budget" in found.notes[0]
    assert summary(name, evaluations="100%") == summary(name)
    assert summary(name, evaluations=250, layout="ert") == summary(f"short {name}", layout="ert")


def test_each_value_gets_the_verdict_that_its_cases_alone_get(db):
    options = ["--db", db, "--by", "size", "--algorithms", "jade", "--algorithms", "de(*)"]
    found = json.loads(
        CliRunner().invoke(app, ["verdict", "bowls", *options, "--format", "json"]).stdout
    )
    alone = twoheads.verdict("bowls", db=db, cases="*size=10*", algorithms=["jade", "de(1)"])
    assert [part["value"] for part in found["parts"]] == [2, 10]
    assert found["parts"][1] == {"value": 10, **alone}
    assert f"size=10: {alone['answer']}" in found["answer"]
    assert (alone["groups"], len(alone["standings"]), alone["warnings"]) == (1, 2, [])
    assert "== size=10 ==\n\nAcross 6 instances of bowl" in str(
        twoheads.verdict("bowls", db=db, by="size", algorithms=["jade", "de(1)"])
    )


def test_tables_and_the_report_are_selected_too(db, tmp_path):
    pooled = twoheads.summary("bowls", db=db, layout="ert-pooled", by="size", algorithms="jade")
    assert {(each["size"], each["case_name"], each["runs"]) for each in pooled} == {
        (2, "bowl(size=2)", 24),
        (10, "bowl(size=10)", 24),
    }
    latex = twoheads.summary("bowls", db=db, layout="article", by="instance").render("latex")
    labels = re.findall(r"\\label\{.*\}", latex)
    assert len(set(labels)) == len(labels) >= 6
    options = {"by": "size", "cases": "*instance=2*", "algorithms": ["jade", "de(1)"]}
    page = twoheads.report(
        "bowls", tmp_path / "r.html", db=db, evaluations=100, **options
    ).read_text()
    assert "<h3>size=10</h3>" in page
    assert "as it stood after 100 evaluations" in page
    assert "deaf" not in page
    assert "instance=3" not in page


def test_a_search_that_ignores_its_seed_is_named_and_no_other(db):
    (warning,) = twoheads.verdict("bowls", db=db)["warnings"]
    assert "identical traces and solutions" in warning
    assert "deaf with seeds 1, 2, 3 and 4" in warning
    assert "jade" not in warning
    assert not [
        each for each in twoheads.verdict("rides", db=db)["warnings"] if "identical" in each
    ]


def test_a_budget_in_seconds_on_different_hosts_is_a_warning(tmp_path):
    db = str(tmp_path / "s.db")
    algorithms = ["de(1,budget_seconds=5)", "ga"]
    with open_store(db, create=True) as store:
        submit(store, "timed", cases=["builtin:4x10"], algorithms=algorithms, seeds=2)
        run_all(store, Catalogue())
    assert "different hosts" not in str(twoheads.verdict("timed", db=db))
    with closing(sqlite3.connect(db)) as connection, connection:
        connection.execute("UPDATE run_details SET host = 'node' || (run_id % 2)")
    warnings = twoheads.verdict("timed", db=db)["warnings"]
    (warning,) = [each for each in warnings if "different hosts" in each]
    assert "node0" in warning
    assert "node1" in warning
    assert "different hosts" not in str(twoheads.verdict("timed", db=db, algorithms="ga"))


def test_a_verdict_is_provisional_while_runs_are_open(db, hostile_db):
    assert twoheads.verdict(NAME, db=hostile_db)["provisional"]
    assert not twoheads.verdict("rides", db=db)["provisional"]


def test_the_campaigns_margin_holds_unless_another_is_given(db):
    assert twoheads.verdict("rides", db=db)["margin"] == 7.5
    printed = CliRunner().invoke(app, ["verdict", "rides", "--db", db, "--margin", "3"]).stdout
    assert "more than 3 points behind" in printed


def test_a_control_that_is_left_out_is_no_control(mixed_db):
    assert twoheads.verdict("mixed", db=mixed_db, algorithms="*de*")["control"] is None
    with pytest.raises(twoheads.InputError, match="the control 'ga' is no algorithm"):
        twoheads.verdict("mixed", db=mixed_db, algorithms="*de*", control="ga")


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"cases": ["fussy", "fusy"]}, "no case of 'mixed' matches 'fusy'; did you mean 'fussy'"),
        ({"algorithms": "cma"}, "no algorithm of 'mixed' matches 'cma'"),
        ({"by": "scal"}, "did you mean 'scale'"),
        ({"by": "scale"}, "has no parameter 'scale'; choose those that have with --cases"),
    ],
)
def test_a_selection_that_cannot_be_made_is_refused(mixed_db, options, error):
    with pytest.raises(twoheads.InputError, match=error):
        twoheads.summary("mixed", db=mixed_db, **options)
