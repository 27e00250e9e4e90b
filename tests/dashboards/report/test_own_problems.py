"""The report and the tables of one campaign on integers and permutations, with a log."""

import json
import re

import pytest

import twoheads
from tests.dashboards import campaigns
from tests.support.by_hand import submit
from twoheads_core.catalogue import Catalogue
from twoheads_store.schema import open_store

PLUGINS = """
import numpy as np
import twoheads


@twoheads.benchmark
def gears(teeth: int = 12) -> twoheads.Objective:
    return twoheads.Objective(
        lambda x: np.abs(x - teeth).sum(), bounds=[(0, 60)] * 4, integers=True, optimum=0
    )


@twoheads.benchmark
def tour() -> twoheads.Objective:
    return twoheads.Objective(lambda order: np.abs(np.diff(order)).sum(), permutation=9)


def blind(problem: twoheads.RealProblem, rng) -> None:
    while problem.remaining:
        problem.cost(rng.uniform(*problem.bounds.T, (10, problem.size)))
        made = problem.budget - problem.remaining
        problem.log(**{"left": problem.remaining, "../$<b>": 10.0 ** (-made / 50)})
"""


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    plugins = tmp_path_factory.mktemp("own") / "own_plugins.py"
    plugins.write_text(PLUGINS)
    keys = {"cases": ["gears(teeth=12|20)", "tour"], "algorithms": ["blind", "de(1)"]}
    with open_store(str(plugins.with_name("s.db")), create=True) as store:
        submit(
            store, "own", plugins=[str(plugins)], seeds=5, evaluations=400, generations=None, **keys
        )
        campaigns.run_all(store, Catalogue([plugins]))
    return store.url


def drawn(page):
    return json.loads(page.locator("#curve-data").text_content())


def test_each_logged_quantity_has_a_figure_on_the_page(db, tmp_path, page):
    page.goto(twoheads.report("own", tmp_path / "r.html", db=db).as_uri())
    assert page.locator("#curves h3").all_text_contents()[-2:] == [
        "Logged: left",
        "Logged: ../$<b>",
    ]
    figure = page.locator("#figure-log-left")
    assert figure.locator("option").all_text_contents() == [
        "gears(teeth=12)",
        "gears(teeth=20)",
        "tour",
    ]
    assert figure.locator("polyline").all_text_contents() == ["blind"]
    data = drawn(page)
    column = data["labels"].index("blind")
    left = data["plots"]["log-left"][0]
    made = [round(10**power) for power in left["x"]]
    assert left["lines"][column][0] == 390
    assert left["lines"][column][-1] == 0
    assert left["lines"][column] == pytest.approx([400 - each for each in made], abs=10)
    shrinking = data["plots"]["log-_b_"][0]
    assert (shrinking["scale"], shrinking["lines"][column][-1]) == ("log", -8)
    assert "tour: value" in page.locator("#figure-boxes").text_content()


def test_saved_figures_follow_the_selection(db, tmp_path, page):
    chosen = {"cases": "gears(teeth=12)", "algorithms": "blind", "evaluations": 200}
    path = twoheads.report("own", tmp_path / "r.html", db=db, figures=tmp_path, **chosen)
    for name in ("convergence", "boxes", "log-left", "log-_b_"):
        texts = set(re.findall(r">([^<]+)</text>", (tmp_path / f"{name}.svg").read_text()))
        assert {"blind", "1 blind"} & texts
        assert not any("tour" in text or "de(1)" in text for text in texts)
    page.goto(path.as_uri())
    assert drawn(page)["plots"]["log-left"][0]["lines"][0][-1] == 200


def test_a_caption_has_the_budget_of_a_cut_and_each_part_has_its_own_label(db):
    table = twoheads.summary(
        "own", db=db, layout="article", cases="gears*", by="teeth", evaluations="50%"
    )
    latex = table.render("latex")
    assert latex.count("over 5 runs of 200 evaluations (runs that went on") == 2
    assert re.findall(r"\\label\{(.*)\}", latex) == ["tab:own-4d-teeth-12", "tab:own-4d-teeth-20"]
