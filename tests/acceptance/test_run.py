"""`twoheads run` and `up`, with the broker, workers and Flower that they start."""

import json
import re
import signal
import socket
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import suppress

import psutil
import pytest

import twoheads
from tests.support.lab import PLUGINS
from tests.support.servers import wait_for
from tests.support.undisturbed import assert_undisturbed

GATED = {"algorithms": ["de(1)", "gated"], "plugins": True}


def test_a_campaign_runs_end_to_end_and_resumes(lab):
    stray = {"CELERY_BROKER_URL": "memory://", "CELERY_RESULT_BACKEND": "cache+memory://"}
    done = lab.cli("run", lab.campaign(cases=["builtin:4x10", "builtin:8x14"]), **stray)
    assert re.search(r"Flower: http://127.0.0.1:\d+", done.stderr)
    assert re.search(r"Flower: (\S+)\nCampaigns: \1/campaigns\n", done.stderr)
    assert "12 of 12 runs done" in done.stderr
    assert "builtin:8x14: 8 drivers, 14 passengers, 15 bids, optimum 51.736" in done.stdout
    assert done.stdout.endswith(twoheads.verdict("c", db=lab.db).brief() + "\n")
    assert lab.processes() == []
    first = assert_undisturbed(lab)

    assert lab.cli("run", "c.toml").stdout == done.stdout
    lab.cli(
        "run",
        lab.campaign(cases=["builtin:8x14", "builtin:4x10"], seeds=4),
        "--no-flower",
        TWOHEADS_START_METHOD="spawn",
    )
    rows = assert_undisturbed(lab)
    assert (len(rows), rows[:12]) == (16, first)
    assert (
        "came out the same" in lab.cli("replay", rows[-1]["run_id"], TWOHEADS_CPU="baseline").stdout
    )
    assert "c: done, 16 of 16 runs done" in lab.cli("status").stdout
    assert lab.json("query", "SELECT SUM(runs) AS n FROM cell_summary") == [{"n": 16}]


@pytest.mark.slow
def test_real_trips_and_an_unproved_optimum(lab, data):
    melbourne = {"file": f"{data}/melbourne/Ridesharing_S_1.csv", "from": "07:00", "to": "07:05"}
    cases = [
        melbourne | {"name": "m"},
        f"{data}/setpacking/pb_500rnd0100.dat",
        f"{data}/auctions/easy*.txt",
    ]
    lab.campaign(cases=cases, algorithms=["greedy"], seeds=1, optimum_seconds=2)
    summary = lab.cli("run", "c.toml", "--no-flower").stdout
    assert "m: 44 drivers, 36 passengers, 14 bids, optimum 54.355\n" in summary
    assert "The optimum is unproved for pb_500rnd0100" in summary
    assert {row["case_name"]: row["proved"] for row in lab.rows()} == {
        "m": True,
        "pb_500rnd0100": False,
        "easy0000": True,
    }
    assert lab.processes() == []


@pytest.mark.slow
def test_flower_shows_workers_and_tasks_and_no_password_shows_anywhere(lab, page):
    cases = [{"name": "<img src=x onerror=alert(1)>", "file": "builtin:8x14"}]
    with socket.socket() as squatter:
        with suppress(OSError):  # or someone else already has it
            squatter.bind(("127.0.0.1", 5555))
            squatter.listen()
        run = lab.start("run", lab.campaign(cases=cases, task_seconds=0, **GATED), "--workers", 2)
        url = wait_for(lambda: re.search(r"Flower: (\S+)\n", run.log.read_text()))[1]
    lab.wait(lambda status: status.done == 5)
    (worker,) = lab.status().workers
    page.goto(url)
    page.get_by_role("link", name=worker).click()
    pages = [page.content()]
    wait_for(lambda: urllib.request.urlopen(f"{url}/api/tasks").read().count(b"SUCCESS") >= 5)
    page.goto(f"{url}/tasks")
    for seed in (1, 2, 3):
        page.get_by_text(f"{cases[0]['name']} · de(1) · seed {seed}").first.wait_for()
    pages += [
        urllib.request.urlopen(f"{url}/{path}").read().decode()
        for path in ("broker", "api/workers?refresh=1", "api/tasks")
    ]
    assert json.loads(pages[-2])[worker]["stats"]["pool"]["max-concurrency"] == 2
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(f"{url}/api/worker/shutdown/{worker}", b"")
    page.goto("about:blank")

    processes = lab.processes()
    broker = next(p.environ()["TWOHEADS_BROKER"] for p in processes if "worker" in p.cmdline())
    password = re.search(r"//:(\w+)@", broker)[1]
    listening = {
        c.laddr.ip for p in processes for c in p.net_connections() if c.status == psutil.CONN_LISTEN
    }
    assert listening == {"127.0.0.1"}
    assert not any(password in " ".join(p.cmdline()) for p in processes)
    lab.open_gate()
    assert run.wait(60) == 0
    assert not any(
        password in text
        for text in [*pages, *(log.read_text() for log in lab.folder.rglob("*.log"))]
    )


@pytest.mark.slow
def test_after_kill_9_nothing_remains_and_the_same_command_resumes(lab):
    command = "run", lab.campaign(**GATED)
    first = lab.start(*command)
    wait_for(lambda: lab.starts(2))
    first.kill()
    first.wait()
    wait_for(lambda: not lab.processes(), 15)
    lab.open_gate()
    lab.cli(*command)
    assert_undisturbed(lab)
    assert lab.processes() == []


@pytest.mark.slow
def test_two_runs_at_once_in_one_folder(lab):
    command = "run", lab.campaign(**GATED), "--workers", 1
    both = [lab.start(*command), lab.start(*command)]
    lab.wait(lambda status: len(status.workers) == 2)
    lab.open_gate()
    assert [run.wait(60) for run in both] == [0, 0]
    assert {row["attempts"] for row in assert_undisturbed(lab)} == {1}
    assert [len(lab.starts(seed)) for seed in (1, 2, 3)] == [1, 1, 1]
    assert lab.processes() == []


@pytest.mark.slow
def test_run_restarts_a_broker_and_a_worker_that_die(lab):
    run = lab.start("run", lab.campaign(**GATED), "--no-flower", TWOHEADS_LEASE="3")
    (child,) = wait_for(lambda: lab.starts(2))
    psutil.Process(child).parent().parent().kill()
    next(p for p in lab.processes() if p.name().endswith("-server")).kill()
    wait_for(lambda: len(lab.starts(2)) == 2)
    lab.open_gate()
    assert run.wait(60) == 0
    assert_undisturbed(lab)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.slow
def test_an_interrupt_costs_no_attempt_and_leaves_nothing(lab, number):
    run = lab.start(
        "run", lab.campaign(algorithms=["de(1)"], generations=10**9), "--workers", 2, "--no-flower"
    )
    lab.wait(lambda status: status.running == 2)
    run.send_signal(number)
    assert run.wait(30) == 130
    assert lab.processes() == []
    assert [(row["state"], row["attempts"]) for row in lab.rows()] == [("pending", 0)] * 3


def test_a_run_that_raises_fails_alone_and_can_be_retried(lab):
    campaign = lab.campaign(algorithms=["de(1)", "raises"], plugins=True)
    done = lab.cli("run", campaign, "--no-flower", code=1)
    assert "1 of 6 runs failed" in done.stdout
    assert [(row["algorithm"], row["seed"]) for row in lab.rows() if row["state"] != "done"] == [
        ("raises", 2)
    ]
    assert re.search(
        r'plugins.py", line \d+, in raises.*ZeroDivisionError: seed two is cursed',
        lab.cli("status", "c").stdout,
        re.S,
    )
    lab.open_gate()
    assert "no worker is alive" in lab.cli("retry", "c").stderr
    lab.cli("run", campaign, "--no-flower")
    assert_undisturbed(lab)


def test_a_run_that_kills_its_worker_fails_alone(lab):
    done = lab.cli("run", lab.campaign(algorithms=["kills"], plugins=True), "--no-flower", code=1)
    assert "lost its worker 3 times; last, the process ended with signal 9 (SIGKILL)" in done.stderr
    assert [row["state"] for row in lab.rows()] == ["done", "failed", "done"]
    assert len(lab.starts(2)) == 3


@pytest.mark.slow
def test_an_edited_plug_in_is_run_again(lab):
    lab.open_gate()
    lab.cli("run", lab.campaign(**GATED), "--no-flower")
    old = lab.rows()
    plugin = lab.folder / "plugins.py"
    assert "give it with --plugin" in lab.cli("replay", old[-1]["run_id"], code=2).stderr
    plugin.write_text(plugin.read_text().replace("< 0.1", "< 0.2"))
    assert (
        "needs revision" in lab.cli("replay", old[-1]["run_id"], "--plugin", plugin, code=2).stderr
    )
    lab.cli("run", "c.toml", "--no-flower")
    assert [row for row in lab.rows() if row in old] == [
        row for row in old if row["algorithm"] == "de(1)"
    ]


def test_up_serves_other_commands_in_its_folder(lab):
    up = lab.start("up", "--workers", 1, "--no-flower")
    wait_for(lambda: "Up, with the store" in up.log.read_text())
    assert (lab.folder / ".twoheads/broker.url").stat().st_mode & 0o077 == 0
    assert "de(1)" in lab.cli("submit", lab.campaign(), "--wait").stdout
    lab.cli("run", lab.campaign(seeds=5), "--no-flower")
    assert_undisturbed(lab)
    assert len(lab.status().workers) == 1
    up.terminate()
    assert up.wait(30) == 130
    assert lab.processes() == []


@pytest.mark.slow
def test_run_outlives_the_broker_of_up(lab):
    up = lab.start("up", "--workers", 1, "--plugin", PLUGINS, "--no-flower")
    wait_for(lambda: "Up, with the store" in up.log.read_text())
    run = lab.start("run", lab.campaign(**GATED), "--no-flower")
    wait_for(lambda: lab.starts(2))
    up.terminate()
    assert up.wait(60) == 130
    wait_for(lambda: "starting our own" in run.log.read_text())
    lab.open_gate()
    assert run.wait(60) == 0
    assert_undisturbed(lab)
    assert lab.processes() == []


def test_the_api_works_from_a_script_and_within_a_notebooks_event_loop(lab):
    script = """
import asyncio, pandas, twoheads
async def cell():
    case = twoheads.generate(6, 12, seed=3)
    grid = {"cases": [case], "algorithms": ["pso", "greedy"], "seeds": 2, "generations": 9}
    status = twoheads.run({"name": "api", **grid})
    frame = pandas.DataFrame(twoheads.results("api"))
    assert (status.state, len(frame), frame.feasible.dtype) == ("done", 4, bool)
    assert frame.optimum.max() == twoheads.solve(case).savings
    print(pandas.DataFrame(twoheads.summary("api")).case_name[0])
asyncio.run(cell())
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=lab.folder, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("generated:6x12:3\n", "")
    assert lab.processes() == []
