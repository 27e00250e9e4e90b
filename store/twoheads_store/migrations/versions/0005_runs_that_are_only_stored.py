"""A campaign may name an algorithm that it never computes: an earlier revision, or published runs.

It sees only those runs of such an algorithm that have ended; and of published runs, every seed.
"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_RUN_RESULTS = """
SELECT r.id AS run_id, c.name AS campaign, cc.name AS case_name, ca.label AS algorithm, r.seed,
       CASE WHEN c.cancelled AND r.state NOT IN ('done', 'failed') THEN 'cancelled'
            ELSE r.state END AS state,
       CASE WHEN r.value_name = 'savings' THEN r.value END AS savings,
       r.feasible, r.optimum, r.proved, r.bound, r.gap,
       r.best_generation, r.evaluations, r.seconds, r.attempts, r.error,
       r.value, r.maximise, r.error_to_optimum, r.success, r.invalid_evaluations,
       CASE WHEN r.state = 'failed' THEN r.failed_on END AS failed_on
FROM campaigns c
JOIN campaign_cases cc ON cc.campaign_id = c.id
JOIN campaign_algorithms ca ON ca.campaign_id = c.id
JOIN run_measures r ON r.case_id = cc.case_id AND r.algorithm_id = ca.algorithm_id
LEFT JOIN campaign_seeds cs ON cs.campaign_id = c.id AND cs.seed = r.seed
WHERE (cs.seed IS NOT NULL OR ca.source = 'published')
  AND (ca.source = 'computed' OR r.state IN ('done', 'failed'))
"""


def upgrade() -> None:
    source = sa.Column("source", sa.Text, nullable=False, server_default="computed")
    op.add_column("campaign_algorithms", source)
    op.create_table(
        "published_cells",
        sa.Column("algorithm_id", sa.Integer, sa.ForeignKey("algorithms.id"), primary_key=True),
        sa.Column("case_id", sa.Integer, sa.ForeignKey("cases.id"), primary_key=True),
        sa.Column("checkpoints", sa.JSON, nullable=False),
        sa.Column("digits", sa.Integer, nullable=False),
    )
    if op.get_bind().dialect.name == "sqlite":
        op.execute("DROP VIEW run_results")
        op.execute(f"CREATE VIEW run_results AS {_RUN_RESULTS}")
    else:  # replaced rather than dropped, so that users' own views on top of it survive
        op.execute(f"CREATE OR REPLACE VIEW run_results AS {_RUN_RESULTS}")
