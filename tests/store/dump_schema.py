"""Writes the store's `new_store.sql` from the migrations: python -m tests.store.dump_schema"""

import re

from sqlalchemy import create_engine

from twoheads_store import schema

HEADING = """\
-- An empty SQLite store, as the migrations leave it. Running this is far quicker than they are.
-- Do not edit it: `python -m tests.store.dump_schema` writes it."""


def migrated_schema():
    with create_engine("sqlite://").begin() as connection:
        schema.run_migrations(connection)
        made = connection.exec_driver_sql("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL")
        statements = sorted(map(laid_out, made.scalars()), key=in_order_of_need)
    statements += [
        "INSERT INTO store VALUES (lower(hex(randomblob(4))))",
        f"INSERT INTO alembic_version VALUES ('{schema.known_versions()[-1]}')",
    ]
    return "\n\n".join([HEADING, *(f"{each};" for each in statements)]) + "\n"


def laid_out(statement):
    """The same with any version of SQLite and SQLAlchemy, and with a line for each column."""
    statement = re.sub(" +\n", "\n", statement.replace('"', "")).strip()
    statement = re.sub(r"DEFAULT \((\d+)\)", r"DEFAULT \1", statement)
    if not statement.startswith("CREATE TABLE"):
        return statement
    head, body = statement.removesuffix(")").split("(", 1)
    parts = re.split(r",(?![^(]*\))", body)  # at the commas outside brackets
    return head + "(\n" + ",\n".join(f"  {' '.join(part.split())}" for part in parts) + "\n)"


def in_order_of_need(statement):
    return ["TABLE", "INDEX", "VIEW"].index(statement.split()[1]), statement


if __name__ == "__main__":
    schema.NEW_STORE.write_text(migrated_schema())
