"""Alembic runs within the transaction of `open_store`, so a migration is all or nothing."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
context.run_migrations()
