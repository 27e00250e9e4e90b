"""The first schema."""

import secrets
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_BIG_ID = sa.BigInteger().with_variant(sa.Integer, "sqlite")

_RUN_RESULTS = """
CREATE VIEW run_results AS
SELECT r.id AS run_id, c.name AS campaign, cc.name AS case_name, ca.label AS algorithm, r.seed,
       CASE WHEN c.cancelled AND r.state NOT IN ('done', 'failed') THEN 'cancelled'
            ELSE r.state END AS state,
       CAST(r.savings AS DOUBLE PRECISION) / 1000000 AS savings,
       r.feasible,
       CAST(k.optimum AS DOUBLE PRECISION) / 1000000 AS optimum,
       k.proved,
       CAST(k.bound AS DOUBLE PRECISION) / 1000000 AS bound,
       CASE WHEN k.optimum <> 0 THEN CAST(k.optimum - r.savings AS DOUBLE PRECISION) / k.optimum
            WHEN k.optimum = 0 AND r.savings IS NOT NULL THEN 0.0 END AS gap,
       r.best_generation, r.evaluations, r.seconds, r.attempts, r.error
FROM campaigns c
JOIN campaign_cases cc ON cc.campaign_id = c.id
JOIN cases k ON k.id = cc.case_id
JOIN campaign_algorithms ca ON ca.campaign_id = c.id
JOIN runs r ON r.case_id = cc.case_id AND r.algorithm_id = ca.algorithm_id
JOIN campaign_seeds cs ON cs.campaign_id = c.id AND cs.seed = r.seed
"""

_CELL_SUMMARY = """
CREATE VIEW cell_summary AS
SELECT campaign, case_name, algorithm,
       COUNT(*) AS runs,
       AVG(savings) AS mean_savings,
       MAX(savings) AS best_savings,
       AVG(gap) AS mean_gap,
       AVG(CAST(CASE WHEN gap <= 1e-6 THEN 1 WHEN gap > 1e-6 THEN 0 END AS DOUBLE PRECISION))
           AS success_rate,
       AVG(CAST(best_generation AS DOUBLE PRECISION)) AS mean_best_generation,
       AVG(seconds) AS mean_seconds,
       MAX(optimum) AS optimum,
       MIN(CASE WHEN proved THEN 1 ELSE 0 END) = 1 AS proved
FROM run_results
WHERE state = 'done'
GROUP BY campaign, case_name, algorithm
"""


def _key(name: str, kind: Any, *more: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, *more, primary_key=True)


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def upgrade() -> None:
    store = op.create_table("store", _key("id", sa.Text))
    op.bulk_insert(store, [{"id": secrets.token_hex(4)}])
    _create_campaigns()
    _create_runs()
    op.execute(_RUN_RESULTS)
    op.execute(_CELL_SUMMARY)


def _create_campaigns() -> None:
    op.create_table(
        "cases",
        _key("id", sa.Integer),
        sa.Column("digest", sa.Text, nullable=False, unique=True),
        *_required(sa.Integer, "drivers", "passengers", "bids"),
        *_optional(sa.BigInteger, "optimum", "bound"),
        *_required(sa.Boolean, "proved"),
        *_required(sa.Double, "optimum_seconds"),
        *_required(sa.LargeBinary, "content"),
    )
    op.create_table(
        "algorithms",
        _key("id", sa.Integer),
        *_required(sa.Text, "family", "revision", "spec"),
        *_required(sa.JSON, "strategies", "parameters"),
        sa.UniqueConstraint("spec", "revision"),
    )
    op.create_table(
        "campaigns",
        _key("id", sa.Integer),
        sa.Column("name", sa.Text, nullable=False, unique=True),
        *_required(sa.BigInteger, "size"),
        *_optional(sa.BigInteger, "first_seed", "last_seed"),
        sa.Column("exact_id", sa.Integer, sa.ForeignKey("algorithms.id"), nullable=False),
        *_required(sa.Double, "task_seconds"),
        *_required(sa.JSON, "settings"),
        *_required(sa.Boolean, "cancelled"),
        *_required(sa.Double, "submitted_at"),
    )
    op.create_table(
        "campaign_cases",
        _key("campaign_id", sa.Integer, sa.ForeignKey("campaigns.id")),
        _key("position", sa.Integer),
        sa.Column("case_id", sa.Integer, sa.ForeignKey("cases.id"), nullable=False),
        *_required(sa.Text, "name"),
        sa.Index("campaign_cases_by_case", "campaign_id", "case_id"),
    )
    op.create_table(
        "campaign_algorithms",
        _key("campaign_id", sa.Integer, sa.ForeignKey("campaigns.id")),
        _key("algorithm_id", sa.Integer, sa.ForeignKey("algorithms.id")),
        *_required(sa.Integer, "position"),
        *_required(sa.Text, "label"),
    )
    op.create_table(
        "campaign_seeds",
        _key("campaign_id", sa.Integer, sa.ForeignKey("campaigns.id")),
        _key("seed", sa.BigInteger),
    )


def _create_runs() -> None:
    op.create_table(
        "runs",
        _key("id", _BIG_ID),
        *_required(sa.Integer, "case_id", "algorithm_id"),
        *_required(sa.BigInteger, "seed"),
        *_required(sa.Text, "state"),
        *_optional(sa.Integer, "sponsor_id"),
        *_optional(sa.Text, "task_id"),
        *_required(sa.Integer, "attempts", "crashes"),
        *_optional(sa.BigInteger, "savings"),
        *_optional(sa.Boolean, "feasible"),
        *_optional(sa.BigInteger, "best_generation", "evaluations"),
        *_optional(sa.Double, "seconds", "finished_at"),
        *_optional(sa.Text, "error"),
        sa.UniqueConstraint("case_id", "algorithm_id", "seed"),
        sa.Index("runs_to_dispatch", "state", "sponsor_id", "algorithm_id", "case_id", "seed"),
        sa.Index("runs_by_task", "task_id"),
    )
    op.create_table(
        "run_details",
        _key("run_id", _BIG_ID),
        *_required(sa.JSON, "winners", "trace", "learned"),
        *_required(sa.Text, "host", "cpu", "version"),
    )
    op.create_table(
        "tasks",
        _key("id", sa.Text),
        *_required(sa.Integer, "campaign_id", "case_id", "algorithm_id"),
        *_required(sa.JSON, "title"),
        *_required(sa.Double, "seconds"),
        *_optional(sa.Double, "lease_until"),
    )
    op.create_table(
        "services",
        _key("id", sa.Text),
        *_required(sa.Text, "kind", "name", "host"),
        *_required(sa.JSON, "revisions", "defaults"),
        *_required(sa.Double, "alive_until"),
    )
