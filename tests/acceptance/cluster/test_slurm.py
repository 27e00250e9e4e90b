"""`run --slurm`, against a real Slurm."""

import shutil
import signal
import sys
from pathlib import Path

import psutil
import pytest

import twoheads
from tests.support.fixtures import missing
from tests.support.lab import UNRULY, Lab
from tests.support.servers import wait_for
from tests.support.slurm import PATH, PROGRAMS, SlurmCluster, host_is_loopback
from tests.support.undisturbed import assert_undisturbed

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def slurm_cluster():
    for program in PROGRAMS:
        if not shutil.which(program, path=PATH):
            missing(f"{program} is not installed")
    if not host_is_loopback():
        missing("the host's name must resolve to 127.0.0.1, as .ci/run makes it")
    with SlurmCluster() as cluster:
        yield cluster


@pytest.fixture
def slurm(slurm_cluster, lab):
    lab.env |= slurm_cluster.env
    yield slurm_cluster
    slurm_cluster.clear()


def gated(lab, name="c", seeds=3):
    """A campaign whose run of seed 2 waits for the lab's gate."""
    shutil.copy(UNRULY, lab.folder)
    return lab.campaign(name, algorithms=["loops"], plugins=[UNRULY.name], seeds=seeds)


def start(lab, file, options="", *more, **env):
    return lab.start("run", file, "--no-flower", "--slurm", options, *more, **env)


def said(process, words):
    return wait_for(lambda: words in process.log.read_text())


def crashes(lab):
    return twoheads.query("SELECT MAX(crashes) AS most FROM runs", db=lab.db)[0]["most"]


def test_a_campaign_runs_in_jobs_that_hold_no_password(tmp_path, slurm):
    with Lab(tmp_path / "it's 100%j mine") as lab:
        lab.env = slurm.env | {"PGPASSWORD": "hunter2hunter2", "TWOHEADS_HOST": "login"}
        lab.env["TWOHEADS_DB"] = str(tmp_path / "where no job looks.db")
        run = start(lab, gated(lab), "--cpus-per-task=2", "--jobs", 20, "--listen", "127.0.0.2")
        (pid,) = wait_for(lambda: lab.starts(2))
        assert psutil.Process(pid).environ()["SLURM_JOB_ID"] in slurm.jobs()
        assert not {"TWOHEADS_HOST", "TWOHEADS_DB"} & set(psutil.Process(pid).environ())
        wait_for(lambda: set(lab.json("status", "c")["workers"].values()) == {2})
        url = (lab.folder / ".twoheads/cluster.env").read_text()
        password = url.partition("//:")[2].partition("@127.0.0.2:")[0]
        assert len(password) == 32
        stored = slurm.stored()
        assert b"twoheads worker" in stored
        assert b"SLURM_CONF" in stored
        assert password.encode() not in stored
        assert b"hunter2" not in stored
        assert not any(password in " ".join(each.info["cmdline"]) for each in lab.processes())
        lab.open_gate()
        assert run.wait(60) == 0
        assert_undisturbed(lab)
        wait_for(lambda: not slurm.jobs())
        logs = list(lab.folder.glob(".twoheads/slurm/*/*.log"))
        assert 1 <= len(logs) <= 2  # for three runs and an optimum
        files = filter(Path.is_file, lab.folder.rglob("*"))
        assert [file for file in files if password.encode() in file.read_bytes()] == []
        wait_for(lambda: not lab.processes())


def test_it_outlasts_cancelling_preemption_and_an_absent_controller(lab, slurm):
    run = start(lab, gated(lab), "--nodelist=n1", SQUEUE_PARTITION="urgent")
    wait_for(lambda: lab.starts(2))
    slurm.call("scancel", *slurm.jobs())
    wait_for(lambda: len(lab.starts(2)) == 2)
    said(run, "ended as CANCELLED")

    (job,) = slurm.jobs("RUNNING")
    urgent = ["--partition=urgent", "--nodelist=n1", "--exclusive", "--output=/dev/null"]
    slurm.call("sbatch", *urgent, "--wrap=true")
    said(run, "1 waiting in the queue (BeginTime)")
    assert job in slurm.jobs("PENDING")
    slurm.call("scontrol", "update", f"JobId={job}", "StartTime=now")
    wait_for(lambda: len(lab.starts(2)) == 3)
    assert slurm.jobs("RUNNING") == [job]

    slurm.stop_controller()
    try:
        said(run, "Unable to contact slurm controller")
    finally:
        slurm.start_controller()
    lab.open_gate()
    assert run.wait(60) == 0
    assert_undisturbed(lab)
    assert (len(lab.starts(2)), crashes(lab)) == (3, 0)
    wait_for(lambda: not slurm.jobs())


def test_a_job_that_reaches_its_time_limit_is_replaced(lab, slurm):
    run = start(lab, gated(lab), "--time=30")
    wait_for(lambda: lab.starts(2))
    (job,) = slurm.jobs()
    slurm.call("scontrol", "update", f"JobId={job}", "EndTime=now+1")
    wait_for(lambda: len(lab.starts(2)) == 2)  # Slurm looks at limits twice a minute
    assert job in slurm.jobs("TIMEOUT")
    lab.open_gate()
    assert run.wait(60) == 0
    assert crashes(lab) == 0


def test_ctrl_c_cancels_the_jobs_and_the_api_resumes(lab, slurm):
    run = start(lab, gated(lab, seeds=[2]))
    wait_for(lambda: lab.starts(2))
    run.send_signal(signal.SIGINT)
    assert run.wait(60) == 130
    assert slurm.jobs("PENDING,RUNNING") == []
    assert [(row["state"], row["attempts"]) for row in lab.rows()] == [("pending", 0)]
    lab.open_gate()
    script = "import twoheads; assert twoheads.run('c.toml', slurm='-c 2', jobs=2).state == 'done'"
    slurm.call(sys.executable, "-c", script, cwd=lab.folder)
    assert_undisturbed(lab)


def test_after_kill_9_no_job_runs_or_waits(lab, slurm):
    run = start(lab, gated(lab, seeds=400), "--nodelist=n1 --exclusive", "--jobs", 3)
    said(run, "2 waiting in the queue")
    run.kill()
    wait_for(lambda: not slurm.jobs(), 20)
    wait_for(lambda: not lab.processes(), 20)
    assert list(lab.folder.glob(".twoheads/slurm/*/broker.url")) == []


def test_the_next_run_cancels_what_a_dead_login_node_left_and_no_more(lab, slurm):
    other = start(lab, gated(lab, "other", seeds=[7]), "--hold --job-name=mine")
    said(other, "1 waiting in the queue (JobHeldUser)")
    (others_job,) = slurm.jobs()
    dying = start(lab, lab.campaign(), "--hold --job-name=mine")
    said(dying, "1 waiting in the queue (JobHeldUser)")
    for process in [*psutil.Process(dying.pid).children(recursive=True), dying]:
        process.kill()
    dying.wait()
    assert slurm.jobs(field="%j") == ["mine", "mine"]
    lab.cli("run", "c.toml", "--no-flower", "--slurm", "--job-name=mine")
    assert_undisturbed(lab)
    wait_for(lambda: slurm.jobs() == [others_job])
    slurm.call("scontrol", "release", others_job)
    assert other.wait(60) == 0
    assert_undisturbed(lab, "other")


def test_it_gives_up_with_the_jobs_own_error_wherever_that_is_logged(lab, slurm):
    lab.write(
        "libraries/helper.py", "import os\nassert 'ON_LOGIN_NODE' in os.environ, 'no licence'"
    )
    lab.write("mine.py", "import helper\ndef mine(problem, rng): pass")
    file = lab.campaign(algorithms=["mine"], plugins=["mine.py"])
    env = {"ON_LOGIN_NODE": "1", "PYTHONPATH": str(lab.folder / "libraries")}
    options = "--export=NONE --job-name=mine --output='%x %j.out'"
    error = lab.cli("run", file, "--no-flower", "--slurm", options, code=1, **env).stderr
    _, _, last = error.partition("error: the jobs keep failing; job ")
    assert "AssertionError: no licence" in last
    logs = list(lab.folder.glob("mine *.out"))
    assert len(logs) == 3
    assert any(str(log) in last for log in logs)


def test_jobs_use_a_broker_that_serves_another_store_too(lab, slurm, broker, postgres):
    lab.env |= {"TWOHEADS_BROKER": broker.url, "TWOHEADS_DB": postgres.new_database()}
    other = lab.start("scheduler", "--db", "other.db")
    said(other, "Scheduling from")
    lab.cli("run", lab.campaign(), "--no-flower", "--slurm", "")
    assert_undisturbed(lab)
    (script,) = lab.folder.glob(".twoheads/slurm/*/job.sh")
    for password in (broker.password, postgres.password):
        assert password.encode() not in slurm.stored() + script.read_bytes()


def test_what_sbatch_refuses_is_said_in_its_words(lab, slurm):
    words = ["run", lab.campaign(), "--no-flower", "--slurm"]
    assert "nvalid partition" in lab.cli(*words, "--partition=nope", code=2).stderr
    assert "unrecognized option '--tiem=5'" in lab.cli(*words, "--tiem=5", code=2).stderr
    assert slurm.jobs() == []
    assert lab.processes() == []
