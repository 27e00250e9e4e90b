"""Services as on a cluster, with something going wrong in the middle of a campaign."""

import base64
import json
import os
import re
import shutil
import signal
import subprocess
from contextlib import contextmanager, suppress

import psutil
import pytest

import twoheads
from tests.support.fixtures import missing
from tests.support.lab import PLUGINS
from tests.support.servers import Postgres, wait_for
from tests.support.undisturbed import assert_undisturbed
from twoheads_scheduler.messages import KEY_PREFIX, queue_name
from twoheads_store.database import Store
from twoheads_store.schema import open_store
from twoheads_store.status import read_status


def join(lab, **env):
    return lab.start("worker", "--workers", 1, "--plugin", PLUGINS, **env)


def begin(lab, broker, db=None, **env):
    """Return once the only worker is held up within a run, with more tasks waiting behind it."""
    lab.env |= {"TWOHEADS_BROKER": broker.url, "TWOHEADS_DB": db or str(lab.folder / "s.db"), **env}
    lab.start("scheduler")
    worker = join(lab)
    lab.cli(
        "submit", lab.campaign(algorithms=["de(1)", "gated"], seeds=6, task_seconds=0, plugins=True)
    )
    wait_for(lambda: lab.starts(2))
    lab.wait(lambda status: status.queued)
    return worker


def finish(lab):
    lab.open_gate()
    return {
        row["seed"]: row["attempts"]
        for row in assert_undisturbed(lab)
        if row["algorithm"] == "gated"
    }


def queue(lab, family):
    revisions = {found["name"]: found["revision"] for found in twoheads.algorithms([PLUGINS])}
    with Store(lab.db) as store:
        return KEY_PREFIX + queue_name(store.id, [family, revisions[family], "ridesharing", "1"])


ONCE = dict.fromkeys(range(1, 7), 1)


@pytest.mark.parametrize("victim", ["run", "pool process"])
@pytest.mark.slow
def test_kill_9_within_a_worker(lab, broker, db, victim):
    begin(lab, broker, db)
    run = psutil.Process(lab.starts(2)[0])
    (run if victim == "run" else run.parent()).kill()
    wait_for(lambda: len(lab.starts(2)) == 2)
    assert finish(lab) == ONCE | {2: 2}


@pytest.mark.slow
def test_kill_9_of_a_whole_worker_with_default_settings(lab, broker, postgres):
    worker = begin(lab, broker, postgres.new_database())
    join(lab)
    os.killpg(worker.pid, signal.SIGKILL)
    wait_for(lambda: len(lab.starts(2)) == 2)
    assert finish(lab) == ONCE | {2: 2}


def test_redis_restarts_empty(lab, each_broker):
    begin(lab, each_broker)
    each_broker.stop()
    each_broker.start()
    assert finish(lab) == ONCE


@pytest.mark.slow
def test_every_message_comes_twice_from_two_schedulers(lab, each_broker, db):
    worker = begin(lab, each_broker, db)
    lab.start("scheduler")
    lab.wait(lambda status: status.schedulers == 2 and status.pending == 0)
    doubled = 0
    for name in (queue(lab, "de"), queue(lab, "gated")):
        for message in each_broker.client.lrange(name, 0, -1):
            doubled += bool(each_broker.client.lpush(name, message))
    assert doubled >= 4
    join(lab)
    assert finish(lab) == ONCE
    assert [len(lab.starts(seed)) for seed in ONCE] == [1] * 6
    wait_for(lambda: any("nothing to claim" in log.read_text() for log in lab.folder.glob("*.log")))
    assert worker.poll() is None


@pytest.mark.slow
def test_malformed_messages_are_dropped_and_logged(lab, each_broker):
    worker = begin(lab, each_broker)
    name = queue(lab, "gated")
    real = json.loads(wait_for(lambda: each_broker.client.lindex(name, 0)))
    shapes = [
        real | {"content-type": "application/x-python-serialize"},
        real | {"body": base64.b64encode(b"[1]").decode()},
        real | {"headers": real["headers"] | {"task": "os.system"}},
        real | {"headers": real["headers"] | {"eta": "never"}},
        real | {"properties": {}},
        [],
    ]
    each_broker.client.rpush(name, b"\xff not json", *map(json.dumps, shapes))
    assert finish(lab) == ONCE
    assert worker.poll() is None
    assert worker.log.read_text().count("dropped a malformed message") == 7


@pytest.mark.slow
def test_postgres_restarts(lab, broker):
    with Postgres() as server:
        worker = begin(lab, broker, server.new_database())
        server.stop()
        lab.open_gate()
        wait_for(lambda: "cannot use the database" in lab.started[0].log.read_text())
        wait_for(lambda: worker.log.read_text().count("made 1 of 1 runs") >= 2)
        server.start()
        assert finish(lab) == ONCE
        assert not any(
            secret in log.read_text()
            for log in lab.folder.glob("*.log")
            for secret in (server.password, broker.password)
        )


@contextmanager
def small_disk(folder):
    folder.mkdir()
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", folder], capture_output=True
    ).returncode:
        missing("mounting a small file system takes root on Linux")
    try:
        yield folder
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


def fill(disk):
    with suppress(OSError), (disk / "filler").open("wb", buffering=0) as filler:
        while True:
            filler.write(bytes(4_096))


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
@pytest.mark.slow
def test_the_disk_fills_and_space_returns(lab, broker, postgres, kind):
    with small_disk(postgres.folder / f"disk-{kind}") as disk:
        db = str(disk / "s.db")
        if kind == "postgres":
            shutil.chown(disk, "nobody")
            postgres.execute(f"CREATE TABLESPACE small LOCATION '{disk}'")
            db = postgres.new_database("on_small", "TABLESPACE small")
        begin(lab, broker, db)
        lab.cli("submit", lab.campaign(algorithms=["de(1)", "gated"], seeds=400, plugins=True))
        # Connected beforehand, since PostgreSQL may refuse a new connection while the disk is full.
        with open_store(db) as store:
            fill(disk)
            lab.open_gate()
            wait_for(
                lambda: any(
                    re.search("disk is full|No space left", log.read_text())
                    for log in lab.folder.glob("*.log")
                )
            )
            assert not read_status(store, "c").finished
        (disk / "filler").unlink()
        assert len(finish(lab)) == 400
        if kind == "postgres":
            postgres.execute("DROP DATABASE on_small WITH (FORCE)")
            postgres.execute("DROP TABLESPACE small")


@pytest.mark.slow
def test_a_frozen_worker_wakes_and_its_late_result_is_discarded(lab, broker, postgres):
    frozen = begin(lab, broker, postgres.new_database(), TWOHEADS_LEASE="3")
    os.killpg(frozen.pid, signal.SIGSTOP)
    other = join(lab)
    wait_for(lambda: len(lab.starts(2)) == 2)
    assert finish(lab) == ONCE | {2: 2}
    before = lab.rows()
    other.terminate()
    os.killpg(frozen.pid, signal.SIGCONT)
    wait_for(lambda: "lost a task" in frozen.log.read_text())
    assert "dropped a stale report from the worker" in lab.started[0].log.read_text()
    assert lab.rows() == before


@pytest.mark.parametrize("stop", ["cancel", "SIGTERM", "Ctrl-C", "SIGTERM to the group"])
@pytest.mark.slow
def test_stopping_reaches_into_c_and_highs_and_costs_no_attempt(lab, broker, stop):
    lab.env |= {"TWOHEADS_BROKER": broker.url}
    lab.start("scheduler")
    worker = lab.start("worker", "--workers", 3, "--plugin", PLUGINS)
    keys = {
        "algorithms": ["de(1)", "deaf"],
        "generations": 10**9,
        "optimum_seconds": 600,
        "seeds": 1,
    }
    lab.cli("submit", lab.campaign(cases=[lab.hard_case()], plugins=True, **keys))
    lab.wait(lambda status: status.running == 2)
    highs = wait_for(lambda: [p for p in lab.processes() if "exact" in str(p.info["cmdline"])])
    (deaf,) = wait_for(lambda: lab.starts(1))
    if stop == "cancel":
        lab.cli("cancel", "c")
        wait_for(lambda: worker.log.read_text().count("made 0 of 1 runs") == 3)
    else:
        send = os.kill if stop == "SIGTERM" else os.killpg
        send(worker.pid, signal.SIGINT if stop == "Ctrl-C" else signal.SIGTERM)
        assert worker.wait(20) == (130 if stop == "Ctrl-C" else 0)
    wait_for(lambda: not psutil.pid_exists(deaf) and not highs[0].is_running())
    assert lab.json("query", "SELECT MAX(attempts) AS most, COUNT(value) AS done FROM runs") == [
        {"most": 0, "done": 0}
    ]


@pytest.mark.slow
def test_a_small_campaign_overtakes_a_large_one_and_the_queue_stays_short(lab, broker, db):
    lab.env |= {"TWOHEADS_BROKER": broker.url, "TWOHEADS_DB": db}
    lab.start("scheduler")
    lab.start("worker", "--workers", 1)
    lab.cli("submit", lab.campaign("large", algorithms=["de(1)"], seeds=20_000, generations=10_000))
    lab.wait(lambda status: status.done, "large")
    lab.cli("submit", lab.campaign(algorithms=["de(2)"]), "--wait")
    assert_undisturbed(lab)
    large = lab.status("large")
    assert large.pending > 10_000
    assert large.seconds_left > 0
    assert broker.client.llen(queue(lab, "de")) <= 129


def test_a_worker_imports_no_code_that_the_store_names(lab, broker):
    lab.env |= {"TWOHEADS_BROKER": broker.url}
    lab.open_gate()
    assert (
        "no scheduler is alive"
        in lab.cli("submit", lab.campaign(algorithms=["de(1)", "gated"], plugins=True)).stderr
    )
    lab.start("scheduler")
    lab.start("worker", "--workers", 1)
    lab.wait(lambda status: status.done == 3)
    assert "no worker has the plug-in gated" in lab.cli("status", "c").stdout
    assert lab.starts(1) == []
    unnamed = lab.campaign("unnamed", algorithms=["raises"])
    assert "unknown algorithm 'raises'" in lab.cli("submit", unnamed, code=2).stderr
    join(lab)
    assert_undisturbed(lab)
    lab.cli("submit", unnamed, "--wait")
    assert_undisturbed(lab, "unnamed")
