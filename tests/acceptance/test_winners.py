"""The example campaigns of the CEC protocols, and their wrapper of minionpy's algorithms."""

import pytest

import twoheads
from tests.support.places import ROOT
from twoheads_core.problems.cec import CEC_SUITES
from twoheads_scheduler.campaign_file import read_campaign
from twoheads_scheduler.planning import make_plan


@pytest.mark.parametrize("suite", CEC_SUITES.values(), ids=CEC_SUITES)
def test_an_example_follows_its_competitions_rules(suite):
    plan = make_plan(read_campaign(ROOT / f"examples/{suite.name}.toml"))
    withdrawn = {2} if suite.year == 2017 else set()
    functions = {case.parameters["function"] for case in plan.cases}
    assert functions == set(range(1, len(suite.optima) + 1)) - withdrawn
    assert len(plan.seeds) == suite.runs
    for size in {case.facts.variables for case in plan.cases}:
        assert {each.budget(size) for each in plan.algorithms.values()} == {suite.budgets[size]}


@pytest.mark.parametrize("name", ["jSO", "NLSHADE_RSP", "LSRTDE", "RDEX", "ARRDE"])
def test_a_winner_solves_an_easy_function_and_its_seed_repeats_it(name):
    def solve(seed):
        return twoheads.solve(
            "cec2017(function=3,size=2)",
            f"minion(name={name},evaluations=8000,stop_at_error=1e-8)",
            seed=seed,
            plugins=[ROOT / "examples/winners.py"],
        )

    first, again, other = map(solve, (1, 1, 2))
    assert first.value - first.optimum <= 1e-8
    assert list(first.vector) == list(again.vector) != list(other.vector)
