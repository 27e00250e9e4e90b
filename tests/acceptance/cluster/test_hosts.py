"""Several hosts, and several stores, on one broker."""

import shutil

import pytest

from tests.support.servers import wait_for
from tests.support.undisturbed import assert_undisturbed

pytestmark = pytest.mark.slow


def test_a_bad_host_fails_no_run_and_is_named(lab, cluster):
    cluster.submit("de(1)", seeds=1)
    cluster.schedule()
    cluster.join(TWOHEADS_HOST="bad")
    good = cluster.join(TWOHEADS_HOST="good")
    lab.wait(lambda status: len(status.workers) == 2)
    cluster.submit("picky", seeds=60, task_seconds=0)
    assert {row["attempts"] for row in assert_undisturbed(lab)} == {1, 2}
    text = lab.cli("status", "c").stdout
    assert "host bad has stopped taking runs of picky" in text
    assert "ImportError: libpicky.so" in text

    cluster.submit("picky", name="later", seeds=list(range(61, 81)), task_seconds=0)
    assert {row["attempts"] for row in assert_undisturbed(lab, "later")} == {1}

    good.terminate()
    good.wait()
    cluster.submit("picky", name="alone", seeds=[99])
    assert lab.wait(lambda status: status.finished, "alone").failures[0].hosts == ("bad",)
    assert "on host bad" in lab.cli("status", "alone").stdout


def test_a_plain_copy_of_a_live_store_is_whole_and_takes_none_of_its_messages(lab, cluster, broker):
    broker.client.hset("unacked", "theirs", '[{}, "", "celery"]')
    broker.client.zadd("unacked_index", {"theirs": 1})
    cluster.submit("de(1)", name="first")
    cluster.schedule()
    cluster.join()
    lab.cli("submit", "first.toml", "--wait")
    copy = shutil.copy(lab.db, lab.folder / "copy.db")
    assert "first: done, 3 of 3" in lab.cli("status", "--db", copy).stdout

    stranger = cluster.join("--db", copy)
    wait_for(lambda: f"no scheduler of {copy}, only of {lab.db}" in stranger.log.read_text())
    cluster.submit("de(2)", seeds=20, task_seconds=0)
    assert_undisturbed(lab)
    assert "received" not in stranger.log.read_text()
    others = {key for key in broker.client.scan_iter() if not key.startswith(b"twoheads.")}
    assert others == {b"unacked", b"unacked_index"}
    assert broker.client.hexists("unacked", "theirs")
