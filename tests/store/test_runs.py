"""The life of a run, on both databases."""

import math
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain

import numpy as np
import pytest

import twoheads
from tests.support.by_hand import (
    HERE,
    claim,
    die,
    drain,
    finish,
    next_task,
    renew,
    solve,
    submit,
    tell,
)
from twoheads_store import dispatch, live_services, submitting
from twoheads_store.backlogs import read_work
from twoheads_store.lost_tasks import abandon_silent
from twoheads_store.outcomes import Crash, Timeout
from twoheads_store.reports import Progress
from twoheads_store.service_facts import Service
from twoheads_store.status import read_status
from twoheads_store.stored_results import read_records
from twoheads_store.stored_run import read_run


def states(store, name="c"):
    return [(row["state"], row["attempts"]) for row in read_records(store, name)]


def test_a_run_goes_from_pending_to_done(store):
    submit(store, seeds=[2**63 - 1], algorithms=["sansde(1,3,encoding=repair)"])
    assert states(store) == [("pending", 0)]
    task = next_task(store, family="sansde")
    assert states(store) == [("queued", 0)]
    claimed = claim(store, task)
    assert states(store) == [("running", 1)]
    ((run, result),) = solve(store, claimed).items()
    assert finish(store, claimed, {run: result}) == 1
    assert states(store) == [("done", 1)]
    stored = read_run(store, run)
    assert (stored.result, stored.seed, stored.provenance) == (result, 2**63 - 1, HERE)


def test_runs_under_way_are_listed_under_each_campaigns_own_names(store):
    submit(store)
    submit(store, "other", cases=[{"file": "builtin:8x14", "name": "mine"}], seeds=[2, 4, 5, 6, 7])
    claim(store, next_task(store, family="exact"))
    claimed = claim(store, next_task(store))
    optimum, held = read_status(store, "other").under_way
    assert (optimum.algorithm, held.algorithm) == ("exact", "de(1)")
    assert (held.case, held.seeds, held.host) == ("mine", "2 seeds from 2 to 4", "host")
    assert 0 <= held.age <= optimum.age
    assert read_status(store, "c").under_way[1].seeds == "seeds 1-4"
    finish(store, claimed, dict.fromkeys(claimed.seeds, "bang"))
    assert [failure.hosts for failure in read_status(store, "c").failures] == [("host",)]


def test_a_campaign_is_finished_only_once_its_cases_have_optima(store):
    submit(store)
    drain(store, "de")
    assert (read_status(store, "c").finished, read_status(store, "c").optima_missing) == (False, 1)
    assert [row["gap"] for row in read_records(store, "c")] == [None] * 4
    drain(store)
    assert read_status(store, "c").state == "done"


def test_of_many_claims_and_many_schedulers_one_wins(store):
    submit(store, seeds=40)

    def schedule(_):
        return list(iter(lambda: next_task(store, 3), None))

    with ThreadPoolExecutor(4) as pool:
        made = list(chain.from_iterable(pool.map(schedule, range(4))))
        copies = sorted(made * 4)
        answers = pool.map(lambda task: claim(store, task, process=uuid.uuid4().hex), copies)
        claims = list(filter(None, answers))
    assert sorted(seed for claimed in claims for seed in claimed.seeds.values()) == list(
        range(1, 41)
    )
    assert states(store) == [("running", 1)] * 40


def test_a_late_result_is_discarded(store):
    submit(store, seeds=1)
    task = next_task(store)
    late = claim(store, task, lease=-1)
    assert [task.expired for task in read_work(store).in_flight] == [True]
    abandon_silent(store, task.id)
    second = claim(store, next_task(store))
    assert renew(store, late.token, 60) == set()
    assert finish(store, late, solve(store, late)) == 0
    assert states(store) == [("running", 2)]
    assert finish(store, second, solve(store, second)) == 1
    assert finish(store, second, solve(store, second)) == 0


def test_a_renewed_lease_is_safe(store):
    submit(store)
    claimed = claim(store, next_task(store), lease=-1)
    assert renew(store, claimed.token, 60) == claimed.seeds.keys()
    abandon_silent(store, claimed.token)
    assert states(store) == [("running", 1)] * 4


def test_only_the_run_in_hand_is_charged_and_it_fails_the_third_time(store):
    submit(store, seeds=4)
    claimed = claim(store, next_task(store))
    first, result = next(iter(solve(store, claimed).items()))
    tell(store, tasks=[Progress(claimed.token, {first: result})], lease=60)
    die(store, claimed)
    assert states(store) == [("done", 1), ("pending", 1), ("queued", 0), ("queued", 0)]
    crashes = twoheads.query("SELECT seed FROM runs WHERE crashes > 0", db=store.url)
    assert crashes == [{"seed": 2}]
    for task in read_work(store).in_flight:  # the culprit may be one of these, so each goes alone
        alone = claim(store, task)
        assert task.title[2] == f"seed {min(alone.seeds.values())}"
        assert finish(store, alone, solve(store, alone)) == 1
    for _ in range(2):
        claimed = claim(store, next_task(store))
        assert list(claimed.seeds.values()) == [2]
        die(store, claimed)
    drain(store)
    assert states(store) == [("done", 1), ("failed", 3), ("done", 1), ("done", 1)]
    assert read_status(store, "c").failures[0].cause == "lost its worker 3 times; last, a bang"
    submitting.retry(store, "c")
    assert (drain(store), read_status(store, "c").state) == (1, "done")


def test_runs_given_back_cost_no_attempt(store):
    submit(store, seeds=3)
    claimed = claim(store, next_task(store))
    (first, result), (second, _), _ = solve(store, claimed).items()
    finish(store, claimed, {first: result, second: "bad \0 \ud800"})
    assert states(store) == [("done", 1), ("failed", 1), ("pending", 0)]
    next_task(store)
    dispatch.withdraw(store)
    assert states(store)[2] == ("pending", 0)


def test_campaigns_share_runs_whatever_their_order_and_labels(store):
    submit(store, cases=["builtin:8x14", "builtin:4x10"], algorithms=["de(1)", "de(2)"])
    assert drain(store) == 16 + 2
    cases = ["generated:4x10:1", {"file": "builtin:8x14", "name": "renamed"}]
    submit(
        store,
        "other",
        cases=cases,
        algorithms=["de(2,generations=30)", "de(1,cr=0.5,generations=30)"],
        generations=9,
        seeds=5,
    )
    assert drain(store) == 4
    assert len(read_records(store, "other")) == 20


def test_a_new_revision_is_a_new_run_and_status_names_an_old_worker(store, monkeypatch):
    from twoheads_core.catalogue import BUILT_IN

    submit(store)
    drain(store)
    monkeypatch.setitem(BUILT_IN, "de", replace(BUILT_IN["de"], revision="2"))
    submit(store)
    assert next_task(store).code.revision == "2"
    assert states(store) == [("queued", 0)] * 4
    live_services.announce(store, Service("1", "worker", "old", {"de": "1"}, {"ridesharing": "1"}))
    assert "worker old has revision 1 of de" in read_status(store, "c").obstacles[-1]


def test_shrinking_keeps_finished_runs_and_drops_open_ones(store):
    submit(store)
    claimed = claim(store, next_task(store, 2))
    finish(store, claimed, solve(store, claimed))
    submit(store, seeds=[3])
    assert (drain(store, "de"), states(store)) == (1, [("done", 1)])
    submit(store)
    assert drain(store, "de") == 1


@pytest.mark.parametrize("first", ["c", "other"])
@pytest.mark.parametrize("stop", ["cancel", "shrink"])
def test_stopping_one_campaign_never_stops_anothers_runs(store, first, stop):
    seeds = {"c": [1, 2, 3], "other": [2, 3, 4, 5]}
    for name in sorted(seeds, key=lambda name: name != first):
        submit(store, name, seeds=seeds[name])
    claims = [claim(store, task) for task in iter(lambda: next_task(store), None)]
    if stop == "cancel":
        submitting.cancel(store, "c")
        assert states(store)[0 if first == "c" else -1] == ("cancelled", 0)
        assert read_status(store, "c").state == "cancelled"
    else:
        submit(store, seeds=[3])
    held = {claimed.seeds[run] for claimed in claims for run in renew(store, claimed.token, 60)}
    assert held == {2, 3, 4, 5}
    assert sum(finish(store, claimed, solve(store, claimed)) for claimed in claims) == 4
    assert drain(store) == 1  # the optimum
    assert read_status(store, "other").state == "done"


def test_a_cancelled_campaign_is_not_dispatched_until_it_is_retried(store):
    submit(store)
    task = next_task(store, 2)
    submitting.cancel(store, "c")
    assert (claim(store, task), drain(store), read_status(store, "c").cancelled) == (None, 0, 4)
    submitting.retry(store, "c")
    assert (drain(store), states(store)) == (5, [("done", 1)] * 4)


def test_an_unproved_optimum_keeps_its_bound_and_more_time_improves_it(store):
    submit(store, optimum_seconds=5)
    claimed = claim(store, next_task(store, family="exact"))
    ((run, result),) = solve(store, claimed).items()
    finish(store, claimed, {run: replace(result, value=40.0, bound=60.0)})
    assert [read_records(store, "c")[0][key] for key in ("optimum", "bound", "proved")] == [
        40,
        60,
        False,
    ]
    assert read_status(store, "c").unproved == ("builtin:8x14",)
    for seconds, computed in [(5, 0), (2, 0), (6, 1), (7, 0)]:
        submit(store, optimum_seconds=seconds)
        assert drain(store, "exact") == computed
    assert read_records(store, "c")[0]["proved"] is True


def test_the_views_and_the_summary_agree_with_the_runs(store, tmp_path):
    (tmp_path / "nothing.dat").write_text("1 1\n0\n1 1\n")
    submit(store, cases=["builtin:7x13", str(tmp_path / "nothing.dat")], seeds=12, generations=120)
    drain(store)
    runs = [row for row in read_records(store, "c") if row["case_name"] == "builtin:7x13"]
    savings = np.array([row["savings"] for row in runs])
    optimum = twoheads.solve("builtin:7x13").savings
    assert {row["feasible"] for row in runs} == {True, False}
    assert all(row["savings"] == 0 for row in runs if not row["feasible"])
    assert [row["gap"] for row in runs] == pytest.approx(1 - savings / optimum)
    expected = {
        "runs": 12,
        "mean_savings": savings.mean(),
        "best_savings": savings.max(),
        "mean_gap": 1 - savings.mean() / optimum,
        "success_rate": np.mean(savings == optimum),
        "mean_best_generation": np.mean([row["best_generation"] for row in runs]),
        "mean_seconds": np.mean([row["seconds"] for row in runs]),
    }
    view = twoheads.query("SELECT * FROM cell_summary ORDER BY case_name", db=store.url)
    for cell, nothing in (view, twoheads.summary("c", db=store.url)):
        assert {key: cell[key] for key in expected} == pytest.approx(expected)
        assert (nothing["mean_gap"], nothing["success_rate"]) == (0, 1)
    assert cell["sd_savings"] == pytest.approx(savings.std(ddof=1))


def test_seeds_with_gaps_take_only_their_own_runs(store):
    submit(store, seeds=5)
    submit(store, "odd", seeds=[1, 3, 5])
    submitting.cancel(store, "c")
    assert (read_status(store, "odd").pending, drain(store, "de")) == (3, 3)
    assert [state for state, _ in states(store)] == ["done", "cancelled"] * 2 + ["done"]


def test_an_unknown_campaign_gets_a_suggestion(store):
    submit(store, "monday")
    with pytest.raises(twoheads.InputError, match="did you mean 'monday'"):
        read_status(store, "mondy")


def test_a_shared_run_gets_the_longest_limit_and_an_optimum_none(store):
    def limit(run):
        return tell(store, wants_limit=run).limits[run]

    submit(store, seeds=3, run_seconds=1)
    submit(store, "longer", seeds=[2, 3], run_seconds=5)
    submit(store, "unlimited", seeds=[3])
    runs = [row["run_id"] for row in read_records(store, "c")]
    assert [limit(run) for run in runs] == [1, 5, math.inf]
    submitting.cancel(store, "unlimited")
    assert [limit(run) for run in runs] == [1, 5, 5]
    optimum = claim(store, next_task(store, family="exact"))
    assert limit(*optimum.seeds) == math.inf


@pytest.mark.parametrize(
    ("limit", "state"),
    [({"run_seconds": 2}, "failed"), ({"run_seconds": 3}, "pending"), ({}, "pending")],
)
def test_a_run_that_timed_out_goes_again_only_with_more_time(store, limit, state):
    submit(store, seeds=1, run_seconds=2)
    claimed = claim(store, next_task(store))
    assert list(claimed.limits.values()) == [2]
    finish(store, claimed, dict.fromkeys(claimed.seeds, Timeout(2)))
    submit(store, "other", seeds=1, **limit)
    assert states(store) == [(state, 1)]


def test_a_worker_that_comes_back_from_silence_costs_its_runs_no_life(store):
    submit(store, seeds=1)
    for _ in range(5):
        claimed = claim(store, next_task(store), lease=-1)
        abandon_silent(store, claimed.token)
        assert tell(store, tasks=[Progress(claimed.token)]).was_late
    assert states(store) == [("pending", 5)]


def test_a_run_that_three_silent_workers_have_failed_goes_again_if_one_comes_back(store):
    submit(store, seeds=1)
    for _ in range(3):
        claimed = claim(store, next_task(store), lease=-1)
        abandon_silent(store, claimed.token)
    assert states(store) == [("failed", 3)]
    tell(store, tasks=[Progress(claimed.token)])
    assert (drain(store, "de"), states(store)) == (1, [("done", 4)])


def test_a_finish_that_is_repeated_erases_no_real_crash(store):
    submit(store, seeds=1, algorithms=["de(1)"], cases=["bbob(function=1,size=2)"])
    for _ in range(3):
        claimed = claim(store, next_task(store))
        for _ in range(2):  # as after a connection that broke during the commit
            finish(store, claimed, dict.fromkeys(claimed.seeds, Crash("bang")))
    assert next_task(store) is None
    assert "lost its worker 3 times" in twoheads.status("c", db=store.url).failures[0].cause
