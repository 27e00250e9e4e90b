"""Decisions about jobs that would take a real Slurm hours, or an accounting database, to show."""

import os
from dataclasses import replace

import pytest

import twoheads
from twoheads.stack.slurm.job_folder import JobFolder
from twoheads.stack.slurm.job_keeper import JobKeeper
from twoheads.stack.slurm.sbatch_options import read_request
from twoheads.stack.slurm.slurm_commands import Job, Slurm, TooManyJobsError
from twoheads_core.errors import OutOfReachError
from twoheads_store.status import Status, UnderWay

NOTHING = Status("c", "waiting", 0, 0, 0, 0, 0, 0, 0, 0, (), None, None, {}, 1, (), ())


class Queue:
    """A Slurm whose jobs have eight CPUs, with their keeper and its clock."""

    def __init__(self, folder, most, runs):
        self.all = {}
        self.limit = 1_000
        self.loses_answers = False
        self.looks = 0
        self.now = 0
        self.status = replace(NOTHING, pending=runs)
        request = read_request("", most, None)
        self.keeper = JobKeeper(request, self, JobFolder(folder), lambda: self.now)

    def submit(self, script, options):
        if len(self.live) >= self.limit:
            raise TooManyJobsError("QOSMaxSubmitJobPerUserLimit")
        number = str(len(self.all) + 1)
        self.all[number] = Job(number, "PENDING", 8, "", "Priority", str(script))
        if self.loses_answers:
            raise OutOfReachError("Socket timed out on send/recv operation")
        return number

    def jobs(self):
        self.looks += 1
        return [*self.all.values(), Job("999", "PENDING", 1, "", "Priority", "/another/job.sh")]

    def cancel(self, jobs):
        self.set("CANCELLED", *(job.id for job in jobs))

    @property
    def live(self):
        return [job.id for job in self.all.values() if not job.has_ended]

    def set(self, state, *numbers, **more):
        for number in numbers:
            self.all[number] = self.all[number]._replace(state=state, node="n1", **more)

    def wait(self, seconds=60, **status):
        self.status = replace(self.status, **status)
        for _ in range(seconds):
            self.now += 1
            self.keeper.observe(self.status)
            self.keeper.tend()


def test_there_are_no_more_jobs_than_work_or_than_were_asked_for(tmp_path):
    queue = Queue(tmp_path, most=5, runs=17)
    queue.wait()
    assert list(queue.all) == ["1", "2", "3"]
    queue.wait(pending=1_000)
    assert len(queue.live) == 5
    queue.set("RUNNING", "4")
    queue.wait(pending=1, running=8)
    assert queue.live == ["1", "4"]
    elsewhere = UnderWay("case", "de(1)", "seeds 1-8", 8, "host", "local-1@host", 1)
    queue.wait(under_way=(elsewhere,))
    assert queue.live == ["4"]


def test_a_long_wait_is_shown_and_costs_slurm_little(tmp_path, caplog):
    queue = Queue(tmp_path, most=2, runs=100)
    queue.wait(3_600)
    assert queue.looks < 3_600 / 25
    shown = queue.keeper.explain(replace(NOTHING, obstacles=("no worker is alive",)))
    assert "2 waiting in the queue (Priority)" in shown.obstacles[0]
    queue.set("PENDING", "1", reason="PartitionTimeLimit")
    queue.wait(600)
    assert caplog.text.count("PartitionTimeLimit may never start") == 1


def test_a_limit_on_submitted_jobs_is_waited_out(tmp_path, caplog):
    queue = Queue(tmp_path, most=20, runs=1_000)
    for queue.limit in (0, 3):  # at first, the user's other jobs use it up
        queue.wait(600)
        assert len(queue.live) == queue.limit
    queue.set("PREEMPTED", "1")
    queue.wait()
    assert queue.live == ["2", "3", "4"]
    assert caplog.text.count("QOSMaxSubmitJobPerUserLimit") == 1


def test_a_job_whose_id_was_never_heard_is_not_submitted_twice(tmp_path):
    queue = Queue(tmp_path, most=2, runs=100)
    queue.loses_answers = True
    queue.wait(600)
    assert list(queue.all) == ["1", "2"]


def test_a_site_that_copies_scripts_and_lists_jobs_late_gets_no_extra_ones(tmp_path):
    queue = Queue(tmp_path, most=1, runs=100)
    queue.jobs = list
    queue.wait()
    del queue.jobs
    queue.set("RUNNING", "1", script="/site/copy.sh")
    queue.wait(600)
    assert list(queue.all) == ["1"]


def end_jobs(queue, state, rounds, *, progress, **more):
    for _ in range(rounds):
        queue.wait(400)
        queue.set("RUNNING", *queue.live)
        queue.wait()
        queue.wait(done=queue.status.done + progress)
        queue.set(state, *queue.live, **more)
    queue.wait(400)


@pytest.mark.parametrize(
    ("state", "reason", "words"),
    [
        ("TIMEOUT", "TimeLimit", "--time must be longer than the longest run"),
        ("OUT_OF_MEMORY", "None", "on n1 ended as OUT_OF_MEMORY, and left no log"),
        ("COMPLETED", "None", "left while runs were waiting"),
        ("PENDING", "launch failed requeued held", "could not start"),
    ],
)
def test_three_fruitless_rounds_end_it(tmp_path, state, reason, words):
    queue = Queue(tmp_path, most=4, runs=100)
    end_jobs(queue, state, 2, progress=0, reason=reason)
    with pytest.raises(twoheads.ServiceError, match=f"the jobs keep failing; .*{words}"):
        end_jobs(queue, state, 1, progress=0, reason=reason)
    assert (len(queue.all), queue.live) == (3 * 4, [])


@pytest.mark.parametrize(("state", "progress"), [("TIMEOUT", 1), ("FAILED", 1), ("PREEMPTED", 0)])
def test_jobs_that_finish_runs_or_are_preempted_are_always_replaced(tmp_path, state, progress):
    queue = Queue(tmp_path, most=4, runs=100)
    end_jobs(queue, state, 10, progress=progress)
    assert len(queue.live) == 4


@pytest.mark.parametrize("progress", [0, 1])
def test_a_broken_node_eats_few_jobs_and_ends_no_healthy_one(tmp_path, progress):
    queue = Queue(tmp_path, most=2, runs=100)
    queue.wait()
    queue.set("RUNNING", "1")
    for _ in range(3_600):
        queue.set("FAILED", *queue.live[1:])
        queue.wait(1, done=queue.status.done + progress)
    assert queue.live[0] == "1"
    assert len(queue.all) < 25


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--array=1-20", "give --jobs N"),
        ("-p short -a 1-20", "give --jobs N"),
        ("--wrap 'sleep 1'", "writes the jobs' script"),
        ("--time=5 job.sh", "'job.sh' is no option"),
        ("--wait", "does the waiting"),
        ("--test-only", "would submit no job"),
        ("-N2", "raise --jobs"),
        ("--nodes 2", "raise --jobs"),
        ("--comment='open", "no closing quotation"),
        (["--time=5"], "in one string"),
    ],
)
def test_options_with_which_no_job_could_work_are_refused(options, words):
    with pytest.raises(twoheads.InputError, match=words):
        read_request(options, 1, None)


def test_other_options_reach_sbatch_as_words():
    request = read_request("-A lab -N 1 --wait-all-nodes=1 -J 'a; $b' -M east", 1, None)
    assert request.options[-3:] == ("a; $b", "-M", "east")
    assert request.cluster_options == ["--clusters=east"]


def test_jobs_need_slurm(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(twoheads.InputError, match="needs --slurm"):
        twoheads.run("c.toml", jobs=2)
    with pytest.raises(twoheads.InputError, match="there is no sbatch here"):
        twoheads.run("c.toml", slurm="")


@pytest.mark.parametrize(
    ("first_line", "error_type"),
    [
        ("AssocMaxSubmitJobLimit", TooManyJobsError),
        ("QOSMaxSubmitJobPerUserLimit", TooManyJobsError),
        ("QOSMaxWallDurationPerJobLimit", twoheads.ServiceError),
    ],
)
def test_a_limit_on_jobs_is_told_from_one_on_their_size(
    tmp_path, monkeypatch, first_line, error_type
):
    (tmp_path / "sbatch").write_text(f"""#!/bin/sh
echo "sbatch: error: {first_line}" >&2
echo "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy\
 (job submit limit, user's size and/or time limits)" >&2
exit 1
""")
    (tmp_path / "sbatch").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    with pytest.raises(twoheads.ServiceError, match=first_line) as raised:
        Slurm([]).submit(tmp_path / "job.sh", [])
    assert type(raised.value) is error_type
