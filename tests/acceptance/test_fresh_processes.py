"""Users' code is loaded in the process that runs it, and what it prints stays with its run."""

import subprocess

import numpy as np
import pytest

import twoheads
from tests.support.fixtures import tool
from twoheads_worker.output import MOST_BYTES

pytestmark = pytest.mark.slow

SHARING = """
import ctypes, os, time
import numpy as np
import twoheads

ARRAYS = np.load("numbers.npz")
FILE = open("numbers.bin", "rb", buffering=0)
CENTRE = np.random.uniform()
OPENMP = ctypes.CDLL("./threads.so")
assert OPENMP.count_threads() == 2
THREADS = [os.environ[f"{name}_NUM_THREADS"] for name in ("OMP", "MKL", "NUMBA", "OPENBLAS")]
assert THREADS == ["1", "3", "1", "1"]
time.sleep(1.5)  # longer than run_seconds

@twoheads.benchmark
def line():
    return twoheads.Objective(lambda x: x[0] + CENTRE, bounds=[(0, 255)])

def reads(problem: twoheads.RealProblem, rng):
    place = rng.bit_generator.seed_seq.entropy
    FILE.seek(place)
    time.sleep(0.005)
    (read,) = FILE.read(1)
    assert ARRAYS["numbers"][place] == place
    assert OPENMP.count_threads() == 2
    problem.evaluate([read])
"""
THREADS = """
int count_threads(void) {
    int count = 0;
    #pragma omp parallel num_threads(2) reduction(+ : count)
    count += 1;
    return count;
}
"""


def test_runs_share_no_file_generator_or_thread_with_another_process(lab):
    np.savez(lab.folder / "numbers.npz", numbers=np.arange(100_000))
    (lab.folder / "numbers.bin").write_bytes(bytes(range(256)))
    source = lab.write("threads.c", THREADS)
    compile_it = [tool("gcc"), "-fopenmp", "-shared", "-fPIC", source, "-o", "threads.so"]
    subprocess.run(compile_it, cwd=lab.folder, check=True)
    file = lab.campaign(
        plugins=[lab.write("mine.py", SHARING)],
        cases=["line"],
        algorithms=["reads"],
        seeds=200,
        run_seconds=1,
        task_seconds=0.01,
    )
    done = lab.cli("run", file, "--workers", 2, "--no-flower", MKL_NUM_THREADS="3")
    assert '@twoheads.uses("numbers.bin", "numbers.npz", "threads.so")' in done.stderr
    assert len({round(row["value"] - row["seed"], 9) for row in lab.rows()}) == 1


NOISY = """
import ctypes, os, subprocess, sys, time
import twoheads

print("loading")

def chatty(problem, rng):
    seed = rng.bit_generator.seed_seq.entropy
    print(f"seed {seed} in {os.getpid()}")
    problem.log(seed=seed)
    if seed == 1:
        print("no newline\\0", end="", file=sys.stderr)
    if seed == 2:
        subprocess.run(["echo", "a child"])
        ctypes.CDLL(None).puts(b"from C")
    if seed == 3:
        for _ in range(1000):
            print("x" * 99_999)
        print("the end")
    if seed == 4:
        raise MemoryError
    if seed == 6:
        os.abort()
    if seed == 7:
        time.sleep(600)
    problem.evaluate([0] * problem.size)
"""


def test_each_run_keeps_the_end_of_its_own_output(lab, db):
    lab.env["TWOHEADS_DB"] = db
    plugins = [lab.write("mine.py", NOISY)]
    file = lab.campaign(plugins=plugins, algorithms=["chatty"], seeds=7, run_seconds=5)
    lab.cli("run", file, "--workers", 1, "--no-flower", code=1)
    twoheads.export("c", lab.folder / "c.db", db=db)
    twoheads.import_(lab.folder / "c.db", db=lab.folder / "copy.db")
    for store in (db, lab.folder / "copy.db"):
        rows = twoheads.results("c", db=store)
        runs = {row["seed"]: twoheads.show(row["run_id"], db=store) for row in rows}
        lines = {seed: run["output"].split("\n") for seed, run in runs.items()}
        for seed in (1, 2, 4, 5, 6, 7):
            assert lines[seed][0].startswith(f"seed {seed} in ")
        assert lines[1][1:] == ["no newline\\0"]
        assert lines[2][1:] == ["a child", "from C", ""]
        assert (len(runs[3]["output"]), lines[3][-2]) == (MOST_BYTES, "the end")
        assert [run["state"] for run in runs.values()].count("failed") == 3
        assert all(run["host"] and "numpy" in run["environment"] for run in runs.values())
        assert [row["value"] for row in twoheads.logs("c", db=store)] == [1, 2, 3, 5]
    pids = {seed: lines[seed][0].split()[-1] for seed in (1, 2, 4, 5)}
    assert pids[1] == pids[2] == pids[4] != pids[5], "a MemoryError ends the runner"
    assert sum(log.stat().st_size for log in lab.folder.rglob("*.log")) < 10_000
    shown = lab.cli("show", twoheads.results("c", db=db)[3]["run_id"]).stdout
    assert "Output:\n  seed 4" in shown
    assert "MemoryError" in shown


@pytest.mark.parametrize(
    ("source", "cause"), [("1 / 0", "line 1: ZeroDivision"), ("import os; os.abort()", "SIGABRT")]
)
def test_a_worker_whose_plug_in_does_not_load_says_why(lab, broker, source, cause):
    plugin = lab.write("bad.py", source)
    assert cause in lab.cli("worker", "--plugin", plugin, "--broker", broker.url, code=2).stderr
