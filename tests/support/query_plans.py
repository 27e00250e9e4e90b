"""The plans of the statements that a block runs, as far as their text holds some words.

Each gives a list, which is filled when the block ends.
"""

from contextlib import contextmanager


@contextmanager
def sqlite_plans(connection, words):
    statements = []
    plans = []
    driver = connection.connection.driver_connection
    driver.set_trace_callback(statements.append)
    yield plans
    driver.set_trace_callback(None)
    for sql in statements:
        if words in sql:
            plans.append(driver.execute(f"EXPLAIN QUERY PLAN {sql}").fetchall())


@contextmanager
def postgres_plans(connection, words):
    notices = []
    plans = []
    driver = connection.connection.driver_connection
    driver.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    driver.execute("LOAD 'auto_explain'; SET LOCAL auto_explain.log_min_duration = 0")
    driver.execute("SET LOCAL auto_explain.log_level = notice")
    yield plans
    plans.extend(notice for notice in notices if words in notice)
