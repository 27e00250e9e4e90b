"""Stores that a release made open whole, resume, and replay, in this version."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import twoheads
from tests.store.released.make_stores import copy_inputs, finished_campaigns, more_seeds, readings
from twoheads_core.catalogue import Catalogue
from twoheads_store.frozen_cases import read_frozen_case
from twoheads_store.schema import open_store
from twoheads_store.stored_results import read_results
from twoheads_store.submitting import campaign_names

RELEASES = sorted(Path(__file__).with_name("released").glob("[0-9]*"))
WITH_EXPORTS = [folder for folder in RELEASES if (folder / "exported.db").exists()]


def noted(release, engine):
    """What the release read of its store, by the name of each table."""
    return json.loads((release / f"{engine}.json").read_text())


def plugins(release):
    return [file for file in sorted(release.glob("*.py")) if "import twoheads" in file.read_text()]


def assert_reads_as_before(old_rows, new_rows, ignoring=()):
    for old, new in zip(old_rows, new_rows, strict=True):
        assert list(new)[: len(old)] == list(old), "new columns come last"
        for key in old.keys() - set(ignoring):
            # The first release worked gaps out in two ways, which differed in their last bits.
            # So do a view's means, where the database chooses to sum in another order.
            rounded = isinstance(old[key], float) and ("gap" in key or key.startswith("mean_"))
            assert new[key] == (
                pytest.approx(old[key], rel=1e-15, abs=1e-15) if rounded else old[key]
            ), key


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(params=["sqlite", "postgres"])
def engine(request):
    return request.param


@pytest.fixture
def old_db(request, release, engine, tmp_path):
    if engine == "sqlite":
        return str(shutil.copy(release / "sqlite.db", tmp_path))
    server = request.getfixturevalue("postgres")
    url = server.new_database()
    server.execute((release / "postgres.sql").read_text(), url.rpartition("/")[2])
    return url


def test_it_reads_as_it_did_in_its_release(old_db, release, engine):
    now = readings(release, old_db)
    for name, old_rows in noted(release, engine).items():
        assert_reads_as_before(old_rows, now[name])


@pytest.mark.slow
def test_every_done_run_verifies_and_replays_as_the_same(old_db, release, engine):
    done = [row for row in noted(release, engine)["run_results"] if row["state"] == "done"]
    for name in [*finished_campaigns(release), "half"]:
        runs = [row["run_id"] for row in done if row["campaign"] == name]
        found = twoheads.verify(name, db=old_db, plugins=plugins(release))
        assert (found["different"], found["checked"], found["timed_out"]) == ([], len(runs), 0)
        for run_id in runs[::5]:
            replayed = twoheads.replay(run_id, db=old_db, plugins=plugins(release))
            assert replayed["differences"] == []


def test_its_campaign_files_still_name_the_stored_runs(old_db, release):
    count = "SELECT (SELECT COUNT(*) FROM runs) AS runs, COUNT(*) AS wanted FROM run_results"
    before = twoheads.query(count, db=old_db)
    for name in finished_campaigns(release):
        twoheads.submit(release / f"{name}.toml", db=old_db)
        status = twoheads.status(name, db=old_db)
        assert status.done == status.total
    assert twoheads.query(count, db=old_db) == before


@pytest.mark.slow
def test_it_resumes_and_computes_no_finished_run_again(old_db, release, lab):
    lab.env["TWOHEADS_DB"] = old_db
    before = {name: lab.rows(name) for name in [*finished_campaigns(release), "half"]}
    copy_inputs(release, lab)
    lab.write("half.toml", more_seeds(release / "half.toml"))
    for name in finished_campaigns(release):
        lab.cli("run", f"{name}.toml", "--no-flower")
    lab.cli("retry", "half")
    lab.cli("run", "half.toml", "--no-flower")

    for name in finished_campaigns(release):
        assert lab.rows(name) == before[name]
    for old, new in zip(before["half"], lab.rows("half"), strict=True):
        assert (new["run_id"], new["state"]) == (old["run_id"], "done")
        assert old["state"] != "done" or new == old


@pytest.mark.parametrize("release", WITH_EXPORTS, ids=lambda folder: folder.name)
def test_its_export_imports_whole_and_only_once(release, db):
    name = finished_campaigns(release)[-1]
    old_rows = noted(release, "sqlite")[f"results of {name}"]
    first = twoheads.import_(release / "exported.db", db=db)
    again = twoheads.import_(release / "exported.db", db=db)

    assert (first["campaigns"], first["added"]) == ([name], len(old_rows))
    assert (again["added"], again["already_held"]) == (0, len(old_rows))
    assert_reads_as_before(old_rows, twoheads.results(name, db=db), ignoring=["run_id"])
    assert twoheads.verify(name, db=db, plugins=plugins(release))["same"]


@pytest.mark.slow
@pytest.mark.parametrize("release", WITH_EXPORTS, ids=lambda folder: folder.name)
def test_its_runs_are_the_runs_that_this_version_computes(release, lab):
    copy_inputs(release, lab)
    names = finished_campaigns(release)
    for name in names:
        lab.cli("run", f"{name}.toml", "--no-flower")
    computed = {name: lab.rows(name) for name in names}

    exported = twoheads.import_(release / "exported.db", db=lab.db)
    assert (exported["added"], exported["already_held"]) == (0, len(computed[names[-1]]))
    whole = twoheads.import_(release / "sqlite.db", db=lab.db)
    assert whole["already_held"] == sum(map(len, computed.values()))
    assert {name: lab.rows(name) for name in names} == computed


def test_a_users_own_view_survives_the_migration(request, old_db, release, engine):
    view = "CREATE VIEW mine AS SELECT MAX(best_savings) AS top FROM cell_summary"
    if engine == "sqlite":
        with closing(sqlite3.connect(old_db)) as connection:
            connection.execute(view)
    else:
        request.getfixturevalue("postgres").execute(view, old_db.rpartition("/")[2])
    top = max(row["best_savings"] or 0 for row in noted(release, engine)["cell_summary"])
    assert twoheads.query("SELECT top FROM mine", db=old_db) == [{"top": top}]


def test_its_algorithms_gain_their_parameters_with_every_default(old_db):
    sql = """SELECT parameter, value, number FROM algorithm_parameters
             WHERE campaign = 'half' AND algorithm = 'de(1)'"""
    rows = {row.pop("parameter"): tuple(row.values()) for row in twoheads.query(sql, db=old_db)}
    assert (rows["vmax"], rows["cr"], rows["ties"]) == (("4", 4), ("0.5", 0.5), ("replace", None))


def test_its_cases_and_algorithms_read_as_new_ones_would(old_db, release):
    catalogue = Catalogue(plugins(release))
    with open_store(old_db) as store:
        for name in campaign_names(store):
            results = read_results(store, name)
            for algorithm in results.algorithms:
                now = catalogue.parse(algorithm.spec).parameters
                assert {key: algorithm.parameters.get(key) for key in now} == now
            for case in results.cases:
                kind = catalogue.kinds[case.kind]
                assert (case.measure, case.solver) == (kind.measure, kind.solver)
                thawed = kind.thaw(case.name, read_frozen_case(store, case.digest))
                assert case.parameters == thawed.parameters
