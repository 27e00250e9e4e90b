"""A task knows which process holds it, and a silent task which run was charged for it."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("tasks", sa.Column("process", sa.Text))
    op.add_column("silent_tasks", sa.Column("run_id", sa.BigInteger))
