"""A kind of problem with its own files and solver takes one folder and one line."""

import os

import pytest

from tests.support.places import ROOT

# The line is the last. In the product, it would stand in catalogue.py.
SITECUSTOMIZE = """
from tests.support.knapsacks import Knapsacks
from twoheads_core.catalogue import add_kind

add_kind(Knapsacks())
"""


@pytest.mark.slow
def test_a_toy_kind_goes_through_a_campaign_solve_and_a_report(lab):
    lab.write("site/sitecustomize.py", SITECUSTOMIZE)
    lab.env["PYTHONPATH"] = os.pathsep.join([str(lab.folder / "site"), str(ROOT)])
    lab.write("camp.sack", "10\n6 30\n5 20\n5 21\n4 8\n3 1\n")
    cases = ["*.sack", {"file": "camp.sack", "name": "tight", "capacity": 6}, "builtin:8x14"]
    file = lab.campaign(cases=cases, algorithms=["de(1)", "ga(evaluations=2)"])
    lab.cli("run", file, "--workers", 2, "--no-flower")

    rows = lab.rows()
    optima = {row["case_name"]: (round(row["optimum"]), row["proved"]) for row in rows}
    assert optima == {"camp": (41, True), "tight": (30, True), "builtin:8x14": (52, True)}
    toy = [row for row in rows if row["case_name"] == "camp"]
    assert {row["success"] for row in toy} == {True, False}
    for row in toy:
        assert (row["savings"], row["gap"]) == (None, pytest.approx(1 - row["value"] / 41))
    assert "came out the same" in lab.cli("replay", toy[0]["run_id"]).stdout

    answer = lab.json("solve", "camp.sack")
    assert (answer["value"], answer["vector"]) == (41, [0, 1, 1, 0, 0])
    assert lab.json("solve", "camp.sack", "--algorithm", "de(1,generations=50)")["value"] == 41
    assert "unknown key 'speed'" in lab.cli("solve", "camp.sack", "--speed", 3, code=2).stderr

    lab.cli(
        "run",
        lab.campaign("toy", cases=cases[:2], algorithms=["de(1)", "ga(evaluations=2)"]),
        "--no-flower",
    )
    assert "savings" not in lab.cli("summary", "toy").stdout.lower()
    lab.cli("report", "toy", "-o", "report.html")
    page = (lab.folder / "report.html").read_text()
    assert "5 items" in page
    assert "of the optimum" in page
    assert "savings" not in page.lower()
