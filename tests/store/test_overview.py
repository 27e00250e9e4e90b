"""The quick reading of a campaign agrees with the thorough ones."""

import time
from collections import Counter
from dataclasses import replace

import pytest
from sqlalchemy import update

import twoheads
from tests.support.by_hand import (
    claim,
    drain,
    finish,
    next_task,
    submit,
)
from twoheads_store import overview, progress
from twoheads_store.overview import read_overview, read_submissions
from twoheads_store.status import read_status
from twoheads_store.stored_campaign import open_campaign
from twoheads_store.tables import campaigns, runs

CASES = ["pbo(function=2,size=9)", "pbo(function=1,size=8)"]


@pytest.mark.parametrize("seeds", [6, [2, 3, 5, 8, 13, 21]])
def test_counts_and_means_are_those_of_the_results(store, seeds):
    grid = {"generations": 1, "population": 4}
    submit(store, "overlaps", cases=CASES[1:], algorithms=["ga", "pso"], seeds=[3, 4, 30], **grid)
    drain(store)
    submit(store, cases=CASES, algorithms=["pso", "de(1)", "ga"], seeds=seeds, **grid)
    drain(store, "pso")
    failing = claim(store, next_task(store, most=2))
    finish(store, failing, dict.fromkeys(failing.seeds, "ValueError"))
    claim(store, next_task(store, most=3))
    next_task(store, most=1)

    found = read_overview(store, "c", with_sample=True)
    rows = twoheads.results("c", db=store.url)
    expected = Counter((row["state"], row["case_name"], row["algorithm"]) for row in rows)
    assert ([case.name for case in found.cases], found.labels) == (CASES, ["pso", "de(1)", "ga"])
    for state, table in found.counts.items():
        assert table.any()
        assert table.tolist() == [[expected[state, c, a] for a in found.labels] for c in CASES]
    for cell in twoheads.query("SELECT * FROM cell_summary WHERE campaign = 'c'", db=store.url):
        values = found.sample.cells[cell["case_name"], cell["algorithm"]].value
        assert values.mean() == pytest.approx(cell["mean_value"])
    moving = {"rate": None, "under_way": ()}
    assert replace(found.status, **moving) == replace(read_status(store, "c"), **moving)


def test_a_large_campaign_is_counted_exactly_and_sampled_by_its_lowest_seeds(store, monkeypatch):
    monkeypatch.setattr(overview, "_SAMPLED_RUNS", 100)
    submit(store, cases=[CASES[0], {"file": CASES[0], "name": "twin"}], seeds=1_000)
    mark_done(store, runs.c.seed.between(2, 604), seconds_ago=100)
    found = read_overview(store, "c", with_sample=True)
    assert (found.status.done, found.status.pending) == (2 * 603, 2 * 397)
    cell = found.sample.cells["twin", "de(1)"]
    assert (cell.seeds.tolist(), cell.missing) == (list(range(2, 51)), 1)


def test_the_rate_is_that_of_late(store, monkeypatch):
    submit(store, cases=CASES[:1], seeds=1_000)
    submit(store, "other", cases=CASES[:1], seeds=list(range(2_000, 2_030)))
    with store.writing() as connection:
        connection.execute(update(campaigns).values(submitted_at=time.time() - 10_000))
    assert read_status(store, "c").rate is None
    mark_done(store, runs.c.seed <= 500, seconds_ago=5_000)
    assert read_status(store, "c").rate == pytest.approx(500 / 10_000, rel=0.01)
    mark_done(store, runs.c.seed.between(501, 600), seconds_ago=1_000)
    monkeypatch.setattr(progress, "_RATE_RUNS", 200)
    assert read_status(store, "c").rate == pytest.approx(100 / 5_000, rel=0.01)
    mark_done(store, runs.c.seed > 940, seconds_ago=0)
    assert read_status(store, "c").rate == pytest.approx(60 / 30)


def mark_done(store, which, seconds_ago):
    done = {"state": "done", "campaign_id": None, "value": 1}
    with store.writing() as connection:
        moment = time.time() - seconds_ago
        connection.execute(update(runs).where(which).values(finished_at=moment, **done))


def test_a_cell_keeps_every_digit_of_its_seeds(store):
    seeds = [3, 2**63 - 2, 2**63 - 1]
    submit(store, cases=CASES[:1], seeds=seeds, generations=1)
    drain(store)
    with open_campaign(store, "c") as campaign:
        (cell,) = campaign.results().cells.values()
        histories = list(campaign.histories(2, solutions=True))
    assert cell.seeds.tolist() == seeds
    assert [(run.seed, len(run.solution)) for run in histories] == [(3, 9), (2**63 - 2, 9)]
    assert [run.run_id for run in histories] == cell.run_ids[:2].tolist()


def test_busy_campaigns_come_first_and_then_the_latest(store):
    for seed, name in enumerate(("busy", "old", "new"), 1):
        submit(store, name, cases=CASES[:1], seeds=[seed])
    for name in ("old", "new"):
        twoheads.cancel(name, db=store.url)
    assert [each.name for each in read_submissions(store)] == ["busy", "new", "old"]
