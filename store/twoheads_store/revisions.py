"""The record of plug-ins' revisions: their source, and the names that older versions gave them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, and_, exists, func, or_, select, update

from twoheads_core.errors import InputError, suggest
from twoheads_core.plugins.remote import StoredLabel, describe_from_examples
from twoheads_core.plugins.revision import Revision, Role
from twoheads_core.problems.benchmarks import at_revision
from twoheads_store.database import Store
from twoheads_store.tables import (
    DONE,
    algorithms,
    campaign_algorithms,
    campaigns,
    cases,
    file_hashes,
    revision_files,
    revisions,
    runs,
)


@dataclass(frozen=True)
class StoredRevision:
    """A revision of an algorithm or a benchmark that some campaign has named."""

    name: str
    role: Role
    id: str
    first_seen: float | None
    """A Unix time. None for a revision from an older twoheads of which no run has ended."""
    runs: int
    """How many of its runs are done."""
    description: Mapping[str, Any] | None
    """What plans need to know of it. None, as its source is, if an older twoheads stored it."""


def record_revisions(store: Store, connection: Connection, found: Iterable[Revision]) -> None:
    """Keep the new revisions, and give them the runs that are stored under their files' hashes."""
    for each in found:
        plugin = {"role": each.role, "name": each.name, "revision": each.id}
        add = store.insert(revisions).values(**plugin, first_seen=store.now)
        add = add.values(description=dict(each.description)).on_conflict_do_nothing()
        if connection.execute(add.returning(revisions.c.name)).first():
            for path, content in each.sources.items():
                row = {**plugin, "path": path, "content": content}
                connection.execute(store.insert(revision_files), row)
        row = {**plugin, "file_hash": each.file_hash}
        connection.execute(store.insert(file_hashes).on_conflict_do_nothing(), row)
    replace_file_hashes(connection)


def replace_file_hashes(
    connection: Connection, algorithm_table: Table = algorithms, case_table: Table = cases
) -> None:
    """Rename what an older twoheads stored under a file's hash, where we know that file's revision.

    Ids stay, and so the runs do. A row that the table also has under the new name is left alone.
    """
    table = algorithm_table
    is_old = _has_file_hash("algorithm", table.c.family, table.c.revision)
    found = select(table.c.id, table.c.spec, file_hashes.c.revision).where(is_old)
    for row_id, spec, revision in connection.execute(found).all():
        if not connection.scalar(select(table.c.id).filter_by(spec=spec, revision=revision)):
            connection.execute(update(table).filter_by(id=row_id).values(revision=revision))
    table = case_table
    is_old = _has_file_hash("benchmark", table.c.kind, table.c.kind_revision)
    found = select(table.c.id, table.c.content, file_hashes.c.revision).where(is_old)
    for row_id, content, revision in connection.execute(found).all():
        frozen = at_revision(bytes(content), revision)
        if not connection.scalar(select(table.c.id).filter_by(digest=frozen.digest)):
            values = {"digest": frozen.digest, "content": frozen.content, "kind_revision": revision}
            connection.execute(update(table).filter_by(id=row_id).values(values))


def _has_file_hash(
    role: Role, name: ColumnElement[str], revision: ColumnElement[str]
) -> ColumnElement[bool]:
    return and_(
        file_hashes.c.role == role, file_hashes.c.name == name, file_hashes.c.file_hash == revision
    )


def is_named_by(
    table: Table, algorithm_rows: ColumnElement[bool], case_rows: ColumnElement[bool]
) -> ColumnElement[bool]:
    """A condition on a table of revisions: one of these algorithms or cases has the revision."""
    of_algorithm = exists().where(
        algorithm_rows,
        algorithms.c.family == table.c.name,
        algorithms.c.revision == table.c.revision,
    )
    of_case = exists().where(
        case_rows, cases.c.kind == table.c.name, cases.c.kind_revision == table.c.revision
    )
    return or_(
        and_(table.c.role == "algorithm", of_algorithm), and_(table.c.role == "benchmark", of_case)
    )


_OWNERS: dict[Role, tuple[Any, ...]] = {
    "algorithm": (algorithms, *algorithms.c["family", "revision"], runs.c.algorithm_id),
    "benchmark": (cases, *cases.c["kind", "kind_revision"], runs.c.case_id),
}
"""The table in which each role's revisions occur, its two columns, and the runs' key to it."""


def read_revisions(connection: Connection, name: str) -> list[StoredRevision]:
    """The revisions of an algorithm or a benchmark, oldest first. There must be one."""
    found = []
    for role, (table, its_name, its_revision, key) in _OWNERS.items():
        counted = (
            select(
                its_revision,
                func.min(runs.c.finished_at),
                func.count().filter(runs.c.state == DONE),
            )
            .select_from(table.outerjoin(runs, key == table.c.id))
            .where(its_name == name)
            .group_by(its_revision)
        )
        kept = connection.execute(select(revisions).filter_by(role=role, name=name))
        records = {row.revision: row for row in kept}
        for revision, first_run, done in connection.execute(counted).all():
            record = records.get(revision)
            moments = filter(None, [first_run, record.first_seen if record else None])
            description = record.description if record else None
            found.append(
                StoredRevision(name, role, revision, min(moments, default=None), done, description)
            )
    if not found:
        names = connection.scalars(select(algorithms.c.family).union(select(cases.c.kind)))
        raise InputError(
            f"the store has no algorithm or benchmark {name!r}; {suggest(name, names)}"
        )
    return sorted(found, key=lambda each: (each.first_seen or 0, each.id))


def find_revision(connection: Connection, name: str, prefix: str) -> StoredRevision:
    """The one revision that begins so, by its own name or by the hash of its file."""
    known = read_revisions(connection, name)
    renamed = connection.execute(
        select(*file_hashes.c["file_hash", "revision"]).filter_by(name=name)
    )
    by_old_name = {revision for old, revision in renamed if old.startswith(prefix)}
    matches = [each for each in known if each.id.startswith(prefix)]
    matches = matches or [each for each in known if each.id in by_old_name]
    if len(matches) == 1 and prefix:
        return matches[0]
    how_many = "more than one revision" if matches and prefix else "no revision"
    listed = ", ".join(each.id for each in matches or known)
    raise InputError(f"the store has {how_many} {name}@{prefix}; choose from {listed}")


def description_of(connection: Connection, revision: StoredRevision) -> Mapping[str, Any]:
    """Enough of an algorithm's revision to plan a campaign with."""
    if revision.description is not None:
        return revision.description
    is_its = and_(algorithms.c.family == revision.name, algorithms.c.revision == revision.id)
    examples = connection.scalars(select(algorithms.c.parameters).where(is_its)).all()
    labels = (
        select(campaign_algorithms.c.label, algorithms.c.parameters, campaigns.c.settings)
        .join_from(algorithms, campaign_algorithms)
        .join(campaigns, campaigns.c.id == campaign_algorithms.c.campaign_id)
        .where(is_its)
    )
    return describe_from_examples(examples, map(StoredLabel._make, connection.execute(labels)))


def read_sources(connection: Connection, revision: StoredRevision) -> dict[str, bytes]:
    """A revision's Python files, by their paths within its project."""
    files = select(*revision_files.c["path", "content"]).filter_by(
        role=revision.role, name=revision.name, revision=revision.id
    )
    return {path: bytes(content) for path, content in connection.execute(files)}
