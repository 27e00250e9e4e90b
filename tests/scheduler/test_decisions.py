"""The scheduler, tick by tick: on a real store, with a clock and queues that the test holds."""

import re
from collections import Counter, defaultdict
from unittest.mock import MagicMock

import pytest
from sqlalchemy import update

import twoheads
from tests.support.by_hand import (
    CATALOGUE,
    claim,
    finish,
    make_task,
    next_task,
    renew,
    solve,
    submit,
    tell,
)
from tests.support.query_plans import postgres_plans, sqlite_plans
from twoheads import ServiceError
from twoheads_scheduler.batching import MAX_BATCH, size_batch
from twoheads_scheduler.overdue import Overdue
from twoheads_scheduler.scheduler import LOST_SECONDS, SILENT_SECONDS, Scheduler
from twoheads_scheduler.waiting import poll_seconds
from twoheads_store import dispatch, live_services, submitting
from twoheads_store.backlogs import read_work
from twoheads_store.dispatch import CellTiming
from twoheads_store.reports import Provenance
from twoheads_store.schema import open_store
from twoheads_store.service_facts import Service
from twoheads_store.status import read_status
from twoheads_store.tables import runs


class Queues:
    def __init__(self):
        self.tasks = defaultdict(list)
        self.sent = []
        self.error = None

    def call(self, *_):
        """With `pipeline`, enough for the scheduler to show that it is present."""
        if self.error:
            raise ServiceError(self.error)
        return 0, 0

    def pipeline(self):
        return MagicMock()

    def waiting(self, queues):
        return {queue: [task.id for task in self.tasks[queue]] for queue in queues}

    def send(self, pairs):
        for queue, task in pairs:
            self.tasks[queue].append(task)
            self.sent.append(task)

    def take(self, queue_ending="de.1.ridesharing.1"):
        queues = [queue for queue in self.tasks if queue.endswith(queue_ending)]
        return [task for queue in queues for task in self.tasks.pop(queue)]


class Bench:
    def __init__(self, store):
        self.store = store
        self.queues = Queues()
        self.now = 100.0
        self.scheduler = Scheduler(store, self.queues, clock=lambda: self.now)

    def join(self, host, families=None, kinds=CATALOGUE.kind_revisions):
        families = families or {"de": "1"}
        worker = Service(host, "worker", host, families, kinds, host=host)
        live_services.announce(self.store, worker)

    def tick(self, seconds=0):
        """One tick, and one more for each of the seconds."""
        self.scheduler.tick()
        for _ in range(int(seconds)):
            self.now += 1
            self.scheduler.tick()

    def work(self, task, host, error=None):
        claimed = claim(self.store, task, host=host)
        outcomes = dict.fromkeys(claimed.seeds, error) if error else solve(self.store, claimed)
        finish(self.store, claimed, outcomes, Provenance(host, "baseline", "0"))


@pytest.fixture(autouse=True)
def _services_stay_alive(monkeypatch):
    monkeypatch.setattr(live_services, "ALIVE_SECONDS", 3_600)


@pytest.fixture
def store(tmp_path):
    with open_store(str(tmp_path / "store.db"), create=True) as opened:
        yield opened


@pytest.fixture
def bench(store):
    return Bench(store)


def submit_timed(store, name="c", **keys):
    """A task for each run, and the first seed done, so that the runs are known to be quick."""
    submit(store, name, seeds=1_000, task_seconds=0, **keys)
    with store.writing() as connection:
        done = {"state": "done", "campaign_id": None, "seconds": 0}
        connection.execute(update(runs).where(runs.c.seed <= 1).values(done))


def test_few_runs_wait_behind_a_first_run_that_may_be_long(bench, store):
    submit(store, seeds=1_000)
    bench.join("a")
    bench.tick(2)
    assert [task.title[2] for task in bench.queues.take()] == [f"seed {n}" for n in range(1, 6)]


def test_it_queues_only_for_workers_and_only_a_window(bench, store):
    submit_timed(store)
    bench.tick()
    assert bench.queues.take("") == []
    bench.join("a")
    bench.tick(2)
    assert Counter(task.code.family for task in bench.queues.take("")) == {"de": 128}


def test_campaigns_take_turns(bench, store):
    submit_timed(store, "large")
    submit_timed(store, "small", algorithms=["de(2)"])
    submit(store, "small", algorithms=["de(2)"], seeds=4, task_seconds=0)
    bench.join("a")
    bench.tick()
    assert [task.title[1] for task in bench.queues.take()[:8]] == ["de(1)", "de(2)"] * 3 + [
        "de(1)"
    ] * 2


def test_a_long_list_of_algorithms_is_not_read_at_every_tick_and_yet_kept_true(bench, store):
    submit(store, "sweep", algorithms=["de(1,population=10..409)"], seeds=1, task_seconds=0)
    bench.join("a")
    bench.tick()
    submitting.cancel(store, "sweep")
    submit(store, algorithms=["de(2)"], seeds=1)
    bench.queues.take()
    bench.tick()
    assert bench.queues.take() == []
    bench.tick(2)
    assert [task.title[1] for task in bench.queues.take()] == ["de(2)"]


def test_a_kind_of_problem_with_no_pending_run_is_in_no_backlog(store):
    submit(store, cases=["builtin:8x14", "pbo(function=1,size=8)"], algorithms=["de(1)", "de(2)"])

    def backlogs():
        return [(backlog.label, backlog.code.kind) for backlog in read_work(store).backlogs]

    first, second, *rest = backlogs()
    assert (first, second) == (("exact", "ridesharing"), ("de(1)", "ridesharing"))
    next_task(store)
    assert backlogs() == [first, *rest]


@pytest.mark.parametrize(
    ("seconds", "counts"),
    [(9, [1, 1, 1]), (0.1, [5, 6, 10]), (0, [1_000, 1_000, MAX_BATCH]), (None, [1, 1, 1])],
)
def test_tasks_grow_until_they_fill_task_seconds(store, seconds, counts):
    submit(store, task_seconds=1)
    backlog = read_work(store).backlogs[-1]
    cell = CellTiming("", 1, {}, seconds, is_tried=seconds is not None)
    assert [size_batch(backlog, cell, before)[0] for before in (0, 12, 4_000)] == counts


def test_turns_count_the_work_that_is_in_flight_already(bench, store):
    submit_timed(store, "late", algorithms=["de(2)"])
    submitting.cancel(store, "late")
    submit_timed(store, "early")
    bench.join("a")
    bench.tick()
    for task in bench.queues.take()[:10]:
        claim(store, task)
    submitting.retry(store, "late")
    bench.tick()
    assert [task.title[1] for task in bench.queues.take()] == ["de(2)"] * 10


def test_the_lowest_seeds_go_first_over_all_cases_algorithms_and_kinds(db):
    cases = ["builtin:4x10", "pbo(function=1,size=8)", "builtin:5x11"]
    algorithms = ["de(1)", "ga", "de(2)"]
    with open_store(db, create=True) as store:
        submit(store, cases=cases, algorithms=algorithms, seeds=[50, 7, 900], task_seconds=0)
        bench = Bench(store)
        for host in "abcde":
            bench.join(host, CATALOGUE.revisions)
        bench.tick()
    optima = [[case, "exact", "seed 0"] for case in (cases[0], cases[2])]
    grid = [[c, a, f"seed {seed}"] for seed in (7, 50, 900) for c in cases for a in algorithms]
    assert [task.title for task in bench.queues.sent] == optima + grid


def test_no_family_runs_ahead_of_another_that_the_same_workers_serve(bench, store):
    submit_timed(store, algorithms=["de(1|2|3)", "ga"], generations=1)
    bench.join("a", {"de": "1", "ga": "1"})
    bench.tick()
    assert set(Counter(task.title[1] for task in bench.queues.sent).values()) == {32}


def test_a_kind_that_no_worker_has_holds_up_no_other(db):
    with open_store(db, create=True) as store:
        submit(store, cases=["pbo(function=1,size=8)", "builtin:4x10"], task_seconds=0)
        bench = Bench(store)
        bench.join("a", kinds={"ridesharing": "1"})
        bench.tick()
    assert [task.title[0] for task in bench.queues.sent] == ["builtin:4x10"] * 4


def test_finding_the_next_run_sorts_nothing(store):
    """A sort would read a million pending runs for each task."""
    submit(store, cases=["pbo(function=1,size=8)", "builtin:4x10"])
    backlog = read_work(store).backlogs[-1]
    with store.writing() as connection, sqlite_plans(connection, "'pending'") as plans:
        next(dispatch.make_tasks(connection, [backlog], size_batch))
    assert "runs_in_turn" in str(plans)
    assert not re.search("TEMP B-TREE|SCAN (runs|others)", str(plans))


def test_postgres_does_not_sort_a_large_cell_for_each_task(postgres):
    with open_store(postgres.new_database(), create=True) as store:
        submit(store, seeds=20_000)
        backlog = read_work(store).backlogs[-1]
        with store.writing() as connection, postgres_plans(connection, "Update on runs") as plans:
            next(dispatch.make_tasks(connection, [backlog], size_batch))
    (queueing,) = plans
    assert "Sort" not in queueing


def test_a_task_that_redis_loses_is_sent_again_but_not_at_once(bench, store):
    submit(store)
    bench.join("a")
    bench.tick()
    lost = bench.queues.take()
    bench.tick(LOST_SECONDS)
    assert bench.queues.take() == []
    bench.tick(1)
    assert sorted(bench.queues.take()) == sorted(lost)


@pytest.mark.parametrize("wakes", [True, False])
def test_an_expired_lease_is_lost_only_if_it_stays_so(bench, store, wakes):
    submit(store, seeds=1)
    bench.tick(10)
    claimed = claim(store, next_task(store), lease=-3_600)
    bench.tick(SILENT_SECONDS)
    if wakes:
        renew(store, claimed.token, 60)
    bench.tick(1)
    assert read_status(store, "c").running == wakes


def test_a_renewal_between_two_looks_starts_the_grace_afresh(bench, store):
    """A laptop that wakes only for moments: each lease has expired again when it is next seen."""
    submit(store, seeds=1)
    bench.tick(10)
    claimed = claim(store, next_task(store), lease=-3_600)
    for wake in range(3):
        bench.tick(SILENT_SECONDS - 1)
        renew(store, claimed.token, wake - 60)
    assert read_status(store, "c").running == 1


@pytest.mark.parametrize(("was_heard", "crashes"), [(True, 1), (False, 0)])
def test_a_worker_that_went_down_before_the_scheduler_came_costs_no_life(
    bench, store, was_heard, crashes
):
    submit(store, seeds=1)
    claimed = claim(store, next_task(store), lease=-3_600)
    bench.tick()
    if was_heard:
        renew(store, claimed.token, -60)
    bench.tick(SILENT_SECONDS + 2)
    assert read_status(store, "c").running == 0
    assert twoheads.query("SELECT MAX(crashes) AS n FROM runs", db=store.url) == [{"n": crashes}]


def test_time_in_which_the_scheduler_did_not_look_hardly_counts():
    overdue = Overdue(grace=3)
    assert [overdue.look(["a"], hours * 3_600) for hours in range(1, 6)] == [set()] * 4 + [{"a"}]


def test_a_cancel_after_the_schedulers_look_is_not_lost(store):
    submit(store)
    backlogs = read_work(store).backlogs
    submitting.cancel(store, "c")
    assert [make_task(store, backlog) for backlog in backlogs] == [None, None]


def test_nothing_is_queued_while_redis_is_out_of_reach_and_status_says_so(bench, store):
    submit(store)
    bench.join("a")
    bench.queues.error = "no route"
    with pytest.raises(ServiceError):
        bench.tick()
    status = read_status(store, "c")
    assert (status.state, status.pending) == ("waiting", 4)
    assert "Redis is out of reach of the scheduler" in status.obstacles[0]


def test_a_failed_run_is_tried_once_on_another_host(bench, store):
    submit(store, seeds=1)
    for host in "abc":
        bench.join(host)
    bench.tick()
    bench.work(*bench.queues.take(), "a", error="first")
    bench.tick()
    bench.work(*bench.queues.take("on-b"), "b", error="second")
    (failure,) = read_status(store, "c").failures
    assert (failure.cause, failure.hosts) == ("second", ("b",))


@pytest.mark.parametrize("restarted", [False, True])
def test_a_retry_waits_for_a_host_that_is_held_up_and_shuns_one_that_is_restarting(
    bench, store, monkeypatch, restarted
):
    submit(store, seeds=1)
    bench.join("a")
    with monkeypatch.context() as held_up:
        held_up.setattr(live_services, "ALIVE_SECONDS", -1)
        bench.join("b")
    bench.tick()
    bench.work(*bench.queues.take(), "a", error="bang")
    if restarted:
        tell(store, Provenance("a", "baseline", "0"), starts_with=[])
    bench.tick()
    assert len(bench.queues.take("on-b")) == 1
    live_services.retire(store, "a")
    bench.join("b")
    bench.tick(LOST_SECONDS + 1)
    assert len(bench.queues.take("on-b")) == 1


def test_a_retry_for_a_worker_that_has_gone_goes_to_whoever_is_left(bench, store):
    submit(store, seeds=1)
    bench.join("a")
    bench.join("b")
    bench.tick()
    bench.work(*bench.queues.take(), "a", error="bang")
    bench.tick()
    live_services.retire(store, "b")
    bench.tick(LOST_SECONDS + 1)
    assert len(bench.queues.take()) == 1


@pytest.mark.parametrize("flaky", [False, True])
def test_a_host_is_barred_once_others_complete_its_failures(bench, store, flaky):
    submit(store, seeds=4, task_seconds=0)
    bench.join("bad")
    bench.join("good")
    bench.tick()
    *failing, last = bench.queues.take()
    for task in failing:
        bench.work(task, "bad", error="no library")
    bench.work(last, "bad" if flaky else "good")
    bench.tick()
    for task in bench.queues.take("on-good"):
        bench.work(task, "good")
    submit(store, seeds=6, task_seconds=0)
    bench.tick()
    assert len(bench.queues.take("on-good")) == (0 if flaky else 2)
    assert any("host bad" in text for text in read_status(store, "c").obstacles) != flaky


def test_a_client_polls_quickly_only_while_its_campaign_may_end_soon():
    quick = poll_seconds(0, None)
    assert poll_seconds(3_600, 1) == quick
    assert poll_seconds(3_600, None) == poll_seconds(0, 60) > quick
