"""Workers that have only the broker's URL, and what can go wrong between them and a scheduler."""

import os
import shutil
import signal
import time

import psutil
import pytest

import twoheads
from tests.support.fixtures import tool
from tests.support.lab import UNRULY
from tests.support.places import ROOT
from tests.support.servers import Redis, wait_for
from tests.support.undisturbed import assert_undisturbed
from twoheads_scheduler import presence
from twoheads_scheduler.broker import Broker

pytestmark = pytest.mark.slow


def crashes(lab):
    return twoheads.query("SELECT SUM(crashes) AS total FROM runs", db=lab.db)[0]["total"]


def test_a_worker_has_no_database_and_holds_its_results_with_no_scheduler(lab, cluster, broker, db):
    worker = cluster.join(TWOHEADS_LEASE="2")
    lab.env["TWOHEADS_DB"] = db
    cluster.submit("loops", seeds=[2])
    scheduler = cluster.schedule()
    wait_for(lambda: lab.starts(2))
    for process in [psutil.Process(worker.pid), *psutil.Process(worker.pid).children()]:
        ports = {each.raddr.port for each in process.net_connections() if each.raddr}
        assert ports == {broker.port}
        assert "store.db" not in str(process.open_files())
    scheduler.kill()
    scheduler.wait()
    lab.open_gate()
    wait_for(lambda: "results are held" in worker.log.read_text())
    broker.client.flushall()
    cluster.schedule()
    assert [row["attempts"] for row in assert_undisturbed(lab)] == [1]
    assert len(lab.starts(2)) == 1


def test_a_kill_9_loses_no_finished_run_and_charges_only_the_one_in_hand(lab, cluster):
    cluster.submit("loops", seeds=[1])
    cluster.schedule()
    worker = cluster.join(TWOHEADS_LEASE="3")
    assert_undisturbed(lab)
    cluster.submit("loops", seeds=list(range(12)), task_seconds=600)
    wait_for(lambda: lab.starts(2))
    status = lab.wait(lambda status: status.done == 2)
    assert status.running == 10  # seed 0 is recorded, though its task goes on
    os.killpg(worker.pid, signal.SIGKILL)
    lab.open_gate()
    cluster.join()
    assert [row["attempts"] for row in assert_undisturbed(lab)] == [1, 1, 2] + [1] * 9
    assert (crashes(lab), len(lab.starts(0))) == (1, 1)


def test_a_run_that_is_suspended_in_every_time_slice_starts_again_only_once(lab, cluster):
    cluster.submit("loops", seeds=[2])
    cluster.schedule()
    worker = cluster.join(TWOHEADS_LEASE="3")
    wait_for(lambda: lab.starts(2))
    os.killpg(worker.pid, signal.SIGSTOP)
    lab.wait(lambda status: not status.running)
    os.killpg(worker.pid, signal.SIGCONT)
    wait_for(lambda: len(lab.starts(2)) == 2)
    os.killpg(worker.pid, signal.SIGSTOP)
    time.sleep(8)  # beyond the first lease and its grace
    os.killpg(worker.pid, signal.SIGCONT)
    lab.open_gate()
    assert [row["attempts"] for row in assert_undisturbed(lab)] == [2]
    assert crashes(lab) == 0


def test_a_failover_costs_no_attempt_however_long_it_takes(lab, cluster, broker):
    cluster.submit("loops", seeds=4, task_seconds=0)
    services = [cluster.schedule(), cluster.join(TWOHEADS_LEASE="2"), cluster.join()]
    lab.wait(lambda status: status.done == 3 and len(status.workers) == 2)
    with Redis(broker.binary, broker.password) as other:
        broker.follow(other)
        wait_for(lambda: "read only replica" in services[0].log.read_text())
        time.sleep(6)  # beyond the lease and its grace
        broker.follow(None)
    lab.open_gate()
    cluster.submit("loops", seeds=20, task_seconds=0)
    assert {row["attempts"] for row in assert_undisturbed(lab)} == {1}
    assert [service.poll() for service in services] == [None] * 3


def test_the_acl_of_the_docs_is_enough_for_every_service(lab, each_broker):
    manual = (ROOT / "docs/cluster.md").read_text()
    (rule,) = (line for line in manual.splitlines() if line.startswith("ACL SETUSER"))
    each_broker.client.execute_command(*rule.split())
    lab.env["TWOHEADS_BROKER"] = f"redis://twoheads:PASSWORD@127.0.0.1:{each_broker.port}/0"
    lab.cli("run", lab.campaign(seeds=20, generations=5_000), "--flower")
    assert lab.status().state == "done"
    assert each_broker.client.acl_log() == []
    assert presence.present(Broker(each_broker.url), "worker") == []  # or the next `run` would wait


def test_redis_cluster_is_refused_by_name(lab):
    server = Redis(tool("redis-server"))
    server.settings.append("cluster-enabled yes")
    with server:
        for words in (["worker"], ["scheduler"], ["run", lab.campaign()]):
            refusal = lab.cli(*words, TWOHEADS_BROKER=server.url, code=1).stderr
            assert "is a Redis Cluster" in refusal


def test_with_two_stores_on_one_broker_a_worker_must_be_told_which(lab, cluster, broker, postgres):
    lab.start("scheduler", "--db", "other.db")
    lab.env["TWOHEADS_DB"] = db = postgres.new_database()
    cluster.submit("de(1)")
    cluster.schedule()
    wait_for(lambda: len(presence.present(Broker(broker.url), "scheduler")) == 2)
    refusal = lab.cli("worker", TWOHEADS_DB="", code=2).stderr
    name = "postgresql://" + db.rpartition("@")[2]
    assert f"several stores: {lab.folder / 'other.db'}, {name}. Say which" in refusal
    cluster.join("--db", name, TWOHEADS_DB="")
    cluster.join("--db", db.replace("127.0.0.1", "localhost"))
    lab.wait(lambda status: len(status.workers) == 2)
    assert_undisturbed(lab)


def test_a_worker_ends_when_its_scheduler_is_upgraded_or_gone(lab, cluster, broker):
    cluster.submit("de(1)")
    scheduler = cluster.schedule()
    outdated = cluster.join("--name", "old@node")
    orphan = cluster.join("--exit-when-orphaned", 5)
    lab.wait(lambda status: status.finished and len(status.workers) == 2)
    (newer,) = presence.present(Broker(broker.url), "scheduler")
    scheduler.terminate()
    assert orphan.wait(60) == 0
    assert outdated.poll() is None

    def has_ended(worker):
        presence.show(Broker(broker.url), newer._replace(version="9.0"))
        return worker.poll() is not None

    for worker in (outdated, cluster.join("--name", "old@node")):
        wait_for(lambda worker=worker: has_ended(worker))
        assert worker.returncode == 1
        assert "error: the worker old@node is twoheads" in worker.log.read_text()


def test_a_campaign_may_name_the_plug_in_of_a_worker_that_awaits_its_scheduler(lab, cluster):
    cluster.join()
    wait_for(lambda: presence.present(Broker(lab.env["TWOHEADS_BROKER"]), "worker"))
    lab.cli("submit", lab.campaign(algorithms=["picky"]))
    cluster.schedule()
    assert_undisturbed(lab)


def test_a_worker_ends_when_its_store_is_restored_from_a_backup(lab, cluster):
    cluster.submit("de(1)")
    scheduler = cluster.schedule()
    worker = cluster.join()
    assert_undisturbed(lab)
    scheduler.terminate()
    scheduler.wait()
    shutil.copy(lab.db, lab.folder / "backup.db")
    (lab.folder / "backup.db").replace(lab.db)
    cluster.schedule()
    assert worker.wait(60) == 1
    assert "has been replaced or moved" in worker.log.read_text()


def test_after_a_kill_9_of_run_the_next_takes_its_runs_at_once_and_at_no_cost(lab):
    file = lab.campaign(algorithms=["loops"], plugins=[str(UNRULY)])
    killed = lab.start("run", file, TWOHEADS_LEASE="600")
    wait_for(lambda: lab.starts(2))
    killed.kill()
    killed.wait()
    wait_for(lambda: not lab.processes())
    lab.open_gate()
    lab.cli("run", file)
    assert {row["attempts"] for row in assert_undisturbed(lab)} == {1}
    assert crashes(lab) == 0
