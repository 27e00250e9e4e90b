"""Two real campaigns, made once for the tests of summaries and of reports."""

from tests.support.by_hand import claim, drain, finish, make_task, next_task, solve, submit
from twoheads_core.catalogue import Catalogue
from twoheads_store.backlogs import read_work
from twoheads_store.schema import open_store

NAME = "</title><script>alert(1)</script> 'a\" & $x^{"
CASES = [
    "=1+1",
    "<img src=x onerror=alert(1)>",
    "[a](b) | *c* `d` \\e_f_",
    "$\\frac{1$ %#~^&é 猫",
    "\x1b[2J[bold]\nx",
]
PROBLEMS = """
import numpy as np
import twoheads


@twoheads.benchmark
def zeros(scale: float = 1.0) -> twoheads.Objective:
    return twoheads.Objective(lambda x: scale * x.sum(1), bits=30, optimum=0, batch=True)


@twoheads.benchmark
def fussy() -> twoheads.Objective:
    return twoheads.Objective(
        lambda x: np.where(x[:, 0], np.nan, -1.0 - x.sum(1)),
        violation=lambda x: np.maximum(0, x.sum(1) - 6),
        bits=30, maximise=True, batch=True,
    )


@twoheads.benchmark
def modest() -> twoheads.Objective:
    return twoheads.Objective(lambda x: x.sum(1), bits=30, maximise=True, optimum=16, batch=True)
"""


def make_hostile(db):
    """Its names try to be anything but text. It has failed, infeasible and missing runs."""
    keys = {
        "cases": [{"name": name, "file": f"generated:8x14:{n}"} for n, name in enumerate(CASES, 1)],
        "algorithms": ["de(1)", "de(3)", "sansde(1,3)"],
        "generations": 60,
        "learning": 20,
    }
    with open_store(db, create=True) as store:
        submit(store, NAME, seeds=8, **keys)
        failing = claim(store, next_task(store, 1))
        finish(store, failing, dict.fromkeys(failing.seeds, "<b>it broke</b>"))
        drain(store)
        submit(store, NAME, seeds=9, **keys)


def make_mixed(db, folder):
    """Called "mixed": ridesharing, errors up to 1e300, values with no optimum, a wrong optimum."""
    problems = folder / "mixed_problems.py"
    problems.write_text(PROBLEMS)
    keys = {
        "plugins": [str(problems)],
        "cases": ["builtin:4x10", "zeros(scale=1|1e299)", "fussy", "modest"],
        "algorithms": ["de(1)", "de(3)", "sansde(1,3)", "ga", "pso(generations=0)"],
        "control": "ga",
    }
    with open_store(db, create=True) as store:
        submit(store, "mixed", seeds=7, generations=40, learning=10, **keys)
        run_all(store, Catalogue([problems]))


def run_all(store, catalogue):
    while backlogs := read_work(store).backlogs:
        made = [make_task(store, backlog) for backlog in backlogs]
        for task in filter(None, made):
            claimed = claim(store, task)
            finish(store, claimed, solve(store, claimed, catalogue))
