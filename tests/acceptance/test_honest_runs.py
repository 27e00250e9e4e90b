"""On real workers, each seed is a sample of its own, and can be made again."""

import json
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

import pytest

import twoheads

pytestmark = pytest.mark.slow

MINE = """
import random
import numpy as np
import twoheads

@twoheads.benchmark
def bowl(instance: int = 1):
    centre = np.random.default_rng(instance).uniform(-4, 4, 6)
    return twoheads.Objective(lambda x: ((x - centre) ** 2).sum(), bounds=[(-5, 5)] * 6, optimum=0)

@twoheads.benchmark
def fenced():
    return twoheads.Objective(
        lambda x: x @ x, violation=lambda x: max(0, 3 - x[0]), bounds=[(-5, 5)] * 3, optimum=9
    )

@twoheads.benchmark
def mixed(rng):
    shift = np.random.random()
    return twoheads.Objective(
        lambda x: x @ x + shift + rng.normal(), bounds=[(-4, 4)] * 2, integers=[1, 0], noisy=True
    )

@twoheads.benchmark
def order():
    weights = [random.random() for _ in range(9)]
    return twoheads.Objective(lambda x: float(sum(x * weights)), permutation=9)

@twoheads.benchmark
def pair(whole: bool = False):
    return twoheads.Objective(lambda x: x[0] + x[1], bits=2, dtype=int if whole else None)

def blind(problem: twoheads.RealProblem, rng):
    problem.evaluate(rng.uniform(-4, 4, (problem.budget, problem.size)))

def stubborn(problem: twoheads.RealProblem, rng):
    low, high = problem.bounds.T
    while True:
        try:
            problem.log(cost=problem.cost(np.random.uniform(low, high)))
        except:
            pass

def shuffles(problem: twoheads.PermutationProblem, rng):
    while problem.remaining:
        problem.evaluate(random.sample(range(problem.size), problem.size))
"""


def run(lab, name="c", plugins=("mine.py",), **keys):
    lab.write("mine.py", MINE)
    keys = {"plugins": list(plugins), "streams": "independent", "task_seconds": 0} | keys
    lines = (f"{key} = {value!r}" for key, value in keys.items())
    lab.cli("run", lab.write(f"{name}.toml", "\n".join(lines)), "--workers", 2, "--no-flower")
    return lab.rows(name)


def assert_distinct_and_repeatable(lab, rows, name="c", plugins=("mine.py",)):
    values = defaultdict(list)
    for row in rows:
        values[row["case_name"], row["algorithm"]].append(row["value"])
    for cell, found in values.items():
        assert None not in found, cell
        assert len(set(found)) == len(found) > 1, cell
    flags = [word for plugin in plugins for word in ("--plugin", plugin)]
    assert f"{len(rows)} came out the same" in lab.cli("verify", name, *flags).stdout


def test_libraries_give_distinct_runs_that_repeat(lab):
    lab.write("libraries.py", (Path(__file__).parents[1] / "support/libraries.py").read_text())
    plugins = ("mine.py", "libraries.py")
    algorithms = ["with_nevergrad", "with_pymoo", "with_pycma", "with_minionpy"]
    rows = run(
        lab,
        plugins=plugins,
        cases=["bowl", "fenced"],
        algorithms=algorithms,
        seeds=4,
        evaluations=203,
    )
    assert {row["evaluations"] for row in rows} == {203}
    assert_distinct_and_repeatable(lab, rows, plugins=plugins)


def test_global_generators_noise_integers_and_permutations_go_through_a_campaign(lab):
    cases = ["mixed", "order"]
    rows = run(lab, cases=cases, algorithms=["stubborn", "de(1)"], seeds=6, evaluations=1e2)
    assert_distinct_and_repeatable(lab, rows)
    rows = run(lab, "d", cases=["order"], algorithms=["shuffles", "jade"], seeds=3, evaluations=50)
    assert_distinct_and_repeatable(lab, rows, "d")
    for row in twoheads.query("select solution from run_details", db=lab.db):
        solution = (
            json.loads(row["solution"]) if isinstance(row["solution"], str) else row["solution"]
        )
        assert sorted(solution) == list(range(9)) or list(map(type, solution)) == [int, float]
    lab.cli("report", "c", "-o", "report.html")
    assert "9 items" in (lab.folder / "report.html").read_text()


def test_only_shared_streams_give_an_optimum_away(lab):
    algorithms = ["blind", "blind(streams=shared)"]
    rows = run(lab, cases=["bowl(instance=1..3)"], algorithms=algorithms, seeds=3, evaluations=5)
    hits = [(row["algorithm"], row["seed"]) for row in rows if row["value"] == 0]
    assert sorted(hits) == [("blind(streams=shared)", seed) for seed in (1, 2, 3)]


def test_the_user_hears_of_an_or_that_only_a_worker_saw(lab):
    run(lab, cases=["pair(whole=false|true)"], algorithms=["ga"], seeds=1, evaluations=5)
    said = " ".join(lab.cli("verdict", "c").stdout.split())
    assert "A function of pair(whole=false) gave a bool" in said


def test_runs_end_well_at_a_time_and_at_an_error(lab):
    algorithms = ["stubborn(budget_seconds=0.2)", "de(1,budget_seconds=0.2)"]
    algorithms += ["lshade(evaluations=9000,stop_at_error=1)", "jade(evaluations=9000)"]
    rows = run(lab, cases=["bowl"], algorithms=algorithms, seeds=2)
    for row in rows:
        if "budget_seconds" in row["algorithm"]:
            assert row["feasible"]
            assert row["seconds"] >= 0.2
        elif "stop_at_error" in row["algorithm"]:
            assert row["value"] <= 1
            assert row["evaluations"] < 9000
    said = lab.cli("verify", "c", "--plugin", "mine.py").stdout
    assert "4 came out the same" in said
    assert "4 runs cannot be repeated" in said
    said = lab.cli("verdict", "c").stdout
    assert "Unequal budgets" not in said
    assert "different hosts" not in said

    lab.cli("export", "c", "-o", "twin.db")
    with closing(sqlite3.connect(lab.db)) as store, store:
        timed = rows[0]["run_id"]
        store.execute("update runs set evaluations = evaluations + 1 where id = ?", [timed])
        store.execute("update run_details set host = 'elsewhere' where run_id = ?", [timed])
    lab.cli("import", "twin.db")
    said = " ".join(lab.cli("verdict", "c").stdout.split())
    assert "different hosts: elsewhere (" in said
