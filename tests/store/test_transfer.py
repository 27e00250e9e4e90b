"""Export, import, delete and verify, on both databases, with the steps of a run taken by hand."""

import json
import shutil
import sqlite3
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest
from sqlalchemy import func, select, update

import twoheads
from tests.support import by_hand
from tests.support.by_hand import claim, drain, finish, next_task, solve
from twoheads import InputError
from twoheads_store import tables
from twoheads_store.schema import open_store
from twoheads_store.transfer.copying import PORTABLE

RELEASED = Path(__file__).parent / "released" / "0001"
ODD = 'it\'s <b>"é"</b>\t\\N; --'

submit = partial(by_hand.submit, encoding="repair")
"""So that every run, however short, has a solution and a trace."""


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.slow)])
def db(request, tmp_path):
    if request.param == "sqlite":
        return str(tmp_path / "store.db")
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def other(tmp_path):
    with open_store(str(tmp_path / "other.db"), create=True) as opened:
        yield opened


def rows(store, name="c"):
    """In an order and a form that two stores share."""
    found = twoheads.results(name, db=store.url)
    keyed = {(row["case_name"], row["algorithm"], row["seed"]): row for row in found}
    return {key: row | {"run_id": None, "campaign": None} for key, row in keyed.items()}


def sizes(store):
    with store.reading() as connection:
        return {
            table.name: connection.scalar(select(func.count()).select_from(table))
            for table in (*PORTABLE, tables.tasks)
        }


def change(store, table, where, **values):
    with store.writing() as connection:
        assert connection.execute(update(table).where(where).values(**values)).rowcount


def first_run(store, name="c"):
    return twoheads.results(name, db=store.url)[0]["run_id"]


def fail_one(store):
    claimed = claim(store, next_task(store, most=1))
    finish(store, claimed, dict.fromkeys(claimed.seeds, "ValueError: no"))


def test_every_table_either_travels_or_is_known_to_stay():
    staying = {tables.stores, tables.tasks, tables.services, tables.host_failures}
    staying.add(tables.silent_tasks)
    assert set(tables.runs.metadata.tables.values()) == {*PORTABLE, *staying}


def test_an_export_holds_one_campaign_whole_in_one_file(store, tmp_path):
    submit(store, "unrelated", cases=["builtin:4x10"], algorithms=["de(2)"])
    submit(store, ODD, cases=[{"name": ODD, "file": "builtin:8x14"}], seeds=[1, 5, 2**62])
    drain(store)
    file = twoheads.export(ODD, tmp_path / "out" / "a #1?.db", db=store.url)

    assert list(file.parent.iterdir()) == [file]
    with closing(sqlite3.connect(file)) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("delete",)
    assert twoheads.campaigns(db=file) == [ODD]
    for read in (twoheads.results, twoheads.traces):
        assert read(ODD, db=file) == read(ODD, db=store.url)
    parameters = "SELECT * FROM algorithm_parameters WHERE algorithm = 'de(1)' ORDER BY parameter"
    assert twoheads.query(parameters, db=file) == twoheads.query(parameters, db=store.url) != []
    assert twoheads.status(ODD, db=file).state == "done"
    assert twoheads.verify(ODD, db=file)["same"]
    with open_store(str(file)) as exported:
        assert exported.id != store.id
        assert (sizes(exported)["cases"], sizes(exported)["runs"]) == (1, 3 + 1)


def test_an_export_of_a_running_campaign_resumes_on_its_own(store, tmp_path):
    submit(store, seeds=6)
    fail_one(store)
    done = claim(store, next_task(store, most=2))
    finish(store, done, solve(store, done))
    running = claim(store, next_task(store, most=1))
    next_task(store, most=1)
    file = twoheads.export("c", tmp_path / "c.db", db=store.url)

    with open_store(str(file)) as exported:
        states = [(row["state"], row["attempts"]) for row in rows(exported).values()]
        assert states == [("failed", 1), ("done", 1), ("done", 1), *[("pending", 0)] * 3]
        assert sizes(exported)["tasks"] == 0
        assert drain(exported, "de") == 3
    assert finish(store, running, solve(store, running)) == 1


@pytest.mark.parametrize("taken", ["c.db", "c.db-wal"])
def test_an_export_overwrites_nothing(other, tmp_path, taken):
    submit(other)
    (tmp_path / taken).write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        twoheads.export("c", tmp_path / "c.db", db=other.url)
    assert (tmp_path / taken).read_text() == "mine"


def test_an_export_that_fails_leaves_nothing(other, tmp_path):
    with pytest.raises(InputError, match="no campaign 'c'"):
        twoheads.export("c", tmp_path / "out" / "c.db", db=other.url)
    assert list((tmp_path / "out").iterdir()) == []


def test_an_import_keeps_a_shared_run_once_and_can_be_repeated(store, other):
    submit(store, "ours", cases=["builtin:4x10", "builtin:8x14"], algorithms=["de(2)", "de(1)"])
    submit(other, ODD, algorithms=["de(1)", "de(3)"], seeds=[3, 4, 9])
    drain(store)
    drain(other)
    ours = rows(store, "ours")

    imported = twoheads.import_(other.url, db=store.url)
    # Both had seeds 3 and 4 of de(1). The run that found the optimum is not counted.
    assert imported == {"campaigns": [ODD], "added": 4, "already_held": 2}
    assert rows(store, "ours") == ours
    assert twoheads.verify(ODD, db=store.url)["same"]
    values = {key: row["value"] for key, row in rows(store, ODD).items()}
    assert values == {key: row["value"] for key, row in rows(other, ODD).items()}
    before = sizes(store)
    assert twoheads.import_(other.url, db=store.url)["added"] == 0
    assert sizes(store) == before

    submit(store, "later", algorithms=["de(4)"])  # PostgreSQL's sequences are still in step
    assert drain(store) == 4


def test_a_store_comes_back_whole_from_either_database(store, other):
    submit(store, cases=["builtin:4x10", "pbo(function=1,size=8)"], algorithms=["pso"], seeds=2)
    drain(store)
    twoheads.import_(store.url, db=other.url)
    assert rows(other) == rows(store)
    assert sizes(other) == sizes(store)


def test_imported_results_replace_failed_waiting_and_running_runs(store, other):
    submit(other)
    drain(other)
    submit(store)
    fail_one(store)
    running = claim(store, next_task(store, most=1))

    assert twoheads.import_(other.url, db=store.url)["added"] == 4
    assert finish(store, running, solve(store, running)) == 0
    assert rows(store) == rows(other)
    assert twoheads.status("c", db=store.url).state == "done"
    assert sizes(store) == sizes(other)


def test_an_unfinished_import_resumes_and_spoils_no_result(store, other):
    submit(other, "theirs", seeds=6)
    fail_one(other)
    claim(other, next_task(other, most=100))
    submit(store, seeds=2)
    drain(store)

    twoheads.import_(other.url, db=store.url)
    assert [row["state"] for row in rows(store, "theirs").values()] == ["done"] * 2 + [
        "pending"
    ] * 4
    assert drain(store) == 4


@pytest.mark.parametrize(
    ("table", "key", "forged", "named"),
    [
        (tables.runs, "id", {"value": 1.5}, "value"),
        (tables.details, "run_id", {"trace": [[1, 2.0]]}, "trace"),
    ],
)
def test_two_results_for_one_run_stop_the_whole_import(store, other, table, key, forged, named):
    submit(store)
    submit(other, "theirs", algorithms=["de(1)", "de(2)"])
    drain(store, "de")
    drain(other, "de")
    change(other, table, table.c[key] == first_run(other, "theirs"), **forged)
    before = sizes(store)
    with pytest.raises(InputError, match=rf"(?s)for 1 of.*builtin:8x14 with seed 1: {named}$"):
        twoheads.import_(other.url, db=store.url)
    assert sizes(store) == before


def test_one_number_written_in_two_ways_is_no_conflict(store, other):
    for each in (store, other):
        submit(each, seeds=1)
        drain(each, "de")
    with other.reading() as connection:
        trace = connection.scalars(select(tables.details.c.trace)).one()
    as_floats = [[float(number) for number in point] for point in trace]
    assert json.dumps(as_floats) != json.dumps(trace)
    change(other, tables.details, tables.details.c.run_id > 0, trace=as_floats)
    assert twoheads.import_(other.url, db=store.url)["already_held"] == 1


def test_exact_at_its_time_limit_may_differ_and_the_better_optimum_stays(store, other):
    for each in (store, other):
        submit(each, seeds=1)
        drain(each)
    (optimum,) = {row["optimum"] for row in rows(other).values()}
    unproved = {"optimum": optimum - 1, "bound": optimum + 1, "proved": False}
    change(store, tables.cases, tables.cases.c.id > 0, **unproved)
    change(store, tables.runs, tables.runs.c.seed == 0, value=optimum - 1)

    twoheads.import_(other.url, db=store.url)
    (row,) = rows(store).values()
    assert (row["optimum"], row["proved"]) == (optimum, True)

    change(other, tables.cases, tables.cases.c.id > 0, optimum=optimum + 5, bound=optimum + 5)
    change(store, tables.runs, tables.runs.c.seed == 0, value=optimum)
    with pytest.raises(InputError, match="disagree on the optimum of builtin:8x14"):
        twoheads.import_(other.url, db=store.url)


def test_one_name_for_two_grids_needs_a_rename(store, other):
    submit(store, algorithms=["de(1)", "de(2)"])
    submit(other, algorithms=["de(2)", "de(1)"])
    twoheads.import_(other.url, db=store.url)  # their order is no difference
    submit(other, algorithms=["de(2)", "de(1)"], seeds=5)
    with pytest.raises(InputError, match="already has a campaign 'c', with other seeds"):
        twoheads.import_(other.url, db=store.url)
    with pytest.raises(InputError, match="no campaign 'cc' to rename"):
        twoheads.import_(other.url, db=store.url, rename={"cc": "d"})
    twoheads.import_(other.url, db=store.url, rename={"c": "d"})
    assert (len(rows(store)), len(rows(store, "d"))) == (8, 10)


def test_a_released_store_is_imported_and_left_as_it_was(store, tmp_path):
    folder = tmp_path / "archive"
    folder.mkdir()
    file = Path(shutil.copy(RELEASED / "sqlite.db", folder))
    migrated = shutil.copy(file, tmp_path / "migrated.db")

    assert twoheads.import_(file, db=store.url)["campaigns"] == ["finished", "half"]
    assert file.read_bytes() == (RELEASED / "sqlite.db").read_bytes()
    assert list(folder.iterdir()) == [file]
    with open_store(str(migrated)) as expected:
        assert rows(store, "finished") == rows(expected, "finished")
        for key, row in rows(store, "half").items():
            assert row["state"] == "pending" or row == rows(expected, "half")[key]
    assert twoheads.status("half", db=store.url).done == 31
    assert twoheads.verify("half", db=store.url, plugins=[RELEASED / "guess.py"])["same"]
    with pytest.raises(InputError, match=r"needs revision \w+ of guess; give it with --plugin"):
        twoheads.verify("half", db=store.url)


@pytest.mark.parametrize("content", [None, b"", b"driver,passenger\n" * 100])
def test_what_is_no_store_is_refused_by_name_and_makes_none(tmp_path, content):
    file = tmp_path / "wrong.db"
    if content is not None:
        file.write_bytes(content)
    with pytest.raises(InputError, match=r"wrong\.db"):
        twoheads.import_(file, db=tmp_path / "new.db")
    assert not (tmp_path / "new.db").exists()


def test_delete_leaves_what_another_campaign_wants_and_then_nothing(store):
    submit(store, cases=["builtin:4x10", "builtin:8x14"], algorithms=["de(1)", "de(2)"])
    submit(store, "kept", seeds=[2, 4])
    drain(store)
    kept = rows(store, "kept")

    assert twoheads.delete("c", db=store.url) == 16 - 2
    assert twoheads.campaigns(db=store.url) == ["kept"]
    assert rows(store, "kept") == kept
    left = sizes(store)
    assert (left["cases"], left["runs"], left["run_details"]) == (1, 2 + 1, 2 + 1)
    submit(store, "kept", seeds=[2])  # seed 4 now belongs to no grid
    twoheads.delete("kept", db=store.url)
    assert not any(sizes(store).values())


def test_delete_hands_shared_tasks_to_another_campaign_and_stops_the_rest(store):
    submit(store, seeds=[1, 2, 3, 4])
    submit(store, "larger", seeds=[2, 3, 4, 5, 6])
    unwanted = claim(store, next_task(store, most=1))
    running = claim(store, next_task(store, most=1))
    queued = next_task(store, most=1)
    results = solve(store, unwanted)

    twoheads.delete("c", db=store.url)
    assert finish(store, unwanted, results) == 0
    for claimed in (running, claim(store, queued)):
        assert finish(store, claimed, solve(store, claimed)) == 1
    assert drain(store, "de") == 3


def test_a_cancelled_campaign_keeps_its_runs_when_another_is_deleted(store):
    submit(store, "paused")
    submit(store)
    twoheads.cancel("paused", db=store.url)
    next_task(store, most=2)
    assert twoheads.delete("c", db=store.url) == 0
    twoheads.retry("paused", db=store.url)
    assert drain(store, "de") == 4


def test_verify_names_each_run_that_differs(store):
    submit(store, seeds=5)
    with pytest.raises(InputError, match="no done run"):
        twoheads.verify("c", db=store.url)
    drain(store, "de")
    assert twoheads.verify("c", db=store.url, sample=2)["checked"] == 2
    forged = first_run(store) + 2
    change(store, tables.runs, tables.runs.c.id == forged, value=99.0)

    found = twoheads.verify("c", db=store.url, sample=100)
    assert (found["same"], found["checked"]) == (False, 5)
    run = {"run_id": forged, "case_name": "builtin:8x14", "algorithm": "de(1)", "seed": 3}
    assert found["different"] == [run | {"differences": ["savings"]}]


def test_verify_checks_only_the_solution_of_an_exact_that_ran_out_of_time(other):
    submit(other, algorithms=["exact"], seeds=1)
    drain(other)
    assert twoheads.verify("c", db=other.url)["timed_out"] == 0
    run_id = first_run(other)
    change(other, tables.runs, tables.runs.c.id == run_id, value=0.0, seconds=60.0)
    assert not twoheads.verify("c", db=other.url)["same"], "that is not its solution's value"
    change(other, tables.details, tables.details.c.run_id == run_id, solution=[])
    found = twoheads.verify("c", db=other.url)
    assert (found["same"], found["timed_out"]) == (True, 1)
