"""Random faults, from a seed, while a campaign runs. Then every run is checked.

python -m benchmarks.chaos [SEED [FAULTS [postgres|sqlite]]]
"""

import logging
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from random import Random

import psutil

import twoheads
from benchmarks.faults import HOSTS, NAMES, Cluster, Faults
from benchmarks.measure import machine, scratch, show
from tests.support.servers import Postgres, Redis, wait_for
from tests.support.undisturbed import assert_undisturbed
from twoheads.stack.valkey import server_binary

GENERATIONS = 500
GRID = {
    "cases": ["builtin:8x14", "builtin:20x20"],
    "algorithms": ["de(1)", "sansde(1,3)", "picky", "naps", "late"],
    "generations": GENERATIONS,
}
MORE_SEEDS = 60


def shuffled_rounds(rng: Random) -> Iterator[str]:
    """Every fault once in each round, so that a short trial leaves none out."""
    while True:
        yield from rng.sample(NAMES, len(NAMES))


def keep_busy(cluster: Cluster, seeds: int) -> int:
    """Add seeds when the campaign runs low, so that every fault meets runs under way."""
    lab = cluster.lab
    if seeds:
        status = lab.status()
        if status.total - status.done > 2 * MORE_SEEDS:
            return seeds
    file = lab.campaign(seeds=seeds + MORE_SEEDS, plugins=cluster.plugins, **GRID)
    twoheads.submit(lab.folder / file, db=lab.db)
    return seeds + MORE_SEEDS


def check(cluster: Cluster, faults: Faults) -> Counter[int]:
    """The number of runs by their attempts."""
    lab = cluster.lab

    def settled() -> bool:
        cluster.heal()
        return all(lab.status(name).finished for name in ("c", *faults.runaways))

    wait_for(settled, 300)
    assert lab.status().failures == (), lab.status().failures
    for name in faults.runaways:
        (failure,) = lab.status(name).failures
        assert "run_seconds" in failure.cause, failure
    for visitor in faults.visitors:
        assert visitor.wait(120) == 0
    # A runaway's children wait for a file of this name.
    wait_for(lambda: not any("gate" in str(each.info["cmdline"]) for each in lab.processes()))
    assert lab.tracebacks() == [], lab.tracebacks()
    return Counter(row["attempts"] for row in assert_undisturbed(lab, generations=GENERATIONS))


def main(seed: int = 1, total: int = 500, database: str = "postgres") -> None:
    rng = Random(seed)
    names = shuffled_rounds(rng)
    counts = Counter[str]()
    server = {"postgres": Postgres, "sqlite": nullcontext}[database]()
    with scratch() as lab, server as postgres, Redis(server_binary()) as broker:
        lab.env = {
            "TWOHEADS_DB": postgres.new_database() if postgres else str(lab.db),
            "TWOHEADS_BROKER": broker.url,
            "TWOHEADS_LEASE": "4",
        }
        cluster = Cluster(lab, postgres, broker)
        seeds = keep_busy(cluster, 0)
        faults = Faults(cluster, rng)
        cluster.heal(["scheduler", HOSTS[0]])
        lab.wait(lambda status: status.workers)
        while counts.total() < total:
            cluster.heal()
            seeds = keep_busy(cluster, seeds)
            time.sleep(rng.uniform(0.5, 2))
            name = next(names)
            with suppress(psutil.NoSuchProcess, ProcessLookupError):  # its target had just ended
                getattr(faults, name)()
                counts[name] += 1
        attempts = check(cluster, faults)
    show(f"Seed {seed}: {total} faults on {database}", ["fault", "times"], sorted(counts.items()))
    title = f"Each of {attempts.total():,} runs is done, with its undisturbed result"
    show(title, ["attempts", "runs"], sorted(attempts.items()))


if __name__ == "__main__":
    logging.getLogger("twoheads").setLevel(logging.ERROR)
    print(machine(), end="\n\n")
    main(*map(int, sys.argv[1:3]), *sys.argv[3:])
