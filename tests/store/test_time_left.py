"""The time left, in stores whose runs are said to have taken given times."""

import time

import pytest
from sqlalchemy import Double, literal, select, update

from tests.support.by_hand import drain, submit
from twoheads_store import time_left
from twoheads_store.grid import find_campaign
from twoheads_store.progress import count_runs
from twoheads_store.tables import OPEN, campaign_algorithms, campaign_cases, campaigns, runs, tasks


class Past:
    """A campaign that was submitted a day ago."""

    def __init__(self, store, **keys):
        self.store = store
        submit(store, **keys)
        drain(store, "exact")
        self.now = time.time()
        with store.writing() as connection:
            connection.execute(update(campaigns).values(submitted_at=self.now - 86_400))

    def _runs(self, label, seeds, case):
        algorithm = select(campaign_algorithms.c.algorithm_id).filter_by(label=label)
        cases = select(campaign_cases.c.case_id).filter_by(position=case)
        return update(runs).where(
            runs.c.algorithm_id.in_(algorithm), runs.c.case_id.in_(cases), runs.c.seed.in_(seeds)
        )

    def did(self, label, seeds, seconds, *, until=0, case=0, state="done"):
        """One process made these runs one after another, until this many seconds ago."""
        ended = self.now - until - (max(seeds) - runs.c.seed) * (seconds or 0)
        values = {"state": state, "campaign_id": None, "seconds": seconds, "finished_at": ended}
        with self.store.writing() as connection:
            connection.execute(self._runs(label, seeds, case).values(values))

    def is_making(self, label, seed, age, case=0):
        token = f"{label} {seed} {case}"
        held = self._runs(label, [seed], case).values(state="running", task_id=token)
        with self.store.writing() as connection:
            cell = connection.execute(held.returning(*runs.c["case_id", "algorithm_id"])).one()
            task = {"id": token, "campaign_id": 1, "title": [], "seconds": 1, **cell._asdict()}
            connection.execute(tasks.insert().values(claimed_at=self.now - age, **task))

    def left(self):
        with self.store.reading() as connection:
            campaign = find_campaign(connection, "c")
            counts = count_runs(connection, campaign)
            open_runs = sum(counts[state] for state in OPEN)
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(time_left, "NOW", literal(self.now, Double))
                return time_left.read_seconds_left(connection, campaign, open_runs)


def about(seconds):
    return pytest.approx(seconds, rel=0.02)


def test_quick_runs_that_finish_first_do_not_hide_slow_ones(store):
    past = Past(store, algorithms=["de(1)", "de(2)"], seeds=30)
    past.did("de(1)", range(1, 31), 0.01, until=4)
    assert past.left() is None  # nothing tells how long the other takes
    past.did("de(2)", [1], 4)
    assert past.left() == about(29 * 4)  # and not 29 runs at 7 a second, or at 31 a day


def test_runs_under_way_give_the_speed_and_the_last_takes_its_time(store):
    past = Past(store, seeds=10)
    past.did("de(1)", [1], 1_000, until=400)
    for seed in (2, 3):
        past.is_making("de(1)", seed, age=400)
    assert past.left() == about((9 * 1_000 - 2 * 400) / 2)
    past.did("de(1)", range(5, 11), 1_000, until=400)
    past.is_making("de(1)", 4, age=100)
    assert past.left() == about(900)


def test_a_cell_is_guessed_from_its_algorithm_until_it_outlasts_that(store):
    past = Past(store, cases=["builtin:4x10", "builtin:8x14"], seeds=10)
    past.did("de(1)", range(1, 11), 2)
    assert past.left() == about(10 * 2)
    past.did("de(1)", range(1, 11), 2, until=50)
    past.is_making("de(1)", 1, age=50, case=1)
    assert past.left() == about(10 * 100 - 50)


def test_an_algorithm_that_only_fails_leaves_an_estimate(store):
    past = Past(store, algorithms=["de(1)", "de(2)"], seeds=10)
    past.did("de(1)", range(1, 6), 2)
    past.did("de(2)", range(1, 6), None, state="failed")
    assert past.left() == about(10 * 2)


def test_a_sample_of_cells_meets_each_algorithm(store, monkeypatch):
    monkeypatch.setattr(time_left, "_SAMPLED_CELLS", 40)
    cases = [f"pbo(function=1,size={size})" for size in range(8, 48)]
    past = Past(store, cases=cases, algorithms=["de(1)", "de(2)", "de(3)"], seeds=10)
    for label, seconds, until in [("de(1)", 1, 32), ("de(2)", 2, 30), ("de(3)", 30, 0)]:
        past.did(label, [1], seconds, until=until)
    assert past.left() == pytest.approx(399 * 33, rel=0.05)
