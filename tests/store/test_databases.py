"""What we ask of SQLite and PostgreSQL, and what we do not assume of them."""

import math
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

import twoheads
from tests.support.by_hand import (
    claim,
    drain,
    finish,
    next_task,
    solve,
    submit,
)
from tests.support.fixtures import missing
from twoheads_store.schema import open_store
from twoheads_store.stored_run import read_run

RELEASED = Path(__file__).with_name("released") / "0001/sqlite.db"


@contextmanager
def read_only(folder):
    if os.geteuid():
        folder.chmod(0o555)
        yield
        folder.chmod(0o755)
        return
    # Permissions do not bind root.
    if subprocess.run(["mount", "--bind", "-o", "ro", folder, folder]).returncode:
        missing("root cannot make a read-only folder here")
    try:
        yield
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


@pytest.mark.parametrize("kind", ["closed", "with its log", "released"])
def test_a_store_in_a_read_only_folder_is_read_and_never_written(tmp_path, kind):
    folder = tmp_path / "archive 100%?"
    folder.mkdir()
    db = folder / "s.db"
    if kind == "released":
        shutil.copy(RELEASED, db)
    else:
        with open_store(str(tmp_path / "s.db"), create=True) as store:
            submit(store, "finished", seeds=48)
            drain(store)
            if kind == "with its log":
                shutil.copy(tmp_path / "s.db-wal", folder)
            else:
                store.close()
            shutil.copy(store.file, db)
    with read_only(folder):
        assert (
            twoheads.status("finished", db=db).done
            == len(twoheads.results("finished", db=db))
            == 48
        )
        sql = "SELECT SUM(runs) AS runs FROM cell_summary WHERE campaign = 'finished'"
        assert twoheads.query(sql, db=db) == [{"runs": 48}]
        with pytest.raises(twoheads.InputError, match=r"s\.db is read-only"):
            twoheads.cancel("finished", db=db)


def test_the_write_ahead_log_is_set_again(tmp_path):
    db = str(tmp_path / "s.db")
    open_store(db, create=True).close()
    with closing(sqlite3.connect(db)) as connection:
        connection.execute("PRAGMA journal_mode = DELETE")
    for only_reading, mode in [(True, "delete"), (False, "wal")]:
        with open_store(db, read_only=only_reading) as store, store.reading() as connection:
            connection.exec_driver_sql("SELECT * FROM store")  # a connection learns it by reading
            assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == mode


def test_an_old_sqlite_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(twoheads.InputError, match=r"SQLite .* needs 3\.35"):
        open_store(str(tmp_path / "s.db"), create=True)


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_database_that_is_not_utf8_is_refused(postgres, encoding):
    url = postgres.new_database(options=f"ENCODING '{encoding}' TEMPLATE template0")
    with pytest.raises(twoheads.InputError, match=f"{encoding}, and twoheads needs UTF-8"):
        open_store(url, create=True)


def test_writers_read_committed_rows_and_only_they_may_not_dawdle(postgres):
    url = postgres.new_database()
    name = url.rpartition("/")[2]
    postgres.execute(f"ALTER DATABASE {name} SET default_transaction_isolation = serializable")
    settings = """SELECT current_setting('transaction_isolation'),
                         current_setting('idle_in_transaction_session_timeout')"""
    with open_store(url, create=True) as store:
        with store.reading() as connection:
            assert connection.exec_driver_sql(settings).one() == ("repeatable read", "0")
        with store.writing() as connection:
            assert connection.exec_driver_sql(settings).one() == ("read committed", "10s")


def test_a_copy_on_postgres_has_its_own_id_for_any_user(postgres):
    url = postgres.new_database()
    with open_store(url, create=True) as store:
        original = store.id
    copy = postgres.new_database(options=f"TEMPLATE {url.rpartition('/')[2]}")
    with open_store(copy) as store:
        assert store.id != original
    postgres.execute(f"CREATE USER plain PASSWORD '{postgres.password}' IN ROLE pg_read_all_data")
    with open_store(url.replace(f"//{postgres.user}:", "//plain:")) as store:
        assert store.id == original


def test_infinity_in_json_is_kept(store):
    submit(store, seeds=1)
    claimed = claim(store, next_task(store))
    ((run, result),) = solve(store, claimed).items()
    learned = {"low": -math.inf, 'the "Infinity': "NaN"}
    finish(store, claimed, {run: replace(result, learned=learned)})
    assert read_run(store, run).result.learned == learned
