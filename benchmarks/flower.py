"""How quickly the Campaigns page answers with a million runs, and what an open page costs.

The cost is the CPU time that Flower and its connection take with the page open, less that with it
closed, while workers keep every core busy. Runs a second vary by more than the effect.
An argument gives another number of runs, a multiple of 100.
"""

import sys
import time
import urllib.request
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import psutil
from sqlalchemy import text

from benchmarks.measure import machine, scratch, show
from tests.support.by_hand import submit
from tests.support.lab import Lab
from tests.support.servers import Postgres, Redis, free_port, wait_for
from twoheads.stack.valkey import server_binary
from twoheads_core.cpu import cores
from twoheads_store.schema import open_store

GRID = {"cases": ["builtin:*"], "algorithms": ["de(*)", "sansde(*,*)"]}
RUNS = 1_000_000
GENERATIONS = 2_000
"""Of each of so many runs. Fewer runs are longer, so that the campaign outlasts the measurement."""
POLL_SECONDS = 2
"""As in the page's script."""
CLOSED_SECONDS = 6
OPEN_SECONDS = 30

# The state of a campaign nine tenths through, with one run in a thousand failed.
FILL = """
UPDATE runs SET campaign_id = NULL, attempts = 1, finished_at = :now - 1000 + id * 1e-3,
  state = CASE WHEN id % 1000 = 0 THEN 'failed' ELSE 'done' END,
  error = CASE WHEN id % 1000 = 0 THEN 'ValueError' END,
  value = CASE WHEN id % 1000 > 0 THEN id % 7 END,
  feasible = TRUE, best_generation = 1, evaluations = 330, invalid_evaluations = 0, seconds = 0.001
WHERE seed > 0 AND case_id < (SELECT MAX(id) FROM cases)
"""


def fill(lab: Lab, runs: int) -> None:
    with open_store(str(lab.db), create=True) as store:
        generations = max(GENERATIONS, GENERATIONS * RUNS // runs)
        submit(store, seeds=runs // 100, generations=generations, **GRID)
        with store.writing(checkpoint=True) as connection:
            connection.execute(text(FILL), {"now": time.time()})


def fetch(url: str) -> tuple[float, str]:
    began = time.perf_counter()
    with urllib.request.urlopen(url) as response:
        page = response.read().decode()
    return time.perf_counter() - began, page


def answers(url: str) -> bool:
    try:
        return bool(fetch(url))
    except OSError:
        return False


def cpu_seconds(flower: psutil.Process, postgres: Postgres | None) -> float:
    """Of Flower, and of the process that PostgreSQL keeps for its connection."""
    processes = [flower]
    if postgres:
        clients = [f"127.0.0.1({each.laddr.port})" for each in flower.net_connections()]
        for server in psutil.Process(postgres.process.pid).children():
            with suppress(psutil.NoSuchProcess):
                if any(client in " ".join(server.cmdline()) for client in clients):
                    processes.append(server)
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def load(cpu: Callable[[], float], seconds: float, poll: Callable[[], None]) -> float:
    """The cores that Flower keeps busy."""
    began = time.perf_counter()
    before = cpu()
    while time.perf_counter() < began + seconds:
        time.sleep(POLL_SECONDS)
        poll()
    return (cpu() - before) / (time.perf_counter() - began)


def measure(runs: int, postgres: Postgres | None) -> list[object]:
    with scratch() as lab, Redis(server_binary()) as broker:
        db = postgres.new_database() if postgres else str(lab.db)
        lab.env = {"TWOHEADS_BROKER": broker.url, "TWOHEADS_DB": db}
        lab.cli("submit", lab.campaign("small", seeds=1))
        port = free_port()
        url = f"http://127.0.0.1:{port}"
        flower = psutil.Process(lab.start("flower", "--port", port).pid)
        wait_for(lambda: answers(f"{url}/campaigns"))
        lab.cli("delete", "small", "--yes")
        fill(lab, runs)  # only now, so that Flower has read nothing of it in advance
        first, page = fetch(f"{url}/campaigns")
        assert f"of {runs:,} runs done" in page

        lab.start("scheduler")
        lab.start("worker", "--log-level", "warning")
        lab.wait(lambda status: status.running)
        cpu = partial(cpu_seconds, flower, postgres)
        closed = load(cpu, CLOSED_SECONDS, lambda: None)
        updates = []
        opened = load(cpu, OPEN_SECONDS, lambda: updates.append(fetch(f"{url}/campaigns/content")))
        assert "tag running" in updates[-1][1], "the campaign was to outlast the measurement"
    return [
        "PostgreSQL" if postgres else "SQLite",
        f"{runs:,}",
        round(first, 2),
        round(max(seconds for seconds, _ in updates), 2),
        f"{(opened - closed) / cores():.2%}",
    ]


if __name__ == "__main__":
    print(machine(), end="\n\n")
    size = int(sys.argv[1]) if sys.argv[1:] else RUNS
    with Postgres() as server:
        rows = [measure(size, None), measure(size, server)]
    names = ["store", "runs", "first answer s", "slowest update s", "CPU taken from the campaign"]
    show("An open Campaigns page", names, rows)
