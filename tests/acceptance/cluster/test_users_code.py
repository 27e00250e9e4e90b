"""Whatever users' code does, it costs its own run at most."""

import os
import signal

import psutil
import pytest

import twoheads
from tests.support import late_import
from tests.support.servers import wait_for
from tests.support.undisturbed import assert_undisturbed

pytestmark = pytest.mark.slow


def test_run_seconds_fails_a_run_once_and_a_longer_limit_revives_it(lab, cluster):
    cluster.submit("loops", "hogs", run_seconds=2)
    cluster.submit("ga", name="objective", cases=["stuck()"], seeds=1, run_seconds=0.5)
    cluster.schedule()
    cluster.join()
    (failure,) = lab.wait(lambda status: status.finished).failures
    assert (failure.runs, failure.seed) == (2, 2)
    assert "run_seconds = 2" in failure.cause
    assert {row["attempts"] for row in lab.rows()} == {1}
    assert [len(lab.starts(seed)) for seed in (1, 2, 3)] == [2, 2, 2]
    (failure,) = lab.wait(lambda status: status.finished, "objective").failures
    assert "run_seconds = 0.5" in failure.cause

    lab.open_gate()
    cluster.submit("loops", "hogs", run_seconds=60)
    assert_undisturbed(lab)


def test_a_run_that_keeps_the_gil_outlasts_its_lease_and_a_stricter_campaign(lab, cluster):
    cluster.submit("hogs", name="strict", seeds=[2], run_seconds=1)
    cluster.submit("hogs")
    cluster.schedule()
    cluster.join(TWOHEADS_LEASE="4")
    status = lab.wait(lambda status: any(held.age > 9 for held in status.under_way), "strict")
    assert status.workers
    assert "hogs on builtin:8x14, seed 2, on host" in lab.cli("status", "strict").stdout
    twoheads.cancel("c", db=lab.db)
    assert "run_seconds" in lab.wait(lambda status: status.finished, "strict").failures[0].cause
    assert len(lab.starts(2)) == 1


def litter(lab):
    return [
        process for process in lab.processes() if (process.info["cmdline"] or [""])[0] == "sleep"
    ]


@pytest.mark.parametrize("end", ["return", "cancel", "kill -9 of the run", "kill -9 of the worker"])
def test_a_runs_children_end_with_it(lab, cluster, end):
    cluster.submit("litters", seeds=[2])
    cluster.schedule()
    worker = cluster.join()
    (run,) = wait_for(lambda: lab.starts(2))
    children = wait_for(lambda: len(found := litter(lab)) == 2 and found)
    if end == "return":
        lab.open_gate()
    elif end == "cancel":
        twoheads.cancel("c", db=lab.db)
    elif end == "kill -9 of the run":
        os.kill(run, signal.SIGKILL)
    else:
        os.killpg(worker.pid, signal.SIGKILL)
        # Nobody is left to find the daemon, which has left the run's process group.
        children = [psutil.Process(run), *(p for p in children if "601" in p.info["cmdline"])]
    wait_for(lambda: not set(children) & set(lab.processes()))


def test_multiprocessing_joblib_and_a_default_of_infinity_work(lab, cluster, postgres):
    lab.env["TWOHEADS_DB"] = postgres.new_database()
    cluster.submit("parallel", "forks", "boundless", seeds=2)
    cluster.schedule()
    worker = cluster.join()
    assert lab.wait(lambda status: status.finished, seconds=180).failures == ()
    assert_undisturbed(lab)
    assert len(psutil.Process(worker.pid).children(recursive=True)) <= 3  # pool, group, runner


def test_a_helper_that_is_edited_under_a_worker_changes_no_result(lab, cluster):
    plugin = late_import.write_plugin(lab)
    worker = cluster.join("--plugin", plugin)
    lab.cli("submit", lab.campaign(algorithms=["late"], plugins=[plugin]))
    wait_for(lambda: "no scheduler is on this broker" in worker.log.read_text())
    late_import.write_helper(lab, density=0.9)
    cluster.schedule()
    assert_undisturbed(lab)

    lab.cli("submit", "c.toml")
    assert "leaves the runs of revision" in lab.cli("status", "c").stdout
    assert lab.status().done == 0


def test_threads_within_a_run_spend_its_budget_and_no_more(lab, cluster):
    cluster.submit("threaded(evaluations=2000)")
    cluster.schedule()
    cluster.join()
    lab.wait(lambda status: status.finished)
    assert [(row["state"], row["evaluations"]) for row in lab.rows()] == [("done", 2_000)] * 3
