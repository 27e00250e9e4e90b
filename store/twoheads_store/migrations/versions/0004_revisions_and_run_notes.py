"""Plug-ins' revisions with their source; runs' environments, output and logs; and silent tasks."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def _keys(*names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, sa.Text, primary_key=True) for name in names]


def _required(name: str, column_type: Any) -> sa.Column[Any]:
    return sa.Column(name, column_type, nullable=False)


def upgrade() -> None:
    op.create_table(
        "revisions",
        *_keys("role", "name", "revision"),
        _required("first_seen", sa.Double),
        _required("description", sa.JSON),
    )
    op.create_table(
        "revision_files",
        *_keys("role", "name", "revision", "path"),
        _required("content", sa.LargeBinary),
    )
    op.create_table(
        "file_hashes", *_keys("role", "name", "file_hash"), _required("revision", sa.Text)
    )
    op.create_table("environments", *_keys("digest"), _required("versions", sa.JSON))
    op.add_column("run_details", sa.Column("environment", sa.Text))
    op.add_column("run_details", sa.Column("log", sa.JSON, nullable=False, server_default="[]"))
    op.create_table(
        "run_outputs",
        sa.Column("run_id", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
        sa.Column("environment", sa.Text),
        _required("output", sa.Text),
    )
    op.create_table("silent_tasks", *_keys("id"), _required("abandoned_at", sa.Double))
