import shutil
import sqlite3
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

import twoheads
from tests.store.dump_schema import migrated_schema
from tests.support.by_hand import drain, submit
from twoheads_store import schema
from twoheads_store.schema import known_versions, open_store

RELEASED = Path(__file__).with_name("released")
NEXT = """
from alembic import op
revision, down_revision = "9000", {last!r}
def upgrade():
    op.execute("ALTER TABLE runs ADD COLUMN note TEXT")
    {more}
"""


def test_the_migrations_add_up_to_the_tables(store):
    with store.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), SQLModel.metadata) == []


def test_a_new_file_starts_as_the_migrations_would_leave_it():
    assert schema.NEW_STORE.read_text() == migrated_schema()


def test_new_stores_have_ids_of_their_own(tmp_path):
    for name in ("a.db", "b.db"):
        open_store(str(tmp_path / name), create=True).close()
    a, b = (twoheads.query("SELECT id FROM store", db=file) for file in tmp_path.glob("*.db"))
    assert a != b


def test_the_first_store_opens_whole(tmp_path):
    db = tmp_path / "old.db"
    with sqlite3.connect(db) as connection:
        connection.executescript((RELEASED / "0001/first.sql").read_text())
    rows = twoheads.results("kept", db=db)
    assert [row["state"] for row in rows] == ["done"] * 4 + ["pending"] * 2
    assert (rows[0]["savings"], rows[0]["optimum"]) == (pytest.approx(51.736272),) * 2
    assert all(twoheads.replay(row["run_id"], db=db)["same"] for row in rows[:4])
    with open_store(str(db)) as store:
        assert drain(store) == 2


def add_migration(tmp_path, monkeypatch, more=""):
    folder = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
    (folder / "versions/9000_next.py").write_text(NEXT.format(last=known_versions()[-1], more=more))
    monkeypatch.setattr(schema, "MIGRATIONS", folder)


def test_an_older_store_is_migrated_and_a_newer_one_refused_untouched(store, tmp_path, monkeypatch):
    submit(store)
    drain(store)
    before = twoheads.results("c", db=store.url)
    store.close()
    with monkeypatch.context() as later:
        add_migration(tmp_path, later)
        assert twoheads.results("c", db=store.url) == before
        assert twoheads.query("SELECT DISTINCT note FROM runs", db=store.url) == [{"note": None}]
    content = store.file and store.file.read_bytes()
    with pytest.raises(twoheads.InputError, match="version 9000, which is newer"):
        open_store(store.url, create=True)
    assert content == (store.file and store.file.read_bytes())


def test_a_migration_that_fails_changes_nothing(store, tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        add_migration(tmp_path, later, "1 / 0")
        with pytest.raises(ZeroDivisionError):
            open_store(store.url)
    with pytest.raises(twoheads.InputError, match="note"):
        twoheads.query("SELECT note FROM runs", db=store.url)


def store_id(db):
    with open_store(db, create=True) as store:
        return store.id


def test_many_processes_can_create_one_store_at_once(db):
    with ProcessPoolExecutor(4, get_context("spawn")) as pool:
        assert len(set(pool.map(store_id, [db] * 4))) == 1


def test_reading_creates_no_store(db, tmp_path):
    with pytest.raises(twoheads.InputError, match="there is no store"):
        twoheads.status("c", db=db)
    assert list(tmp_path.iterdir()) == []


def test_someone_elses_database_is_left_alone(tmp_path):
    with sqlite3.connect(tmp_path / "theirs.db") as connection:
        connection.execute("CREATE TABLE runs (distance)")
    with pytest.raises(twoheads.InputError, match="not a twoheads store"):
        open_store(str(tmp_path / "theirs.db"), create=True)
