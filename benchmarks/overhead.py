"""What the platform costs: beside a bare pool, for a report, for --help, and to stop or recover."""

import os
import signal
import statistics
import subprocess
import sys
import time

import twoheads
from benchmarks.measure import command, machine, scratch, show
from tests.support.places import ROOT
from tests.support.servers import Redis, wait_for
from twoheads.stack.valkey import server_binary

ROUNDS = 3
PAPER = (ROOT / "examples/paper.toml").read_text()


def one_round() -> list[float]:
    began = time.perf_counter()
    total = int(subprocess.check_output([sys.executable, "-m", "benchmarks.bare_pool"], cwd=ROOT))
    seconds = [time.perf_counter() - began]
    for more in ("", "task_seconds = 0"):
        with scratch() as lab:
            seconds.append(command(lab, "run", lab.write("paper.toml", PAPER + more)).seconds)
            assert sum(round(row["savings"] * 1e6) for row in lab.rows("paper")) == total
            if more:
                seconds.append(command(lab, "report", "paper").seconds)
                seconds.append(statistics.median(command(lab, "--help").seconds for _ in range(9)))
    return seconds


def reaction(event: str) -> float:
    """With default settings, while one worker process is in a C call and another in HiGHS."""
    with scratch() as lab, Redis(server_binary()) as broker:
        lab.env["TWOHEADS_BROKER"] = broker.url
        lab.start("scheduler")
        worker = lab.start("worker", "--workers", 2)
        lab.cli(
            "submit",
            lab.campaign(cases=[lab.hard_case()], algorithms=["de(1)"], generations=10**9, seeds=1),
        )

        def running() -> list[int]:
            return [
                row["attempts"]
                for row in twoheads.query(
                    "SELECT attempts FROM runs WHERE state = 'running'", db=lab.db
                )
            ]

        wait_for(lambda: running() == [1, 1] and len(lab.processes()) == 5)
        began = time.perf_counter()
        if event == "cancel":
            lab.cli("cancel", "c")
            wait_for(lambda: worker.log.read_text().count("recorded 0 of 1") == 2)
        else:
            os.killpg(worker.pid, signal.Signals[event])
            worker.wait()
        if event == "SIGKILL":
            lab.start("worker", "--workers", 2)
            wait_for(lambda: running() == [2, 2])
        return round(time.perf_counter() - began, 1)


if __name__ == "__main__":
    print(machine(), end="\n\n")
    pool, batched, single, report, helping = map(
        statistics.median, zip(*(one_round() for _ in range(ROUNDS)), strict=True)
    )
    rows = [("bare pool", pool), ("twoheads run", batched), ("with task_seconds = 0", single)]
    show(
        f"examples/paper.toml, median of {ROUNDS}",
        ["", "seconds", "throughput"],
        ((name, round(s, 1), f"{pool / s:.0%}") for name, s in rows),
    )
    show(
        "Commands",
        ["", "seconds"],
        [("report of 3,000 runs", round(report, 1)), ("--help", round(helping, 2))],
    )
    events = ("cancel", "SIGTERM", "SIGINT", "SIGKILL")
    show(
        "Until runs stop, or after SIGKILL are under way again",
        ["event", "seconds"],
        ((e, reaction(e)) for e in events),
    )
