"""Programs that are served through the line protocol, however they behave."""

import sys

import numpy as np
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.running import run_plugin
from tests.support.servers import wait_for
from twoheads import InputError, Objective, PermutationProblem, Problem, RealProblem
from twoheads_core import _native
from twoheads_core.algorithms import program

BOWL = Objective(lambda x: x @ x, bounds=[(-1, 2), (0, 0.1)], violation=lambda x: max(0, -x[0]))
GREETED = "read size budget seed; read low; read high; "


def run(script, objective=BOWL, annotation=RealProblem, interpreter="sh", **parameters):
    def serving(problem: annotation, rng):
        problem.serve([interpreter, "-c", script] if script else [interpreter])

    return run_plugin(serving, objective, 7, **({"evaluations": 5} | parameters))


def test_a_program_hears_the_problem_and_each_answer_until_the_budget_ends(capsys):
    script = GREETED + (
        'echo "$size $budget $seed/$low/$high/${PWD##*/}" >&2;'
        'for x in -0.5 0.1 0; do echo "$x 0"; read answer || break; echo "$answer" >&2; done;'
        "echo ended >&2; exit 3"
    )
    result = run(script, evaluations=2)
    assert capsys.readouterr().err.splitlines() == [
        "2 2 7/-1 0/2 0.10000000000000001/algorithms",
        "0.25 0.5",
        "0.010000000000000002 0",
        "ended",
    ]
    assert (result.solution, result.evaluations) == ((0.1, 0), 2)


@pytest.mark.parametrize(
    ("annotation", "variables", "heard", "vector"),
    [
        (Problem, {"bits": 3}, "0 0 0/1 1 1", (1, 0, 1)),
        (PermutationProblem, {"permutation": 3}, "0 0 0/2 2 2", (2, 0, 1)),
    ],
)
def test_bits_and_permutations_are_served(annotation, variables, heard, vector, capsys):
    script = GREETED + f'echo "$low/$high" >&2; printf "\\n{" ".join(map(str, vector))}"'
    assert run(script, Objective(sum, **variables), annotation).solution == vector
    assert capsys.readouterr().err == heard + "\n"


def test_an_independent_seed_fits_an_int(capsys):
    run(GREETED + "echo $seed >&2; echo 0 0", streams="independent")
    assert 7 < int(capsys.readouterr().err) < 2**31


def test_a_population_larger_than_any_pipe_gives_the_run_that_single_vectors_do():
    script = """
import random, sys
for _ in range(3): input()
random.seed(1)
while True:
    rows = [random.random() for _ in range({})]
    print("\\n".join(f"{{x!r}} 0" for x in rows), flush=True)
    for x in rows:
        line = sys.stdin.readline() or sys.exit()
        assert float(line.split()[0]) == x * x
"""
    objective = Objective(lambda x: x[:, 0] ** 2, bounds=BOWL.bounds, optimum=0, batch=True)
    large, small = (
        run(
            script.format(population),
            objective,
            interpreter=sys.executable,
            evaluations=30_000,
            stop_at_error=1e-8,
        )
        for population in (20_000, 1)
    )
    assert large == small
    assert 1_000 < large.evaluations < 30_000
    whole = run(script.format(20_000), objective, interpreter=sys.executable, evaluations=45_000)
    assert whole.evaluations == 45_000


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo 0 0; exit 3", "ended with exit code 3"),
        ("kill -SEGV $$", "was killed by signal 11"),
        ("true", "ended without writing a vector"),
        ("echo starting; sleep 600", "wrote 'starting', but a vector is 2 numbers"),
        ("printf '0 0\\n0 0 0\\n'; sleep 600", "wrote '0 0 0', but a vector is 2 numbers"),
        ("echo 0 nan; sleep 600", "got nan for variable 1"),
        ("echo 3 0; sleep 600", "whose bounds are -1.0 and 2.0"),
        ("exec cat /dev/zero", "wrote a line with no end"),
        ("sleep 600", "silent and idle for 0.2 s; does it flush"),
    ],
)
def test_a_fault_fails_the_run_with_the_last_output_and_leaves_no_process(
    script, message, monkeypatch, capsys
):
    if "idle" in message:
        monkeypatch.setattr(program, "HANG_SECONDS", 0.2)
    with pytest.raises(InputError, match=message) as caught:
        run(f"sleep 600 & echo $! >&2; seq 20 >&2; {script}")
    assert str(caught.value).endswith("  19\n  20")
    child = int(capsys.readouterr().err.split()[0])
    wait_for(lambda: has_ended(child))


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_missing_program_is_named():
    with pytest.raises(InputError, match=r"program \./absent cannot be started in .*algorithms"):
        run("", interpreter="./absent")


@pytest.mark.parametrize("script", ["yes 0 0", "yes 0 0 | head -5; echo nonsense; exit 1"])
def test_what_a_program_does_past_the_budget_does_not_matter(script):
    assert run(script).evaluations == 5


def test_a_budget_in_time_ends_a_program_that_has_stalled():
    assert run("echo 1 0; sleep 600", budget_seconds=0.05).value == 1


@given(st.lists(st.tuples(st.floats(allow_nan=False), st.floats(allow_nan=False))))
def test_numbers_are_read_to_the_last_bit(rows):
    text = b"\r\n\n".join(b" %.17g\t%r " % row for row in rows)
    assert _native.read_vectors(text, 2) == np.array(rows, float).tobytes()


@pytest.mark.parametrize(
    "text", [b"1", b"1\n2", b"1 2 3", b"1,2", b"1-2", b"1 2x", b"1 2\0", b"1 e"]
)
def test_anything_else_is_no_vector(text):
    assert _native.read_vectors(text, 2) is None
