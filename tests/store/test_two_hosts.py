"""A store in an SQLite file belongs to one host at a time, and damage to it ends the work."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

import twoheads
from tests.support.by_hand import submit
from tests.support.servers import wait_for
from twoheads_core.errors import DamagedStoreError
from twoheads_store import host_marks, sqlite_file
from twoheads_store.schema import open_store

HOLD = """
import sys
from pathlib import Path
from twoheads_store import sqlite_file
connection = sqlite_file.connect(Path(sys.argv[1]), read_only=False)
print(flush=True)
sys.stdin.read()
"""
WAITS = ("BEAT", "BRIEF", "SILENT", "OLD_SILENT", "LOOK")


@pytest.fixture
def file(tmp_path, monkeypatch):
    with open_store(str(tmp_path / "s.db"), create=True) as store:
        submit(store, seeds=2_000)
    for name in map("_{}_SECONDS".format, WAITS):
        monkeypatch.setattr(host_marks, name, getattr(host_marks, name) / 20)
    return tmp_path / "s.db"


@contextmanager
def held(file, host):
    with subprocess.Popen(
        [sys.executable, "-c", HOLD, file],
        env=os.environ | {"TWOHEADS_HOST": host},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as holder:
        try:
            assert holder.stdout.readline()
            yield holder
        finally:
            holder.kill()


def marks(file):
    return list(file.parent.glob("*-host-*"))


def test_a_second_host_is_refused_by_name_before_it_opens_the_file(file, tmp_path, monkeypatch):
    (tmp_path / "link.db").symlink_to(file)
    with held(file, "node7") as holder:
        monkeypatch.setattr(sqlite_file, "_open", lambda *_, **__: pytest.fail("it was opened"))
        for command in [
            lambda: twoheads.status("c", db=file),
            lambda: twoheads.query("SELECT 1", db=tmp_path / "link.db"),
            lambda: twoheads.import_(file, db=tmp_path / "other.db"),
            lambda: open_store(str(file), read_only=True),
        ]:
            with pytest.raises(twoheads.InputError, match=f"{holder.pid} on the host node7"):
                command()
        assert len(marks(file)) == 1


def test_containers_with_one_name_share_a_store_and_leave_no_mark(file, monkeypatch):
    monkeypatch.setenv("TWOHEADS_HOST", "node7")
    with held(file, "node7"):
        assert twoheads.status("c", db=file).total == 2_000
    twoheads.status("c", db=file)
    assert marks(file) == []


def test_two_machines_with_one_name_are_told_apart(file, monkeypatch):
    monkeypatch.setenv("TWOHEADS_HOST", "login")
    monkeypatch.setattr(host_marks, "_this_boot", lambda: "b007")
    with held(file, "login"), pytest.raises(twoheads.InputError, match="also named login"):
        twoheads.status("c", db=file)


def test_a_suspended_host_keeps_its_store_and_a_dead_one_does_not(file):
    with held(file, "node7") as holder:
        holder.send_signal(signal.SIGSTOP)
        with pytest.raises(twoheads.InputError, match="node7"):
            twoheads.status("c", db=file)
    (mark,) = marks(file)
    os.utime(mark, (2**31, 2**31))  # by its host's clock
    assert twoheads.status("c", db=file).total == 2_000
    assert marks(file) == []


def test_a_mark_that_changes_is_alive_whatever_its_clock_and_with_no_lock(file, monkeypatch):
    monkeypatch.setattr(host_marks, "_is_locked", lambda mark: False)
    monkeypatch.setattr(host_marks, "_looks_old", lambda mark: True)
    monkeypatch.setattr(host_marks, "_OLD_SILENT_SECONDS", 30)
    with held(file, "node7"), pytest.raises(twoheads.InputError, match="node7"):
        twoheads.status("c", db=file)


def test_of_hosts_that_come_at_once_one_at_a_time_gets_in(file, monkeypatch):
    monkeypatch.setattr(host_marks, "this_host", lambda: threading.current_thread().name[:5])
    monkeypatch.setattr(host_marks, "_BEAT_SECONDS", 60)
    monkeypatch.setattr(host_marks, "_BRIEF_SECONDS", 60)
    inside, most = [], []

    def come():
        for _ in range(20):
            mark = host_marks.Mark(file)
            inside.append(mark)
            os.sched_yield()
            most.append(len(inside))
            inside.remove(mark)
            mark.remove()

    threads = [threading.Thread(target=come, name=f"node{number}") for number in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert most == [1] * 80


def test_a_host_that_was_taken_for_dead_touches_the_store_no_more(file):
    with open_store(str(file)) as store:
        submit(store, "more", seeds=3_000)
        with store.writing() as connection:
            connection.exec_driver_sql("DELETE FROM runs")
        for mark in marks(file):
            mark.unlink()

        def refuses():
            try:
                with store.reading():
                    return False
            except twoheads.TwoheadsError as error:
                return error

        error = wait_for(refuses, 10)
        before = file.read_bytes()
    assert not isinstance(error, twoheads.ServiceError)
    assert file.read_bytes() == before
    assert file.with_name("s.db-wal").exists()


def test_hosts_share_a_store_that_they_cannot_write_to_unless_another_can(file, monkeypatch):
    monkeypatch.setattr(sqlite_file, "is_read_only", lambda file: True)
    with open_store(str(file)):
        assert marks(file) == []
    with held(file, "node7"), pytest.raises(twoheads.InputError, match="node7"):
        twoheads.status("c", db=file)


@pytest.mark.parametrize("start", [0, 8_192], ids=["header", "pages"])
def test_damage_is_no_error_to_retry(file, start):
    with file.open("r+b") as raw:
        raw.seek(start)
        raw.write(b"\xff" * (file.stat().st_size - start))
    for command in (twoheads.status, lambda _, db: twoheads.query("SELECT * FROM runs", db=db)):
        with pytest.raises(DamagedStoreError, match="is damaged") as raised:
            command("c", db=file)
        assert not isinstance(raised.value, twoheads.ServiceError)
    assert marks(file) == []
