import threading

import pytest

import twoheads
from tests.support.by_hand import drain, submit

WRITES = [
    "DELETE FROM runs",
    "UPDATE runs SET seed = seed + 100 RETURNING id",
    "DROP VIEW cell_summary",
    "CREATE TABLE notes (x INTEGER)",
    "CREATE TEMP TABLE notes (x INTEGER)",
    "SELECT 1; DELETE FROM runs",
    "COMMIT; DELETE FROM runs",
    "SELECT 1; COMMIT; SET TRANSACTION READ WRITE; DELETE FROM runs",
    "WITH gone AS (DELETE FROM runs RETURNING id) SELECT * FROM gone",
    "WITH x AS (SELECT 1) DELETE FROM runs",
    "SELECT * INTO notes FROM runs",
    "SELECT * FROM runs FOR UPDATE",
    "SELECT nextval('runs_id_seq')",
    "SELECT set_config('transaction_read_only', 'off', false)",
    "PRAGMA user_version = 7",
    "PRAGMA writable_schema = 1",
    "VACUUM INTO '{file}'",
    "ATTACH '{file}' AS other",
    "COPY runs TO '{file}'",
    "SELECT lo_export(lo_from_bytea(0, 'x'), '{file}')",
    "",
]


def test_query_cannot_write(store, tmp_path):
    submit(store)
    before = twoheads.query("SELECT * FROM runs", db=store.url)
    for sql in WRITES:
        with pytest.raises(twoheads.InputError, match="read-only"):
            twoheads.query(sql.format(file=tmp_path / "made"), db=store.url)
    assert twoheads.query("SELECT * FROM runs", db=store.url) == before
    assert not (tmp_path / "made").exists()


def test_ordinary_sql_is_passed_on_as_it_is(store):
    submit(store, "50%: it's ?")
    sql = """WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 2)
        SELECT i, i, ':x' AS y FROM n -- note"""
    assert twoheads.query(sql, db=store.url)[1] == {"i": 2, "i_2": 2, "y": ":x"}
    sql = "SELECT COUNT(*) AS n FROM run_results WHERE campaign LIKE '50%: it''s ?';"
    assert twoheads.query(sql, db=store.url) == [{"n": 4}]


def test_readers_and_writers_do_not_wait_for_each_other(store):
    submit(store)
    count = "SELECT COUNT(*) FROM run_results WHERE state = 'done'"
    with store.reading() as snapshot:
        assert snapshot.exec_driver_sql(count).scalar() == 0
        worker = threading.Thread(target=drain, args=(store,))
        worker.start()
        worker.join(60)
        assert not worker.is_alive()
        assert snapshot.exec_driver_sql(count).scalar() == 0
    with store.writing(checkpoint=True):
        assert twoheads.status("c", db=store.url).done == 4
        assert len(twoheads.query(count, db=store.url)) == 1
