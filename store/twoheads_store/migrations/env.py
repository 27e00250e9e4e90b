"""Alembic runs within the transaction that `open_store` begins, so a migration is all or nothing."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
context.run_migrations()
