"""A small cluster, and what can be done to it. Each public method of `Faults` is one fault."""

import os
import signal
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import psutil

import twoheads
from tests.support import late_import
from tests.support.lab import UNRULY, Lab
from tests.support.servers import Postgres, Redis, wait_for

HOSTS = ("steady", "one", "bad")
"""`picky` always fails on the last. The first is never taken away for good, because a run that
fails when no other host is left is rightly failed."""

_DOOMED_SCHEDULER = (sys.executable, Path(__file__).with_name("doomed_scheduler.py"))


class Cluster:
    def __init__(self, lab: Lab, postgres: Postgres | None, broker: Redis) -> None:
        self.lab = lab
        self.postgres = postgres
        self.broker = broker
        self.plugins = [str(UNRULY), late_import.write_plugin(lab)]
        self.services: dict[str, subprocess.Popen[bytes]] = {}

    def heal(self, names: Iterable[str] = ("scheduler", *HOSTS)) -> None:
        """Start what has ended, as a restart policy would."""
        for name in names:
            if name in self.services and self.services[name].poll() is None:
                continue
            if name == "scheduler":
                self.services[name] = self.lab.start("scheduler", program=_DOOMED_SCHEDULER)
            else:
                self.services[name] = self.start_worker(name, "--log-level", "warning")

    def start_worker(self, host: str, *options: object) -> subprocess.Popen[bytes]:
        plugins = [word for plugin in self.plugins for word in ("--plugin", plugin)]
        worker: subprocess.Popen[bytes] = self.lab.start(
            "worker", "--workers", 1, *plugins, *options, TWOHEADS_HOST=host
        )
        return worker

    def processes(self, name: str) -> list[psutil.Process]:
        """Parents first."""
        top = psutil.Process(self.services[name].pid)
        return [top, *top.children(recursive=True)]


def _send(number: int, processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)


class Faults:
    def __init__(self, cluster: Cluster, rng: Random) -> None:
        self._cluster = cluster
        self._rng = rng
        self.runaways: list[str] = []
        """Campaigns of one run, which must fail by `run_seconds`."""
        self.visitors: list[subprocess.Popen[bytes]] = []
        """Workers that must leave by themselves, with 0, once they are idle."""

    def _worker(self) -> list[psutil.Process]:
        return self._cluster.processes(self._rng.choice(HOSTS[1:]))

    def _pool(self) -> list[psutil.Process]:
        return self._cluster.processes(self._rng.choice(HOSTS))[0].children()

    def kill_a_run(self) -> None:
        for process in self._pool():
            _send(signal.SIGKILL, process.children())

    def kill_a_pool_process(self) -> None:
        _send(signal.SIGKILL, self._pool())

    def kill_a_worker(self) -> None:
        os.killpg(self._worker()[0].pid, signal.SIGKILL)

    def stop_a_worker(self) -> None:
        self._worker()[0].terminate()

    def stop_a_process_group(self) -> None:
        os.killpg(self._worker()[0].pid, signal.SIGTERM)

    def stop_every_process_of_a_job(self) -> None:
        job = self._worker()
        self._rng.shuffle(job)
        _send(signal.SIGTERM, job)

    def warn_every_process_of_a_job(self) -> None:
        """As a batch scheduler may, some time before its limit."""
        _send(self._rng.choice([signal.SIGUSR1, signal.SIGUSR2]), self._worker())

    def stop_a_worker_while_redis_hangs(self) -> None:
        self._cluster.broker.process.send_signal(signal.SIGSTOP)
        try:
            self.stop_a_worker()
            time.sleep(self._rng.uniform(0.5, 3))
        finally:
            self._cluster.broker.process.send_signal(signal.SIGCONT)

    def freeze_a_worker(self) -> None:
        job = self._worker()
        _send(signal.SIGSTOP, job)
        time.sleep(self._rng.uniform(1, 9))
        _send(signal.SIGCONT, job)

    def sleep_the_machine(self) -> None:
        """On waking, every lease is an hour old."""
        cluster = self._cluster
        everything = [each for name in cluster.services for each in cluster.processes(name)]
        _send(signal.SIGSTOP, everything)
        age = "UPDATE tasks SET lease_until = lease_until - 3600"
        try:
            if cluster.postgres:
                unlocked = "WHERE id IN (SELECT id FROM tasks FOR UPDATE SKIP LOCKED)"
                cluster.postgres.execute(f"{age} {unlocked}", cluster.lab.db.rpartition("/")[2])
            else:
                connection = sqlite3.connect(cluster.lab.db, timeout=0.1)
                with closing(connection), suppress(sqlite3.OperationalError), connection:
                    connection.execute(age)  # unless the scheduler fell asleep while it wrote
        finally:
            _send(signal.SIGCONT, everything)

    def kill_the_scheduler(self) -> None:
        self._cluster.services["scheduler"].kill()

    def kill_the_scheduler_between_a_commit_and_its_answer(self) -> None:
        scheduler = self._cluster.services["scheduler"]
        (self._cluster.lab.folder / "doom").touch()

        def has_died() -> bool:
            self._cluster.heal(HOSTS)
            return scheduler.poll() is not None

        wait_for(has_died, 180)

    def restart_redis(self) -> None:
        self._cluster.broker.stop()
        self._cluster.broker.start()

    def empty_redis(self) -> None:
        self._cluster.broker.client.flushall()

    def fail_redis_over(self) -> None:
        """It turns read-only, and comes back with the data of a replica that was just behind."""
        broker = self._cluster.broker
        with Redis(broker.binary, broker.password) as replica:
            for server in (broker, replica):
                server.client.config_set("repl-diskless-sync-delay", 0)
            replica.follow(broker)
            wait_for(lambda: replica.client.info("replication")["master_link_status"] == "up")
            replica.follow(None)
            time.sleep(self._rng.uniform(0, 0.5))
            broker.follow(replica)
            time.sleep(self._rng.uniform(0.5, 3))
            broker.follow(None)

    def hold_up_the_database(self) -> None:
        """PostgreSQL crashes and recovers. SQLite has no server, so another writer locks it."""
        if postgres := self._cluster.postgres:
            postgres.stop()
            postgres.start()
            return
        with closing(sqlite3.connect(self._cluster.lab.db, timeout=60)) as connection:
            connection.execute("BEGIN IMMEDIATE")
            time.sleep(self._rng.uniform(1, 6))

    def double_every_message(self) -> None:
        client = self._cluster.broker.client
        for queue in client.scan_iter("twoheads.tasks.*", _type="list"):
            for message in client.lrange(queue, 0, -1):
                client.lpush(queue, message)

    def cancel_and_resume(self) -> None:
        """By submitting again, since `retry` would also hide any run that had failed."""
        lab = self._cluster.lab
        twoheads.cancel("c", db=lab.db)
        twoheads.submit(lab.folder / "c.toml", db=lab.db)

    def edit_a_helper(self) -> None:
        """New processes then import it. A worker that starts meanwhile has another revision."""
        late_import.write_helper(self._cluster.lab, density=0.9)
        try:
            self.kill_a_run()
            time.sleep(self._rng.uniform(1, 3))
        finally:
            late_import.write_helper(self._cluster.lab)

    def add_a_passing_worker(self) -> None:
        if all(visitor.poll() is not None for visitor in self.visitors):
            self.visitors.append(self._cluster.start_worker("visitor", "--exit-when-idle", 1))

    def serve_a_copy_on_the_same_redis(self) -> None:
        """Its worker must get none of our tasks. The copy then comes back as an import."""
        lab = self._cluster.lab
        with TemporaryDirectory(dir=lab.folder) as folder:
            copy = twoheads.export("c", Path(folder, "copy.db"), db=lab.db)
            # An export gets an id of its own. A backup would keep ours.
            (ours,) = twoheads.query("SELECT id FROM store", db=lab.db)
            with closing(sqlite3.connect(copy)) as connection, connection:
                connection.execute("UPDATE store SET id = :id", ours)
            stranger = self._cluster.start_worker("stranger", "--db", copy, "--exit-when-idle", 2)
            assert stranger.wait(120) == 0
            assert "received" not in stranger.log.read_text()  # type: ignore[attr-defined]
            assert twoheads.import_(copy, db=lab.db)["added"] == 0

    def submit_a_runaway(self) -> None:
        """An endless loop, C code that keeps the GIL, or a wait for a child that never ends."""
        name = f"runaway-{len(self.runaways)}"
        campaign = {
            "name": name,
            "plugins": [str(UNRULY)],
            "cases": ["builtin:4x10"],
            "algorithms": [self._rng.choice(["loops", "hogs", "delegates"])],
            "generations": len(self.runaways),  # so that each is a new run
            "seeds": [2],
            "run_seconds": 0.5,
        }
        twoheads.submit(campaign, db=self._cluster.lab.db)
        self.runaways.append(name)


NAMES = [name for name in vars(Faults) if not name.startswith("_")]
