"""People see names; programs see labels."""

import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import twoheads
from tests.dashboards.suites import suite_case
from tests.support.by_hand import drain, submit
from tests.support.latex import faults_in
from tests.support.made_up import algorithms_of, own_case
from twoheads.cli import app
from twoheads_core.errors import InputError
from twoheads_dashboards.flower.monitor import Monitor
from twoheads_dashboards.shown_names import shown_names
from twoheads_store.schema import open_store

OURS = r"<b>Ours</b> $\x_1$ & *co*"
NAMES = {"de(1, cr=0.9)": OURS, "builtin:4x10": "Zug"}
KEYS = {"cases": ["builtin:4x10", "builtin:8x14"], "algorithms": ["de(1,cr=0.5|0.9)", "ga"]}


@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ([suite_case(1), suite_case(5)], ["F1", "F5"]),
        ([suite_case(1), suite_case(1, 30)], ["F1 (10D)", "F1 (30D)"]),
        (
            [suite_case(8, kind="bbob", instance=number) for number in (1, 2)],
            ["f8 (instance 1)", "f8 (instance 2)"],
        ),
        ([suite_case(8, kind="bbob", instance=1), suite_case(8)], ["BBOB f8", "CEC 2017 F8"]),
        ([replace(suite_case(1), name="Bent Cigar"), suite_case(3)], ["Bent Cigar", "F3"]),
        (
            [replace(suite_case(1), name="F3"), suite_case(3)],
            ["F3", "cec2017(function=3,size=10)"],
        ),
        (
            [
                replace(own_case(1), name="own(a=7)", parameters={"a": 7, "b": 1, "c": 0}),
                replace(own_case(2), name="own(a=7,b=2)", parameters={"a": 7, "b": 2, "c": 0}),
            ],
            ["own(a=7,b=1)", "own(a=7,b=2)"],
        ),
    ],
)
def test_a_case_is_named_by_what_sets_it_apart(cases, expected):
    assert list(shown_names(cases, [], {}).cases.values()) == expected


def test_a_swept_parameter_is_shown_even_at_its_default():
    names = shown_names([], algorithms_of(["de(1,cr=0.5|0.9)", "de(3)", "ga"]), {}).algorithms
    assert names == {
        "de(1)": "de(1,cr=0.5)",
        "de(1,cr=0.9)": "de(1,cr=0.9)",
        "de(3)": "de(3)",
        "ga": "ga",
    }


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    with open_store(str(tmp_path_factory.mktemp("names") / "s.db"), create=True) as store:
        submit(store, "named", seeds=5, generations=20, control="ga", names=NAMES, **KEYS)
        drain(store)
        submit(store, "plain", seeds=5, generations=20, control="ga", **KEYS)
    return store.url


def output(db, *words):
    done = CliRunner().invoke(app, [*words, "--db", db], catch_exceptions=False)
    assert done.exit_code == 0
    return done.stdout


@pytest.mark.parametrize(
    "words",
    [["verdict"], *(["summary", "--layout", each] for each in ("cells", "article", "cec", "ert"))],
)
def test_text_has_the_names_and_json_is_as_it_is_without_them(db, words):
    text = output(db, *words, "named")
    assert OURS in text
    assert "de(1,cr=0.5)" in text
    assert "de(1,cr=0.9)" not in text
    assert "builtin:4x10" not in text
    named, plain = (output(db, *words, name, "--format", "json") for name in ("named", "plain"))
    assert '"de(1)"' in named
    assert json.loads(named.replace('"named"', '"plain"')) == json.loads(plain)


@pytest.mark.parametrize("control", [OURS, "de(1,cr=0.9)"])
def test_a_control_may_be_given_by_its_name(db, control):
    table = twoheads.summary("named", db=db, layout="article", control=control)
    assert {record["control"] for record in table} == {"de(1,cr=0.9)"}
    assert f"worse than {OURS} (" in table.render()
    assert twoheads.verdict("named", db=db, control=control)["control"] == "de(1,cr=0.9)"


def test_a_name_stays_text_in_latex_and_on_both_pages(db, tmp_path, page):
    latex = twoheads.summary("named", db=db, layout="article").render("latex")
    assert r"\$\textbackslash{}x\_1\$" in latex
    assert faults_in(latex, tmp_path) == []
    page.goto(twoheads.report("named", tmp_path / "r.html", db=db).as_uri())
    assert page.locator("b").count() == 0
    for place in ("#standings", ".legend", "#figure-boxes svg", "#tables"):
        assert OURS in page.locator(place).text_content()
    page.set_content(Monitor(db).render_page("named"))
    assert OURS in page.locator(".standings").text_content()
    assert page.locator(".case").all_text_contents() == ["Zug", "builtin:8x14"]


@pytest.mark.parametrize(
    ("names", "complaint"),
    [
        ({"gaa": "GA"}, "'gaa' must be one algorithm or one case; did you mean 'ga'"),
        ({"de(1,cr=0.5|0.9)": "DE"}, "must be one algorithm or one case"),
        ({"ga": "X", "de(1)": "X"}, "'X' would stand for two things"),
        ({"builtin:4x10": "builtin:8x14"}, "would stand for two things"),
        ({"de(1)": "A", "de(1,cr=0.5)": "B"}, r"two names for de\(1\)"),
        ({"ga": " "}, "not blank"),
    ],
)
def test_a_table_of_names_is_checked(db, names, complaint):
    with open_store(db) as store, pytest.raises(InputError, match=complaint):
        submit(store, "wrong", names=names, **KEYS)
