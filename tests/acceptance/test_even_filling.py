"""An unfinished campaign is a fair sample of its grid."""

from collections import Counter

import pytest

import twoheads

NAP = """
import time


def nap(problem, rng):
    time.sleep(0.15)
    problem.evaluate([0] * problem.size)
"""
IN_ORDER = """SELECT case_name, algorithm, r.seed FROM run_results r JOIN runs ON runs.id = run_id
              ORDER BY finished_at"""


@pytest.mark.slow
def test_the_grid_fills_evenly_on_real_workers(lab):
    """Nothing but running it shows that the plug-in is slow, and de(*) has four times its tasks."""
    grid = {"cases": ["pbo(function=1..3,size=8)"], "algorithms": ["de(*)", "nap"], "seeds": 20}
    file = lab.campaign(plugins=[lab.write("nap.py", NAP)], generations=1, **grid)
    lab.cli("run", file, "--workers", 2, "--no-flower")
    done = [tuple(row.values()) for row in twoheads.query(IN_ORDER, db=lab.db)]
    assert len(done) == 300
    first_half = Counter(run[:2] for run in done[:150])
    assert len(first_half) == 15, "every cell has begun"
    slow = [seed for _, algorithm, seed in done if algorithm == "nap"]
    assert max(slow[:30]) <= 14, "the first half of the slow runs have low seeds, on every case"
