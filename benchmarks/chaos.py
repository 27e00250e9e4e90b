"""Random faults, from a seed, for as long as a campaign lasts. Then every run is checked.

python -m benchmarks.chaos [SEED [SEEDS_IN_THE_CAMPAIGN]]
"""

import os
import signal
import sys
import time
from collections import Counter
from contextlib import suppress
from random import Random

import psutil

from benchmarks.measure import machine, scratch, show
from tests.support.lab import Lab
from tests.support.servers import Postgres, Redis
from tests.support.undisturbed import assert_undisturbed
from twoheads.stack.valkey import server_binary

GENERATIONS = 10_000


class Cluster:
    def __init__(self, lab: Lab, postgres: Postgres, broker: Redis, rng: Random) -> None:
        self._lab, self._postgres, self._broker, self._rng = lab, postgres, broker, rng
        self._commands = [("scheduler",), *[("worker", "--workers", 1)] * 2]
        self._processes = [lab.start(*words) for words in self._commands]

    def heal(self) -> None:
        """As a restart policy would."""
        for n, process in enumerate(self._processes):
            if process.poll() is not None:
                self._processes[n] = self._lab.start(*self._commands[n])

    def _worker(self) -> int:
        return self._rng.choice(self._processes[1:]).pid

    def kill_a_pool_process(self) -> None:
        for child in psutil.Process(self._worker()).children():
            child.kill()

    def kill_a_worker(self) -> None:
        os.killpg(self._worker(), signal.SIGKILL)

    def stop_a_worker(self) -> None:
        os.kill(self._worker(), signal.SIGTERM)

    def freeze_a_worker(self) -> None:
        os.killpg(worker := self._worker(), signal.SIGSTOP)
        time.sleep(self._rng.uniform(1, 8))
        os.killpg(worker, signal.SIGCONT)

    def kill_the_scheduler(self) -> None:
        self._processes[0].kill()

    def restart_redis(self) -> None:
        self._broker.stop()
        self._broker.start()

    def crash_postgres(self) -> None:
        self._postgres.stop()
        self._postgres.start()

    def double_every_message(self) -> None:
        for queue in self._broker.client.scan_iter("twoheads.*", _type="list"):
            for message in self._broker.client.lrange(queue, 0, -1):
                self._broker.client.lpush(queue, message)

    def cancel_and_retry(self) -> None:
        self._lab.cli("cancel", "c")
        self._lab.cli("retry", "c")


FAULTS = [name for name in vars(Cluster) if name[0] != "_" and name != "heal"]


def main(seed: int = 1, seeds: int = 80) -> None:
    rng, faults = Random(seed), Counter[str]()
    with scratch() as lab, Postgres() as postgres, Redis(server_binary()) as broker:
        lab.env = {
            "TWOHEADS_DB": postgres.new_database(),
            "TWOHEADS_BROKER": broker.url,
            "TWOHEADS_LEASE": "4",
        }
        grid = {
            "cases": ["builtin:*"],
            "algorithms": ["de(*)", "sansde(*,*)"],
            "generations": GENERATIONS,
        }
        lab.cli("submit", lab.campaign(seeds=seeds, **grid))
        cluster = Cluster(lab, postgres, broker, rng)
        while not lab.status().finished:
            time.sleep(rng.uniform(1, 4))
            cluster.heal()
            with suppress(psutil.Error, ProcessLookupError):
                getattr(cluster, fault := rng.choice(FAULTS))()
                faults[fault] += 1
        attempts = Counter(
            row["attempts"] for row in assert_undisturbed(lab, generations=GENERATIONS)
        )
    show(f"Seed {seed}", ["fault", "times"], sorted(faults.items()))
    show(
        "Every run is done, with its undisturbed result",
        ["attempts", "runs"],
        sorted(attempts.items()),
    )


if __name__ == "__main__":
    print(machine(), end="\n\n")
    main(*map(int, sys.argv[1:]))
