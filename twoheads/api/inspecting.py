"""The API for looking inside runs, and at the code that made them."""

import datetime as dt
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from twoheads.api.locations import PathLike, database_url
from twoheads.api.new_paths import new_folder
from twoheads_core.errors import InputError
from twoheads_store.grid import find_campaign
from twoheads_store.revisions import StoredRevision, find_revision, read_revisions, read_sources
from twoheads_store.run_notes import read_logs
from twoheads_store.schema import open_store
from twoheads_store.stored_run import read_run


def show(run_id: int, *, db: PathLike | None = None) -> dict[str, Any]:
    """Read all that the store holds of one run.

    Args:
        run_id: From `results`, `status` or the view run_results.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        A dict of `run_id`, `case_name`, `algorithm`, `revision`, `seed` and `state`; `value`,
        `feasible`, `evaluations`, `seconds` and `solution`, which are None unless it is done;
        `error`, if it failed; `output`, the end of what it printed; `log`, a record of
        `evaluations`, `name` and `value` for each number that it logged; `host`; and
        `environment`, the versions of "python" and of the libraries that it imported.

    Raises:
        InputError: There is no such store or run.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        run = read_run(store, run_id)
    result = run.result
    measures = ("value", "feasible", "evaluations", "seconds")
    log = result.log if result else ()
    return {
        "run_id": run_id,
        "case_name": run.case_name,
        "algorithm": run.spec,
        "revision": run.code.revision,
        "seed": run.seed,
        "state": run.state,
        **{name: getattr(result, name, None) for name in measures},
        "solution": list(result.solution) if result else None,
        "error": run.error,
        "output": run.notes.output,
        "log": [dict(zip(("evaluations", "name", "value"), row, strict=True)) for row in log],
        "host": run.provenance.host or None,
        "environment": dict(run.notes.environment or {}),
    }


def logs(name: str, *, db: PathLike | None = None) -> list[dict[str, Any]]:
    """Read what a campaign's done runs noted with `problem.log`, as rows for pandas or Polars.

    Args:
        name: The campaign's name.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        A row for each number, with `case_name`, `algorithm`, `seed`, `evaluations`, `name` and
        `value`.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store, store.reading() as connection:
        return list(read_logs(connection, find_campaign(connection, name)))


def revisions(
    name: str, output: PathLike | None = None, *, db: PathLike | None = None
) -> list[dict[str, Any]]:
    """List the revisions that the store has of a plug-in, and perhaps write one's source out.

    Args:
        name: An algorithm's or a benchmark's, such as "hop". With an @ and the beginning of a
            revision, as in "hop@1a2b3c", it is that revision alone.
        output: A new or empty folder, for the Python files of the one revision that is named.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        A record for each revision, oldest first, with `revision`; `first_seen`, a time in ISO
        8601; and `runs`, the number that are done.

    Raises:
        InputError: There is no such store, plug-in or revision; the revision's source was not
            kept; or `output` is taken.
        ServiceError: The database is out of reach.
    """
    plugin, at, prefix = name.partition("@")
    if output is not None and not at:
        raise InputError(f"name the revision to write out, as in {plugin}@1a2b3c")
    with open_store(database_url(db)) as store, store.reading() as connection:
        if not at:
            return list(map(_record, read_revisions(connection, plugin)))
        revision = find_revision(connection, plugin, prefix)
        sources = read_sources(connection, revision)
    if output is not None:
        _write_sources(name, sources, Path(output))
    return [_record(revision)]


def _record(revision: StoredRevision) -> dict[str, Any]:
    first_seen = None
    if revision.first_seen is not None:
        moment = dt.datetime.fromtimestamp(revision.first_seen, dt.UTC)
        first_seen = moment.isoformat(timespec="seconds")
    return {"revision": revision.id, "first_seen": first_seen, "runs": revision.runs}


def _write_sources(name: str, sources: Mapping[str, bytes], folder: Path) -> None:
    if not sources:
        raise InputError(
            f"the store has no source of {name}: it is built in, or from twoheads 0.2 or earlier"
        )
    with new_folder(folder.expanduser()) as draft:
        for written, content in sources.items():
            path = PurePosixPath(written)
            if path.is_absolute() or ".." in path.parts:  # the store may be a stranger's
                raise InputError(f"{name} has a file outside its folder, {written}")
            (draft / path).parent.mkdir(parents=True, exist_ok=True)
            (draft / path).write_bytes(content)
