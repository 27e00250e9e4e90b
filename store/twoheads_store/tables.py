"""The tables. Moments are Unix times on the database's clock."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    text,
)
from sqlmodel import Field, SQLModel

PENDING = "pending"
QUEUED = "queued"
RUNNING = "running"
DONE = "done"
FAILED = "failed"
CANCELLED = "cancelled"
"""The state in which a cancelled campaign shows its open runs. It is never stored."""
OPEN = (PENDING, QUEUED, RUNNING)

# SQLite numbers a primary key by itself only if it is declared as INTEGER.
_BIG_ID: Any = BigInteger().with_variant(Integer, "sqlite")


def _index_where(name: str, condition: str, *columns: str) -> Index:
    return Index(name, *columns, sqlite_where=text(condition), postgresql_where=text(condition))


class StoreRow(SQLModel, table=True):
    """The store itself. Its random id keeps apart the queues of stores that share a broker."""

    __tablename__ = "store"
    id: str = Field(primary_key=True, sa_type=Text)


class CaseRow(SQLModel, table=True):
    """A frozen case, beside the `Facts` that it gave of itself."""

    __tablename__ = "cases"
    id: int = Field(primary_key=True)
    digest: str = Field(unique=True, sa_type=Text)
    kind: str = Field(sa_type=Text)
    kind_revision: str = Field(sa_type=Text)
    maximise: bool
    variables: int
    sizes: dict[str, int] = Field(sa_type=JSON)
    optimum: float | None = Field(sa_type=Double)
    bound: float | None = Field(sa_type=Double)
    proved: bool = False
    optimum_seconds: float = Field(default=0, sa_type=Double)
    """The longest time limit that its solver has had."""
    measure: str = Field(sa_type=Text)
    value_name: str = Field(sa_type=Text)
    solver: str | None = Field(sa_type=Text)
    """These three are its `Kind`'s, so that reading results needs none of the kind's code."""
    parameters: dict[str, Any] = Field(sa_type=JSON)
    content: bytes
    """The frozen case. It is last, because SQLite reads through a large value to reach the next."""


class AlgorithmRow(SQLModel, table=True):
    """An algorithm, which all campaigns that name it share."""

    __tablename__ = "algorithms"
    __table_args__ = (UniqueConstraint("spec", "revision"),)
    id: int = Field(primary_key=True)
    family: str = Field(sa_type=Text)
    revision: str = Field(sa_type=Text)
    spec: str = Field(sa_type=Text)
    strategies: list[int] = Field(sa_type=JSON)
    parameters: dict[str, Any] = Field(sa_type=JSON)


class ParameterRow(SQLModel, table=True):
    """An algorithm's parameters once more, as rows that read alike on both databases."""

    __tablename__ = "parameters"
    algorithm_id: int = Field(primary_key=True, foreign_key="algorithms.id")
    name: str = Field(primary_key=True, sa_type=Text)
    value: str = Field(sa_type=Text)
    number: float | None = Field(sa_type=Double)


class CampaignRow(SQLModel, table=True):
    """A campaign. Its runs are its cases × its algorithms × its seeds, and those of solvers."""

    __tablename__ = "campaigns"
    id: int = Field(primary_key=True)
    name: str = Field(unique=True, sa_type=Text)
    size: int = Field(sa_type=BigInteger)
    first_seed: int | None = Field(sa_type=BigInteger)
    last_seed: int | None = Field(sa_type=BigInteger)
    """The last seed, where the seeds have no gaps. A range is twice as quick to test as a list."""
    task_seconds: float = Field(sa_type=Double)
    settings: dict[str, Any] = Field(sa_type=JSON)
    cancelled: bool
    submitted_at: float = Field(sa_type=Double)
    submitted_by: str | None = Field(sa_type=Text)
    """A user's name. None for a campaign that was imported, or stored by an older twoheads."""


class CampaignCaseRow(SQLModel, table=True):
    """A case of a campaign, under its name there."""

    __tablename__ = "campaign_cases"
    __table_args__ = (Index("campaign_cases_by_case", "campaign_id", "case_id"),)
    campaign_id: int = Field(primary_key=True, foreign_key="campaigns.id")
    position: int = Field(primary_key=True)
    case_id: int = Field(foreign_key="cases.id")
    name: str = Field(sa_type=Text)
    solver_id: int | None = Field(foreign_key="algorithms.id")
    """The algorithm whose run with seed 0 seeks the case's optimum, where its kind has one."""


class CampaignAlgorithmRow(SQLModel, table=True):
    """An algorithm of a campaign, under its label there."""

    __tablename__ = "campaign_algorithms"
    campaign_id: int = Field(primary_key=True, foreign_key="campaigns.id")
    algorithm_id: int = Field(primary_key=True, foreign_key="algorithms.id")
    position: int
    label: str = Field(sa_type=Text)
    source: str = Field(sa_type=Text)
    """Where the campaign gets its runs from: a `Source`."""


class CampaignSeedRow(SQLModel, table=True):
    """A seed of a campaign."""

    __tablename__ = "campaign_seeds"
    campaign_id: int = Field(primary_key=True, foreign_key="campaigns.id")
    seed: int = Field(primary_key=True, sa_type=BigInteger)


class RunRow(SQLModel, table=True):
    """A run. It is narrow and has no foreign keys, since it is written by the million."""

    __tablename__ = "runs"
    __table_args__ = (
        UniqueConstraint("case_id", "algorithm_id", "seed"),
        Index("runs_to_dispatch", "state", "campaign_id", "algorithm_id", "case_id", "seed"),
        Index("runs_by_task", "task_id"),
        _index_where(
            "runs_in_turn", "state = 'pending'", "campaign_id", "algorithm_id", "seed", "case_id"
        ),
        _index_where("runs_by_finish", "finished_at IS NOT NULL", "finished_at"),
    )
    id: int = Field(primary_key=True, sa_type=_BIG_ID)
    case_id: int
    algorithm_id: int
    seed: int = Field(sa_type=BigInteger)
    state: str = Field(sa_type=Text)
    campaign_id: int | None
    """The campaign on whose turn the run is dispatched: the smallest that wants it."""
    task_id: str | None = Field(sa_type=Text)
    attempts: int
    crashes: int
    """Attempts that lost their worker, since the last retry."""
    value: float | None = Field(sa_type=Double)
    feasible: bool | None
    best_generation: int | None = Field(sa_type=BigInteger)
    evaluations: int | None = Field(sa_type=BigInteger)
    invalid_evaluations: int | None = Field(sa_type=BigInteger)
    seconds: float | None = Field(sa_type=Double)
    finished_at: float | None = Field(sa_type=Double)
    error: str | None = Field(sa_type=Text)
    failed_on: str | None = Field(sa_type=Text)
    """The host of its last failure. While the run is open, it is tried on another."""
    timed_out_after: float | None = Field(sa_type=Double)
    """The `run_seconds` that failed it. A campaign that allows more makes it pending again."""


class DetailRow(SQLModel, table=True):
    """The rest of a done run."""

    __tablename__ = "run_details"
    run_id: int = Field(primary_key=True, sa_type=_BIG_ID)
    solution: list[float] = Field(sa_type=JSON)
    trace: list[list[float]] = Field(sa_type=JSON)
    learned: dict[str, Any] = Field(sa_type=JSON)
    host: str = Field(sa_type=Text)
    cpu: str = Field(sa_type=Text)
    version: str = Field(sa_type=Text)
    environment: str | None = Field(sa_type=Text)
    """A digest in `environments`. None where an older twoheads made the run."""
    log: list[list[Any]] = Field(sa_type=JSON)


class PublishedCellRow(SQLModel, table=True):
    """How finely the published runs of one algorithm on one case were recorded."""

    __tablename__ = "published_cells"
    algorithm_id: int = Field(primary_key=True, foreign_key="algorithms.id")
    case_id: int = Field(primary_key=True, foreign_key="cases.id")
    checkpoints: list[int] = Field(sa_type=JSON)
    digits: int


class OutputRow(SQLModel, table=True):
    """The end of what a run printed. A failed run has a row even if it printed nothing."""

    __tablename__ = "run_outputs"
    run_id: int = Field(primary_key=True, sa_type=_BIG_ID)
    environment: str | None = Field(sa_type=Text)
    output: str = Field(sa_type=Text)


class EnvironmentRow(SQLModel, table=True):
    """The versions of Python and of libraries with which some runs were made."""

    __tablename__ = "environments"
    digest: str = Field(primary_key=True, sa_type=Text)
    versions: dict[str, str] = Field(sa_type=JSON)


class RevisionRow(SQLModel, table=True):
    """A revision of a user's algorithm or benchmark."""

    __tablename__ = "revisions"
    role: str = Field(primary_key=True, sa_type=Text)
    name: str = Field(primary_key=True, sa_type=Text)
    revision: str = Field(primary_key=True, sa_type=Text)
    first_seen: float = Field(sa_type=Double)
    description: dict[str, Any] = Field(sa_type=JSON)


class RevisionFileRow(SQLModel, table=True):
    """One Python file of a revision. It is a record for people, and is never run."""

    __tablename__ = "revision_files"
    role: str = Field(primary_key=True, sa_type=Text)
    name: str = Field(primary_key=True, sa_type=Text)
    revision: str = Field(primary_key=True, sa_type=Text)
    path: str = Field(primary_key=True, sa_type=Text)
    content: bytes


class FileHashRow(SQLModel, table=True):
    """What twoheads 0.2 and earlier, which hashed whole files, would have called a revision."""

    __tablename__ = "file_hashes"
    role: str = Field(primary_key=True, sa_type=Text)
    name: str = Field(primary_key=True, sa_type=Text)
    file_hash: str = Field(primary_key=True, sa_type=Text)
    revision: str = Field(sa_type=Text)


class TaskRow(SQLModel, table=True):
    """One attempt at some runs. Its id is the attempt's token, and the row goes when it ends."""

    __tablename__ = "tasks"
    id: str = Field(primary_key=True, sa_type=Text)
    campaign_id: int
    case_id: int
    algorithm_id: int
    title: list[str] = Field(sa_type=JSON)
    """Case, algorithm and seeds, for people."""
    seconds: float = Field(sa_type=Double)
    """How long its runs are expected to take."""
    lease_until: float | None = Field(sa_type=Double)
    """When the lease ends. None until a claim, as are all the columns after the next."""
    avoid_host: str | None = Field(sa_type=Text)
    """The host on which its runs have failed before."""
    host: str | None = Field(sa_type=Text)
    worker: str | None = Field(sa_type=Text)
    claimed_at: float | None = Field(sa_type=Double)
    process: str | None = Field(sa_type=Text)
    """The id of the worker's process that holds it."""


class SilentTaskRow(SQLModel, table=True):
    """A task that was taken from a silent worker, which may yet return."""

    __tablename__ = "silent_tasks"
    id: str = Field(primary_key=True, sa_type=Text)
    abandoned_at: float = Field(sa_type=Double)
    run_id: int | None = Field(sa_type=BigInteger)
    """The run that was charged a crash for it."""


class ServiceRow(SQLModel, table=True):
    """A scheduler, or one process of a worker, for as long as it keeps saying that it is alive."""

    __tablename__ = "services"
    id: str = Field(primary_key=True, sa_type=Text)
    kind: str = Field(sa_type=Text)
    name: str = Field(sa_type=Text)
    host: str = Field(sa_type=Text)
    revisions: dict[str, str] = Field(sa_type=JSON)
    """The revision of each family that it can run."""
    kinds: dict[str, str] = Field(sa_type=JSON)
    """The revision of each kind of problem that it can run."""
    plugins: dict[str, dict[str, Any]] = Field(sa_type=JSON)
    """Enough of each of its plug-in algorithms to plan a campaign with."""
    alive_until: float = Field(sa_type=Double)
    version: str = Field(sa_type=Text)
    broker_error: str | None = Field(sa_type=Text)
    """Why a scheduler cannot reach Redis, while it cannot."""


class HostFailureRow(SQLModel, table=True):
    """A host on which runs of some code have failed, since the last that it completed."""

    __tablename__ = "host_failures"
    host: str = Field(primary_key=True, sa_type=Text)
    family: str = Field(primary_key=True, sa_type=Text)
    revision: str = Field(primary_key=True, sa_type=Text)
    kind: str = Field(primary_key=True, sa_type=Text)
    kind_revision: str = Field(primary_key=True, sa_type=Text)
    completed_elsewhere: int = Field(sa_type=BigInteger)
    """How many of those runs another host then completed."""
    error: str = Field(sa_type=Text)
    """The latest of its errors."""


def _table(row: type[SQLModel]) -> Table:
    return SQLModel.metadata.tables[str(row.__tablename__)]


# Statements work on whole sets of rows, so they name the tables rather than the row classes.
stores = _table(StoreRow)
cases = _table(CaseRow)
algorithms = _table(AlgorithmRow)
parameters = _table(ParameterRow)
campaigns = _table(CampaignRow)
campaign_cases = _table(CampaignCaseRow)
campaign_algorithms = _table(CampaignAlgorithmRow)
campaign_seeds = _table(CampaignSeedRow)
runs = _table(RunRow)
details = _table(DetailRow)
published_cells = _table(PublishedCellRow)
outputs = _table(OutputRow)
environments = _table(EnvironmentRow)
revisions = _table(RevisionRow)
revision_files = _table(RevisionFileRow)
file_hashes = _table(FileHashRow)
tasks = _table(TaskRow)
silent_tasks = _table(SilentTaskRow)
services = _table(ServiceRow)
host_failures = _table(HostFailureRow)

CODE_COLUMNS = (algorithms.c.family, algorithms.c.revision, cases.c.kind, cases.c.kind_revision)
"""The columns of a `RequiredCode`."""

_MEASURED = (
    *("id", "case_id", "algorithm_id", "seed", "state", "value", "feasible", "best_generation"),
    *("evaluations", "invalid_evaluations", "seconds", "finished_at"),
)
run_measures = Table(
    "run_measures",
    MetaData(),  # apart from the tables, because it is a view
    *(Column(name, runs.c[name].type) for name in _MEASURED),
    Column("gap", Double),
    Column("error_to_optimum", Double),
    Column("success", Boolean),
)
"""Each run beside its gap and success. A migration defines them, for SQL and Python alike."""
