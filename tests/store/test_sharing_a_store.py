"""Other people, other versions and a pooler of connections, on one store."""

import shutil
import sqlite3
import time
from contextlib import closing

import psycopg
import pytest

import twoheads
from tests.support.by_hand import drain, submit
from tests.support.fixtures import tool
from tests.support.places import ROOT
from tests.support.servers import PgBouncer
from twoheads_store.schema import open_store

CAMPAIGN = {"name": "c", "cases": ["builtin:4x10"], "algorithms": ["de(1)"], "generations": 1}


def test_the_name_of_anothers_unfinished_campaign_needs_replace(store, monkeypatch):
    def submit_as(user, seeds, **options):
        with monkeypatch.context() as changed:
            changed.setenv("LOGNAME", user)
            return twoheads.submit(CAMPAIGN | {"seeds": seeds}, db=store.url, **options).total

    assert [submit_as("ada", 1), submit_as("ada", 2)] == [1, 2]
    with pytest.raises(twoheads.InputError, match=r"ada has an unfinished.*--replace"):
        submit_as("bo", 3)
    assert twoheads.status("c", db=store.url).total == 2
    with pytest.raises(twoheads.TwoheadsError, match="bo has replaced the campaign"):
        submit_as("ada", 2, wait=True, on_progress=lambda _: submit_as("bo", 3, replace=True))
    drain(store)
    assert submit_as("ada", 4) == 4, "a finished campaign's name is free"


@pytest.mark.parametrize("release", ["0001", "0002"])
def test_a_store_is_not_migrated_under_older_services(tmp_path, release):
    db = shutil.copy(ROOT / "tests/store/released" / release / "sqlite.db", tmp_path)

    def keep_services_alive_for(seconds):
        with closing(sqlite3.connect(db)) as connection, connection:
            connection.execute("UPDATE services SET alive_until = ?", [time.time() + seconds])
            return connection.execute("SELECT * FROM alembic_version").fetchone()

    keep_services_alive_for(600)
    with pytest.raises(twoheads.InputError, match="in use by an older twoheads: a scheduler on"):
        twoheads.campaigns(db=db)
    assert twoheads.import_(db, db=tmp_path / "other.db")["added"]
    assert keep_services_alive_for(-1) == (release,)
    assert twoheads.campaigns(db=db)


def test_nothing_is_left_in_a_pooled_session(postgres, tmp_path):
    with open_store(str(tmp_path / "theirs.db"), create=True) as theirs:
        submit(theirs)
        drain(theirs)
    left = """SELECT name FROM pg_settings WHERE source = 'session' AND setting <> reset_val
              UNION SELECT relname FROM pg_class WHERE relpersistence = 't'"""
    with PgBouncer(tool("pgbouncer"), postgres) as pooler:
        db = pooler.before(postgres.new_database())
        with psycopg.connect(db) as first, psycopg.connect(db) as second:  # opens both sessions
            first.execute("SELECT 1")
            second.execute("SELECT 1")
        assert [twoheads.import_(theirs.url, db=db)["added"] for _ in range(3)] == [4, 0, 0]
        with open_store(db, read_only=True) as reader, reader.reading():  # as Flower does
            pass
        with open_store(db) as store:
            submit(store, seeds=6)
            assert drain(store) == 2
        twoheads.query("SELECT 1", db=db)
        with psycopg.connect(db) as first, psycopg.connect(db) as second:
            assert [each.execute(left).fetchall() for each in (first, second)] == [[], []]
