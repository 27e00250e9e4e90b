"""Workers under a batch scheduler, which signals every process of a job."""

import os
import re
import signal
import subprocess
from contextlib import contextmanager, suppress

import psutil
import pytest

import twoheads
from tests.support.lab import COMMAND
from tests.support.places import ROOT
from tests.support.servers import wait_for
from tests.support.undisturbed import assert_undisturbed

pytestmark = pytest.mark.slow

RECIPE = ROOT / "examples/slurm.sh"


@contextmanager
def hangups(handling):
    """What the processes that start meanwhile inherit. `nohup` sets SIG_IGN."""
    before = signal.signal(signal.SIGHUP, handling)
    try:
        yield
    finally:
        signal.signal(signal.SIGHUP, before)


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("SIGTERM", "group"),
        ("SIGTERM", "parents first"),
        ("SIGTERM", "children first"),
        ("SIGHUP", "group"),
        ("SIGQUIT", "group"),
        ("SIGUSR1", "parents first"),
        ("SIGUSR2", "parents first"),
    ],
)
def test_a_signal_to_a_whole_job_gives_its_runs_back(lab, cluster, broker, name, order):
    number = signal.Signals[name]
    cluster.submit("delegates", seeds=1)
    cluster.schedule()
    with hangups(signal.SIG_DFL):
        worker = cluster.join()
    (run,) = wait_for(lambda: lab.starts(1))
    wait_for(psutil.Process(run).children)
    job = [psutil.Process(worker.pid), *psutil.Process(worker.pid).children(recursive=True)]
    if order == "group":
        os.killpg(worker.pid, number)
    else:
        for process in job if order == "parents first" else reversed(job):
            with suppress(psutil.NoSuchProcess):
                process.send_signal(number)
    assert worker.wait(60) == 0
    assert broker.password not in worker.log.read_text()
    assert [row["attempts"] for row in lab.rows()] == [0]
    assert twoheads.query("SELECT MAX(crashes) AS most FROM runs", db=lab.db) == [{"most": 0}]
    wait_for(lambda: not set(job) & set(lab.processes()))


def test_under_nohup_a_hangup_disturbs_nothing(lab, cluster):
    cluster.submit("delegates", seeds=1)
    cluster.schedule()
    with hangups(signal.SIG_IGN):
        worker = cluster.join()
    wait_for(lambda: lab.starts(1))
    for process in [psutil.Process(worker.pid), *psutil.Process(worker.pid).children(True)]:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(signal.SIGHUP)
    lab.open_gate()
    assert [row["attempts"] for row in assert_undisturbed(lab)] == [1]
    assert len(lab.starts(1)) == 1
    assert worker.poll() is None


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="it needs CPU affinity")
def test_a_job_that_is_bound_to_one_core_has_one_process(lab, broker):
    lab.start("scheduler", TWOHEADS_BROKER=broker.url)
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        worker = lab.start("worker", TWOHEADS_BROKER=broker.url)
    finally:
        os.sched_setaffinity(0, allowed)
    wait_for(lambda: " ready." in worker.log.read_text())
    assert len(psutil.Process(worker.pid).children()) == 1


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP], ids=["refusing", "silent"])
def test_a_worker_cut_off_from_redis_says_so_and_obeys_sigterm(lab, cluster, broker, how):
    cluster.submit("loops", seeds=[2])
    cluster.schedule()
    worker = cluster.join(TWOHEADS_LEASE="4")
    wait_for(lambda: lab.starts(2))
    broker.process.send_signal(how)
    status = lab.wait(lambda status: any("Redis is out of" in o for o in status.obstacles))
    assert status.state == "waiting"
    assert "Redis is out of reach" in lab.cli("health", "worker", code=1).stdout
    worker.terminate()
    assert worker.wait(60) == 0
    broker.stop()
    broker.start()
    lab.open_gate()
    cluster.join()
    assert_undisturbed(lab)


def test_healthy_runs_survive_a_sleep(lab, cluster, postgres):
    """To processes that have slept, it is as if every lease had been set back by as long."""
    lab.env["TWOHEADS_DB"] = postgres.new_database()
    cluster.submit("loops", seeds=[2])
    cluster.schedule()
    cluster.join()
    wait_for(lambda: lab.starts(2))
    name = lab.db.rpartition("/")[2]
    renewed = "SELECT 1 FROM tasks WHERE lease_until > date_part('epoch', now())"
    for _ in range(4):
        postgres.execute("UPDATE tasks SET lease_until = lease_until - 3600", name)
        wait_for(lambda: postgres.execute(renewed, name))
    lab.open_gate()
    assert [row["attempts"] for row in assert_undisturbed(lab)] == [1]


def test_the_slurm_recipe_computes_a_campaign_and_ends(lab, broker, postgres):
    script = RECIPE.read_text()
    assert script in (ROOT / "docs/slurm.md").read_text()
    lab.env = {"TWOHEADS_BROKER": broker.url, "TWOHEADS_DB": postgres.new_database()}
    lab.cli("submit", lab.campaign(seeds=10))
    lab.start("scheduler")
    lab.wait(lambda status: status.schedulers)
    env = os.environ | lab.env | {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}
    env |= {"SLURM_CPUS_PER_TASK": "1", "SLURM_ARRAY_JOB_ID": "7"}
    impatient = lab.write("job.sh", re.sub(r"(--exit-when-idle) \d+", r"\1 3", script))

    def run_array():
        environments = [env | {"SLURM_ARRAY_TASK_ID": number} for number in "12"]
        jobs = [
            subprocess.Popen(["sh", impatient], cwd=lab.folder, env=each) for each in environments
        ]
        assert [job.wait(120) for job in jobs] == [0, 0]
        return lab.status().finished

    wait_for(run_array, 180)  # on a busy machine, jobs may leave before their first task comes
    assert lab.status().workers == {}
    assert_undisturbed(lab)


def test_a_worker_is_not_idle_during_a_run_even_if_redis_restarts(lab, cluster, broker):
    cluster.submit("loops", seeds=[2])
    cluster.schedule()
    lab.wait(lambda status: status.schedulers)
    worker = None

    def has_begun():
        nonlocal worker
        if not worker or worker.poll() is not None:  # it left before the task came
            worker = cluster.join("--exit-when-idle", 2)
        return lab.starts(2) and worker.poll() is None

    wait_for(has_begun)
    broker.stop()
    broker.start()
    (held,) = lab.status().under_way
    lab.wait(lambda status: any(each.age > held.age + 4 for each in status.under_way))
    lab.open_gate()
    assert worker.wait(60) == 0
    assert [row["state"] for row in lab.rows()] == ["done"]
