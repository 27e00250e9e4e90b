"""Algorithms that a campaign only reads from the store: published runs, and earlier revisions."""

from dataclasses import replace

import numpy as np
import pytest

import twoheads
from tests.support.by_hand import claim, drain, next_task, submit
from tests.support.published import coco_files, falling_errors, table, write_files
from twoheads import InputError
from twoheads_scheduler.campaign_file import read_campaign
from twoheads_scheduler.planning import make_plan
from twoheads_store import submitting
from twoheads_store.overview import read_overview
from twoheads_store.schema import open_store
from twoheads_store.stored_campaign import open_campaign
from twoheads_store.stored_results import read_results

ERRORS = falling_errors(runs=5)
CASES = ["cec2017(function=1|3|4,size=2)"]
RIVAL = "published:their DE"


def read_histories(store, name, most_seeds=None):
    with open_campaign(store, name) as campaign:
        return list(campaign.histories(most_seeds))


@pytest.fixture
def files(tmp_path):
    texts = {"their DE_1_2.txt": table(ERRORS), "their DE_3_2.txt": table(ERRORS[:, :3])}
    return write_files(tmp_path / "theirs", texts | {"their DE_5_2.txt": table(ERRORS)})


def bring_in(files, db, **more):
    return twoheads.import_(files, format="cec", suite="cec2017", db=db, **more)


@pytest.fixture
def with_rival(store, db, files):
    bring_in(files, db)
    submit(store, cases=CASES, algorithms=["de(1)", RIVAL], seeds=[4, 70])
    return store


def published_rows(db, name="c"):
    rows = (row for row in twoheads.results(name, db=db) if row["algorithm"] == RIVAL)
    return sorted((row["case_name"], row["seed"], row["value"], row["state"]) for row in rows)


def test_a_rival_has_all_its_runs_whatever_the_seeds_and_none_is_computed(with_rival, db, caplog):
    notices = [record.message for record in caplog.get_records("setup")]
    assert f"{RIVAL} has no runs on cec2017(function=4,size=2)" in notices
    before = twoheads.status("c", db=db)
    assert (before.total, before.done, before.pending) == (14, 8, 6)
    assert drain(with_rival) == 6
    assert twoheads.retry("c", db=db).state == "done"

    assert published_rows(db) == [
        (f"cec2017(function={function},size=2)", seed, 100 * function + error, "done")
        for function, runs in ((1, 5), (3, 3))
        for seed, error in enumerate(ERRORS[-1, :runs], 1)
    ]
    cells = [
        cell for (_, label), cell in read_results(with_rival, "c").cells.items() if label == RIVAL
    ]
    assert [(len(cell.value), cell.missing) for cell in cells] == [(5, 0), (3, 0), (0, 0)]
    assert (cells[0].checkpoints[-1], cells[0].digits) == (20_000, 6)
    overview = read_overview(with_rival, "c", with_sample=True)
    assert (overview.status.done, overview.totals.tolist()) == (14, [[2, 5], [2, 3], [2, 0]])
    lowest = {(run.algorithm, run.seed) for run in read_histories(with_rival, "c", most_seeds=1)}
    assert lowest == {("de(1)", 4), (RIVAL, 1)}


def test_published_runs_are_never_replayed(with_rival, db):
    drain(with_rival)
    found = twoheads.verify("c", db=db)
    assert (found["same"], found["checked"]) == (True, 6)
    theirs = next(row for row in twoheads.results("c", db=db) if row["algorithm"] == RIVAL)
    with pytest.raises(InputError, match="imported"):
        twoheads.replay(theirs["run_id"], db=db)


def test_importing_twice_adds_nothing_and_other_runs_need_another_name(store, db, files):
    assert bring_in(files, db) == {
        "campaigns": [],
        "algorithms": [RIVAL],
        "added": 13,
        "already_held": 0,
    }
    assert bring_in(files, db)["added"] == 0
    write_files(files, {"their DE_2_2.txt": table(ERRORS), "their DE_3_2.txt": table(ERRORS / 2)})
    with pytest.raises(InputError, match=r"DE_3_2.txt: the store has other runs .* --rename"):
        bring_in(files, db)
    assert twoheads.query("SELECT COUNT(*) AS runs FROM runs", db=db) == [{"runs": 13}]
    assert bring_in(files, db, rename={"their DE": "v2"})["algorithms"] == ["published:v2"]


def test_a_rival_that_the_store_lacks_is_refused_and_nothing_is_recorded(store, db, files):
    with pytest.raises(InputError, match="twoheads import"):
        submit(store, cases=CASES, algorithms=[RIVAL])
    bring_in(files, db)
    with pytest.raises(InputError, match=f"did you mean '{RIVAL}'"):
        submit(store, cases=CASES, algorithms=["published:their de"])
    with pytest.raises(InputError, match=r"no run on any case .* cec2017 at size 2"):
        submit(store, cases=["cec2014(function=1,size=2)"], algorithms=[RIVAL])
    assert twoheads.campaigns(db=db) == []


def test_they_survive_export_import_and_delete(with_rival, db, tmp_path):
    expected = published_rows(db)
    exported = twoheads.export("c", tmp_path / "c.db", db=db)
    twoheads.import_(exported, db=tmp_path / "other.db")
    assert published_rows(exported) == published_rows(tmp_path / "other.db") == expected
    assert twoheads.submit(
        {"name": "again", "cases": CASES, "algorithms": [RIVAL]}, db=tmp_path / "other.db"
    ).finished
    assert twoheads.import_(exported, db=db)["added"] == 0

    with pytest.raises(InputError, match="campaign 'c' names"):
        twoheads.delete(RIVAL, db=db)
    assert twoheads.delete("c", db=db) == 6
    submit(with_rival, cases=CASES, algorithms=[RIVAL], control=RIVAL)
    assert published_rows(db) == expected
    assert (twoheads.delete("c", db=db), twoheads.delete(RIVAL, db=db)) == (0, 13)
    assert twoheads.query("SELECT id FROM cases UNION SELECT id FROM algorithms", db=db) == []


def test_an_instances_runs_from_coco_get_seeds_from_1(store, db, tmp_path):
    twoheads.import_(write_files(tmp_path / "coco", coco_files()), format="coco", db=db)
    cases = ["bbob(function=8,size=2,instance=1|2)"]
    submit(store, cases=cases, algorithms=["published:my algorithm"])
    rows = twoheads.results("c", db=db)
    assert [row["seed"] for row in rows] == [1, 2, 1]
    assert [row["error_to_optimum"] for row in rows] == pytest.approx([3.5, 5.5, 4.5])


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "give --format cec or coco"),
        ({"format": "cec"}, "give --suite"),
        ({"format": "cec", "suite": "cec2020"}, "unknown suite"),
        ({"format": "coco", "suite": "cec2017"}, "only with --format cec"),
        ({"format": "coco"}, r"no \.info file"),
    ],
)
def test_a_wrong_format_is_refused_before_a_store_is_made(files, tmp_path, given, cause):
    with pytest.raises(InputError, match=cause):
        twoheads.import_(files, db=tmp_path / "new.db", **given)
    assert not (tmp_path / "new.db").exists()


@pytest.mark.parametrize(
    ("suite", "size", "budget"), [("cec2017", 2, 20_000), ("cec2022", 10, 200_000)]
)
def test_our_own_result_files_import_as_the_runs_that_we_made(tmp_path, suite, size, budget):
    db = str(tmp_path / "store.db")
    keys = {"cases": [f"{suite}(function=1|4,size={size})"], "seeds": 2}
    ours = f"lshade(evaluations={budget},stop_at_error=1e-8)"
    with open_store(db, create=True) as store:
        submit(store, "short", algorithms=["lshade(evaluations=5000)"], **keys)
        submit(store, algorithms=[ours], **keys)
        drain(store)
        with pytest.raises(InputError, match="had 5,000 evaluations"):
            twoheads.export("short", tmp_path / "files", format="cec", db=db)
        folder = twoheads.export("c", tmp_path / "files", format="cec", db=db)
        (name,) = twoheads.import_(folder, format="cec", suite=suite, db=db)["algorithms"]
        submit(store, "back", algorithms=[name], **keys)
        pairs = zip(read_histories(store, "c"), read_histories(store, "back"), strict=True)
    for made, read in pairs:
        assert read.value == pytest.approx(made.value, abs=1e-8, rel=0)
        assert read.evaluations == (
            made.trace[-1][0] if suite == "cec2022" and read.value % 100 == 0 else budget
        )
        for evaluations, value in read.trace:
            reached = min(best for by, best in made.trace if by <= evaluations)
            assert value == pytest.approx(reached, abs=1e-8, rel=1e-15)


def test_an_algorithm_that_is_only_stored_has_its_ended_runs_and_waits_for_none(
    store, db, tmp_path
):
    submit(store, "old", algorithms=["de(2)"], seeds=3)
    drain(store)
    submit(store, "old", algorithms=["de(2)"], seeds=4)
    running = claim(store, next_task(store))
    keys = {"cases": ["builtin:8x14"], "algorithms": ["de(2)"], "generations": 30}
    plan = make_plan(read_campaign({"name": "c", "seeds": [2, 3, 4, 5], **keys}))
    submitting.submit(store, replace(plan, only_stored=["de(2)"]))

    status = twoheads.status("c", db=db)
    assert (list(running.seeds.values()), status.state, status.total) == ([4], "done", 2)
    (cell,) = read_results(store, "c").cells.values()
    assert (np.array_equal(cell.seeds, [2, 3]), cell.missing) == (True, 2)
    twoheads.delete("old", db=db)
    exported = twoheads.export("c", tmp_path / "c.db", db=db)
    for place in (db, exported):
        assert [row["seed"] for row in twoheads.results("c", db=place)] == [2, 3]
    assert next_task(store) is None
