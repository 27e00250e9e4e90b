"""Kinds of problem other than ridesharing, through real campaigns."""

import pytest

import twoheads
from tests.support.by_hand import drain, next_task, submit
from tests.support.servers import wait_for
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.messages import own_queue_name
from twoheads_store.schema import open_store
from twoheads_store.service_facts import this_host

VALLEY = """
import numpy as np
import twoheads

@twoheads.benchmark
def valley(size: int = 12, scale: float = 1, walled=False, broken=False):
    def depth(x):
        return None if broken else -scale * (1 + x.sum())
    violation = (lambda x: 1.0) if walled else None
    return twoheads.Objective(depth, bits=size, violation=violation)

def everything(problem, rng):
    problem.evaluate(np.ones(problem.size, bool))

def nothing(problem, rng):
    problem.evaluate(np.zeros(problem.size, bool))
"""


@pytest.fixture
def valley(lab):
    plugins = [lab.write("valley.py", VALLEY)]
    return lambda *cases: lab.campaign(
        cases=cases, algorithms=["nothing", "everything"], plugins=plugins
    )


def test_a_minimised_problem_with_negative_values_and_no_optimum(lab, db, valley):
    lab.env["TWOHEADS_DB"] = db
    scales = {"valley": 1, "valley(scale=1e-300)": 1e-300, "valley(scale=7e+298)": 7e298}
    campaign = valley("valley(scale=1|1e-300|7e298)", "valley(walled=true)", "builtin:4x10")
    lab.cli("run", campaign, "--no-flower")

    for row in lab.rows():
        if scale := scales.get(row["case_name"]):
            assert row["value"] == -scale * (13 if row["algorithm"] == "everything" else 1)
            assert (row["feasible"], row["maximise"]) == (True, False)
            unknown = ("savings", "gap", "optimum", "error_to_optimum", "success")
            assert [row[key] for key in unknown] == [None] * 5
        elif row["case_name"] == "builtin:4x10":
            assert (row["value"], row["savings"], row["optimum"] > 0) == (0, 0, True)
        else:
            assert (row["state"], row["feasible"], row["value"]) == ("done", False, None)
    for cells in (
        twoheads.summary("c", db=db),
        twoheads.query("SELECT * FROM cell_summary", db=db),
    ):
        for cell in cells:
            if scale := scales.get(cell["case_name"]):
                value = -scale * (13 if cell["algorithm"] == "everything" else 1)
                assert (cell["best_value"], cell["success_rate"]) == (value, None)
                assert cell["mean_value"] == pytest.approx(value, rel=1e-15, abs=0)
    (comparison,) = twoheads.verdict("c", control="everything", db=db)["questions"][0][
        "comparisons"
    ]
    assert {comparison["first"], comparison["second"]} == {"everything", "nothing"}
    run_id = lab.rows()[-1]["run_id"]
    assert twoheads.replay(run_id, db=db, plugins=[lab.folder / "valley.py"])["same"]


def test_a_faulty_objective_fails_only_its_own_runs(lab, valley):
    done = lab.cli("run", valley("valley(broken=false|true)"), "--no-flower", code=1)
    assert "the objective of valley, depth, gave None" in done.stderr
    assert {(row["case_name"], row["state"]) for row in lab.rows()} == {
        ("valley", "done"),
        ("valley(broken=true)", "failed"),
    }


@pytest.mark.slow
def test_a_worker_gives_back_a_stray_task_whose_problem_it_lacks(lab, broker):
    lab.env["TWOHEADS_BROKER"] = broker.url
    plugins = [lab.folder / lab.write("valley.py", VALLEY)]
    with open_store(str(lab.db), create=True) as store, Broker(broker.url) as sending:
        submit(store, cases=["valley"], algorithms=["ga"], plugins=plugins)
        sending.send([(own_queue_name(store.id, this_host(), "w@h"), next_task(store, 4, "ga"))])
    lab.start("scheduler")
    worker = lab.start("worker", "--workers", 1, "--name", "w@h")
    wait_for(lambda: "made 0 of 4 runs" in worker.log.read_text())
    lab.wait(lambda status: status.pending == 4)
    assert {row["attempts"] for row in lab.rows()} == {0}


def test_the_view_of_parameters_has_every_default(db):
    with open_store(db, create=True) as store:
        submit(store, algorithms=["de(1,cr=0.1|0.5)", "greedy"], stored=["raw", "bits"])
        drain(store)
    rows = twoheads.query("SELECT * FROM algorithm_parameters", db=db)
    found = {(row["algorithm"], row["parameter"]): (row["value"], row["number"]) for row in rows}
    assert len(found) == len(rows) == 4 * 12
    assert found["de(1)", "cr"] == ("0.5", 0.5)
    assert found["de(1)", "stored"] == ("raw", None)
    assert found["de(1,cr=0.1,stored=bits)", "population"] == ("30", 30)


@pytest.mark.slow
def test_on_a_cluster_runs_wait_for_a_worker_that_has_the_problem(lab, broker, postgres):
    lab.env |= {"TWOHEADS_BROKER": broker.url, "TWOHEADS_DB": postgres.new_database()}
    lab.cli("init", "--problem")
    cases = ["knapsack(items=30,instance=1..2)", "bbob(function=1,size=2)", "builtin:4x10"]
    lab.cli("submit", lab.campaign(cases=cases, algorithms=["de(1)"], plugins=["mine.py"]))
    lab.start("scheduler")
    lab.start("worker", "--workers", 1)
    lab.wait(lambda status: status.done == 6)
    assert "no worker has the plug-in knapsack" in lab.cli("status", "c").stdout
    lab.start("worker", "--workers", 1, "--plugin", "mine.py")
    assert lab.wait(lambda status: status.finished).done == 12
    for row in lab.rows():
        assert twoheads.replay(row["run_id"], db=lab.db, plugins=[lab.folder / "mine.py"])["same"]


def test_solve_prints_the_best_vector_and_its_value(lab):
    command = "solve", "valley(size=3)", "--plugin", lab.write("valley.py", VALLEY)
    printed = lab.cli(*command, "--algorithm", "de(1,evaluations=300)").stdout
    assert "Best vector: [1, 1, 1]" in printed
    assert "Value -4.0 (lower is better)." in printed
    assert "cannot be set for valley" in lab.cli(*command, "--speed", 3, code=2).stderr
