"""A kind of problem states how its runs are measured, and which solver finds its optimum.

So the views no longer ask for ridesharing by name, and the solver moves from the campaign to
each of its cases. Cases gain their parameters, and algorithms those that are new in their families.
"""

import json
import math
from contextlib import suppress
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_NEW_PARAMETERS = {"de": {"f_drawn": "trial"}, "lshade": {"follow": "paper"}}
"""By family: what it did before these were parameters."""
_NEW_IN_EVERY_SEARCH = {"streams": "shared"}

# The one definition of gap, error and success.
_RUN_MEASURES = """
SELECT m.id, m.case_id, m.algorithm_id, m.seed, m.state, m.attempts, m.error, m.value, m.feasible,
       m.best_generation, m.evaluations, m.invalid_evaluations, m.seconds, m.finished_at,
       m.failed_on, m.kind, m.maximise, m.optimum, m.proved, m.bound, m.gap, m.error_to_optimum,
       CASE WHEN m.measure = 'share' THEN m.gap <= 1e-6
            WHEN m.optimum IS NOT NULL THEN m.feasible AND m.error_to_optimum < 1e-8 END AS success,
       m.value_name
FROM (
  SELECT r.id, r.case_id, r.algorithm_id, r.seed, r.state, r.attempts, r.error, r.value, r.feasible,
         r.best_generation, r.evaluations, r.invalid_evaluations, r.seconds, r.finished_at,
         r.failed_on,
         k.kind, k.maximise, k.optimum, k.proved, k.bound, k.measure, k.value_name,
         CASE WHEN k.measure <> 'share' OR r.value IS NULL THEN NULL
              WHEN k.optimum = 0 THEN 0.0
              ELSE (k.optimum - r.value) / k.optimum END AS gap,
         CASE WHEN k.maximise AND r.value < k.optimum THEN k.optimum - r.value
              WHEN NOT k.maximise AND r.value > k.optimum THEN r.value - k.optimum
              WHEN r.value IS NOT NULL AND k.optimum IS NOT NULL THEN 0.0 END AS error_to_optimum
  FROM runs r JOIN cases k ON k.id = r.case_id
) m
"""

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
JOIN campaign_seeds cs ON cs.campaign_id = c.id AND cs.seed = r.seed
"""


def upgrade() -> None:
    _upgrade_cases()
    _add_case_parameters()
    _move_solvers()
    _add_algorithm_parameters()
    _set_view("run_measures", _RUN_MEASURES)
    _set_view("run_results", _RUN_RESULTS)
    op.execute(
        "CREATE INDEX runs_in_turn ON runs (campaign_id, algorithm_id, seed, case_id) "
        "WHERE state = 'pending'"
    )
    op.execute("CREATE INDEX runs_by_finish ON runs (finished_at) WHERE finished_at IS NOT NULL")


def _is_sqlite() -> bool:
    return op.get_bind().dialect.name == "sqlite"


def _add_to_cases(name: str, column_type: Any, default: str) -> None:
    op.add_column("cases", sa.Column(name, column_type, nullable=False, server_default=default))


def _set_view(name: str, select: str) -> None:
    if _is_sqlite():
        op.execute(f"DROP VIEW {name}")
        op.execute(f"CREATE VIEW {name} AS {select}")
    else:  # replaced rather than dropped, so that users' own views on top of it survive
        op.execute(f"CREATE OR REPLACE VIEW {name} AS {select}")


def _upgrade_cases() -> None:
    _add_to_cases("measure", sa.Text, "error")
    _add_to_cases("value_name", sa.Text, "value")
    op.add_column("cases", sa.Column("solver", sa.Text))
    _add_to_cases("parameters", sa.JSON, "{}")
    op.execute(
        "UPDATE cases SET measure = 'share', value_name = 'savings', solver = 'exact' "
        "WHERE kind = 'ridesharing'"
    )
    op.drop_column("cases", "seeks_optimum")
    if _is_sqlite():  # which reads through a large value to reach any column after it
        op.execute("ALTER TABLE cases RENAME COLUMN content TO old_content")
        _add_to_cases("content", sa.LargeBinary, "")
        op.execute("UPDATE cases SET content = old_content")
        op.drop_column("cases", "old_content")


def _add_case_parameters() -> None:
    """A benchmark's case has them in its frozen content, as text."""
    connection = op.get_bind()
    cases = sa.table(
        "cases", *map(sa.column, ("id", "kind", "content")), sa.column("parameters", sa.JSON)
    )
    benchmarks = sa.select(*cases.c["id", "content"]).where(cases.c.kind != "ridesharing")
    for case_id, content in connection.execute(benchmarks).all():
        written = json.loads(bytes(content))["parameters"]
        values = {name: _read_value(text) for name, text in written.items()}
        connection.execute(sa.update(cases).filter_by(id=case_id).values(parameters=values))


def _read_value(text: str) -> Any:
    """The number or bool that would be written as this very text, or else the text."""
    with suppress(ValueError):
        value = json.loads(text)
        if isinstance(value, int | float) and math.isfinite(value) and json.dumps(value) == text:
            return value
    return text


def _move_solvers() -> None:
    op.execute("ALTER TABLE campaign_cases ADD COLUMN solver_id INTEGER REFERENCES algorithms (id)")
    op.execute(
        "UPDATE campaign_cases "
        "SET solver_id = (SELECT exact_id FROM campaigns WHERE id = campaign_id) "
        "WHERE case_id IN (SELECT id FROM cases WHERE solver IS NOT NULL)"
    )
    if not _is_sqlite():
        op.drop_column("campaigns", "exact_id")
        return
    # SQLite cannot drop a foreign key, and renames no table while a view lacks one.
    op.execute("CREATE TEMPORARY TABLE old_campaigns AS SELECT * FROM campaigns")
    op.drop_table("campaigns")
    campaigns = op.create_table(
        "campaigns",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False, unique=True),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("first_seed", sa.BigInteger),
        sa.Column("last_seed", sa.BigInteger),
        sa.Column("task_seconds", sa.Double, nullable=False),
        sa.Column("settings", sa.JSON, nullable=False),
        sa.Column("cancelled", sa.Boolean, nullable=False),
        sa.Column("submitted_at", sa.Double, nullable=False),
    )
    names = ", ".join(column.name for column in campaigns.columns)
    op.execute(f"INSERT INTO campaigns ({names}) SELECT {names} FROM old_campaigns")
    op.drop_table("old_campaigns")


def _add_algorithm_parameters() -> None:
    """A plug-in that has its own parameter of such a name keeps its value."""
    connection = op.get_bind()
    algorithms = sa.table(
        "algorithms", sa.column("id"), sa.column("family"), sa.column("parameters", sa.JSON)
    )
    parameters = sa.table("parameters", *map(sa.column, ("algorithm_id", "name", "value")))
    for algorithm_id, family, values in connection.execute(sa.select(algorithms)).all():
        new = _NEW_PARAMETERS.get(family, {})
        if "encoding" in values or family == "local":
            new = _NEW_IN_EVERY_SEARCH | new
        its_row = sa.update(algorithms).filter_by(id=algorithm_id)
        connection.execute(its_row.values(parameters=values | new | values))
        for name in new.keys() - values.keys():
            connection.execute(sa.insert(parameters).values((algorithm_id, name, new[name])))
