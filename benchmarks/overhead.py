"""What the platform costs: beside a bare pool, for a report, for --help, and to stop or recover."""

import os
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np

import twoheads
from benchmarks.measure import command, machine, scratch, show
from tests.support.places import ROOT
from tests.support.servers import Redis, wait_for
from twoheads.stack.valkey import server_binary

ROUNDS = 3
RUNS = 3_000
PAPER = (ROOT / "examples/paper.toml").read_text()


def timed(step: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the clock, and of CPU in all the processes that the step starts."""
    before = os.times()
    step()
    after = os.times()
    cpu = sum(after[2:4]) - sum(before[2:4])
    return after.elapsed - before.elapsed, cpu


def one_round() -> list[tuple[float, float]]:
    """The bare pool, `run`, and `run` with a task for each run."""
    totals = []
    bare_pool = [sys.executable, "-m", "benchmarks.bare_pool"]
    times = [timed(lambda: totals.append(int(subprocess.check_output(bare_pool, cwd=ROOT))))]
    for more in ("", "task_seconds = 0"):
        with scratch() as lab:
            times.append(timed(partial(command, lab, "run", lab.write("paper.toml", PAPER + more))))
            assert [sum(round(row["savings"] * 1e6) for row in lab.rows("paper"))] == totals
    return times


def start_up() -> tuple[float, float]:
    """Importing our chief libraries; and `run` with next to no work, in a new folder.

    That is what any `run` costs: starting, ten optima, the verdict, stopping.
    """
    importing = [sys.executable, "-c", "import numpy, sqlmodel, celery.app.base"]
    grid = {"cases": ["builtin:*"], "algorithms": ["de(*)", "sansde(*,*)"], "generations": 0}
    with scratch() as lab:
        least = command(lab, "run", lab.campaign(seeds=1, **grid)).seconds
    return timed(partial(subprocess.check_call, importing))[0], least


def commands() -> list[tuple[str, float]]:
    with scratch() as lab:
        command(lab, "run", lab.write("paper.toml", PAPER))
        report = command(lab, "report", "paper").seconds
        helping = statistics.median(command(lab, "--help").seconds for _ in range(9))
    return [
        ("report of 3,000 runs", round(report, 1)),
        ("--help", round(helping, 2)),
    ]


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

        wait_for(lambda: running() == [1, 1])
        wait_for(lambda: any("exact" in str(p.info["cmdline"]) for p in lab.processes()))
        began = time.perf_counter()
        if event == "cancel":
            lab.cli("cancel", "c")
            wait_for(lambda: worker.log.read_text().count("made 0 of 1") == 2)
        else:
            os.killpg(worker.pid, signal.Signals[event])
            worker.wait()
        if event == "SIGKILL":
            lab.start("worker", "--workers", 2)
            wait_for(lambda: running() == [2, 2])
        return round(time.perf_counter() - began, 1)


if __name__ == "__main__":
    print(machine(), end="\n\n")
    seconds, cpu = np.median([one_round() for _ in range(ROUNDS)], axis=0).T.tolist()
    names = ("bare pool", "twoheads run", "with task_seconds = 0")
    show(
        f"examples/paper.toml, median of {ROUNDS}",
        ["", "seconds", "CPU seconds", "throughput"],
        (
            (name, round(its_seconds, 1), round(its_cpu, 1), f"{seconds[0] / its_seconds:.0%}")
            for name, its_seconds, its_cpu in zip(names, seconds, cpu, strict=True)
        ),
    )
    print(f"A task costs {(cpu[2] - cpu[1]) / RUNS * 1e3:.1f} ms of CPU.", end="\n\n")
    importing, least = np.median([start_up() for _ in range(7)], axis=0)
    print(f"With next to no work, run takes {least:.2f} s: {least / importing:.1f} times", end=" ")
    print(f"the {importing:.2f} s of importing its chief libraries.", end="\n\n")
    show("Commands", ["", "seconds"], commands())
    events = ("cancel", "SIGTERM", "SIGINT", "SIGKILL")
    show(
        "Until runs stop, or after SIGKILL are under way again",
        ["event", "seconds"],
        ((e, reaction(e)) for e in events),
    )
