"""Many worker processes on one scheduler: 200 real ones, and thousands of simulated ones.

python -m benchmarks.crowd [real | PROCESSES]...
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psutil

import twoheads
from benchmarks.measure import command, machine, scratch, show
from benchmarks.simulated_workers import SimulatedWorkers
from tests.support.lab import Lab
from tests.support.servers import Postgres, Redis
from twoheads.stack.valkey import server_binary

WORKERS = 10
PROCESSES_EACH = 20
REAL_SECONDS = 2
SIMULATED_SECONDS = 10
WINDOW_SECONDS = 30
NAPPER = f"""import time


def naps(problem, rng):
    time.sleep({REAL_SECONDS})
    problem.evaluate(rng.random((1, problem.size)) < 0.1)
"""


@contextmanager
def cluster(postgres: Postgres | None, **keys: object) -> Iterator[tuple[Lab, psutil.Process]]:
    """A campaign that outlasts the measurement, and its scheduler."""
    with scratch() as lab, Redis(server_binary()) as broker:
        lab.env["TWOHEADS_BROKER"] = broker.url
        lab.env["TWOHEADS_DB"] = postgres.new_database() if postgres else str(lab.db)
        lab.write("napper.py", NAPPER)
        lab.cli("submit", lab.campaign(cases=["builtin:4x10"], **keys))
        yield lab, psutil.Process(lab.start("scheduler").pid)


def measure(
    lab: Lab, scheduler: psutil.Process, work: Callable[[float], None], ideal: float
) -> list[str]:
    """The runs recorded within a window, against the ideal rate; and the scheduler's CPU time."""
    cpu_before = sum(scheduler.cpu_times()[:2])
    began = time.time()
    work(WINDOW_SECONDS)
    seconds = time.time() - began
    cpu = sum(scheduler.cpu_times()[:2]) - cpu_before
    within = f"finished_at > {began} AND finished_at <= {began + seconds}"
    (done,) = twoheads.query(f"SELECT COUNT(value) AS n FROM runs WHERE {within}", db=lab.db)
    (lost,) = twoheads.query("SELECT SUM(crashes) AS n FROM runs", db=lab.db)
    assert lost["n"] == 0, f"{lost['n']} runs were taken from workers that were alive"
    return [f"{done['n'] / seconds / ideal:.1%}", f"{cpu / seconds:.0%}"]


def real(postgres: Postgres | None) -> list[object]:
    processes = WORKERS * PROCESSES_EACH
    with cluster(postgres, algorithms=["naps"], plugins=["napper.py"], seeds=50_000) as made:
        lab, scheduler = made
        options = ["--workers", PROCESSES_EACH, "--plugin", "napper.py", "--log-level", "warning"]
        workers = [lab.start("worker", *options, TWOHEADS_DB="") for _ in range(WORKERS)]
        lab.wait(lambda status: sum(status.workers.values()) == processes, seconds=300)
        started = lab.status().done
        lab.wait(lambda status: status.done > started + 5 * processes, seconds=300)
        figures = measure(lab, scheduler, time.sleep, processes / REAL_SECONDS)
        status = command(lab, "status", "c").seconds
        open_now = "SELECT COUNT(*) FROM pg_stat_activity WHERE datname LIKE 'test%'"
        connections = postgres.execute(open_now)[0][0] if postgres else ""
        tops = [psutil.Process(worker.pid) for worker in workers]
        family = [each for top in tops for each in (top, *top.children(recursive=True))]
        megabytes = sum(each.memory_full_info().pss for each in family) / 1e6
    return [*figures, connections, round(status, 1), round(megabytes / processes, 1)]


def simulated(postgres: Postgres | None, processes: int) -> list[object]:
    with cluster(postgres, algorithms=["de(1)"], seeds=20 * processes) as (lab, scheduler):
        workers = SimulatedWorkers(lab.env["TWOHEADS_BROKER"], processes, SIMULATED_SECONDS)
        workers.work(3 * SIMULATED_SECONDS)
        cpu_before = time.process_time()
        figures = measure(lab, scheduler, workers.work, processes / SIMULATED_SECONDS)
        simulating = (time.process_time() - cpu_before) / WINDOW_SECONDS
        return [f"{processes:,}", *figures, f"{simulating:.0%}"]


def main(parts: list[str]) -> None:
    with Postgres() as postgres:
        stores = {"SQLite": None, "PostgreSQL": postgres}
        if "real" in parts:
            show(
                f"{WORKERS * PROCESSES_EACH} real processes, with runs of {REAL_SECONDS} s",
                ["store", "of the ideal", "scheduler CPU", "connections", "status s", "MB each"],
                ([name, *real(server)] for name, server in stores.items()),
            )
        if sizes := [int(part) for part in parts if part != "real"]:
            show(
                f"Simulated processes, with runs of {SIMULATED_SECONDS} s",
                ["store", "processes", "of the ideal", "scheduler CPU", "simulation CPU"],
                ([name, *simulated(at, size)] for size in sizes for name, at in stores.items()),
            )


if __name__ == "__main__":
    print(machine(), end="\n\n")
    main(sys.argv[1:] or ["real", "2000"])
