"""The API for taking results out of a store, bringing them in, and removing them."""

import os
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal

from twoheads.api.locations import PathLike, database_url
from twoheads.api.new_paths import new_file, new_folder
from twoheads_core.errors import InputError, check_choice
from twoheads_core.problems.cec import CEC_SUITES
from twoheads_core.published.archives import is_archive
from twoheads_core.published.cec_files import read_cec
from twoheads_core.published.coco_files import read_coco
from twoheads_core.published.published_runs import PUBLISHED, PublishedCell
from twoheads_dashboards.cec_export import write_cec
from twoheads_dashboards.ioh import write_ioh
from twoheads_store.schema import open_store
from twoheads_store.stored_campaign import open_campaign
from twoheads_store.submitting import campaign_names
from twoheads_store.transfer.adding_published import add_published
from twoheads_store.transfer.deleting import delete_campaign, delete_published
from twoheads_store.transfer.exporting import export_campaign
from twoheads_store.transfer.importing import import_store
from twoheads_store.transfer.staging import open_source


def traces(name: str, *, db: PathLike | None = None) -> list[dict[str, Any]]:
    """Each done run's best value against evaluations, as rows for pandas or Polars.

    Args:
        name: The campaign's name.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        A row for each improvement, by case, algorithm, seed and evaluations. Each has `run_id`,
        `case_name`, `algorithm` and `seed`, as `results` gives them; `evaluations`, the number
        made by then; `value`, the best by then; `feasible`; and `total_evaluations`, the number
        that the whole run made. A run that recorded no improvement, such as one of `exact` or
        one that found nothing feasible, has one row, with its result.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store, open_campaign(store, name) as campaign:
        return [
            {
                "run_id": run.run_id,
                "case_name": run.case,
                "algorithm": run.algorithm,
                "seed": run.seed,
                "evaluations": int(evaluations),
                "value": None if value is None else float(value),
                "feasible": run.feasible,
                "total_evaluations": run.evaluations,
            }
            for run in campaign.histories()
            for evaluations, value in run.points
        ]


def export(
    name: str,
    path: PathLike,
    *,
    format: Literal["db", "ioh", "cec"] = "db",
    db: PathLike | None = None,
) -> Path:
    """Write one campaign as it stands now. It may go on running meanwhile.

    The export appears whole or not at all, and nothing is ever overwritten.

    Args:
        name: The campaign's name.
        path: A new file; or for "ioh" and "cec", a new or empty folder.
        format: "db" is a SQLite store of its own, with the campaign's cases, settings and runs.
            Runs that are under way are pending there. "ioh" is the traces of its done runs, in
            IOHprofiler's format. "cec" is the result files that the CEC competitions ask for.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        The path that was written.

    Raises:
        InputError: There is no such store, campaign or format; `path` is taken or cannot be
            written; a folder would hold no run; or for "cec", an algorithm had less than the
            competition's budget.
        ServiceError: The database is out of reach, or the disk is full.
    """
    check_choice("format", format, ["db", "ioh", "cec"])
    if "://" in os.fspath(path):
        raise InputError("an export is a file, not a URL; `import` adds that file to a database")
    path = Path(path).expanduser()
    with open_store(database_url(db)) as store:
        if format == "db":
            with new_file(path) as draft:
                export_campaign(store, name, draft)
        else:
            with new_folder(path) as draft:
                with open_campaign(store, name) as campaign:
                    written = (write_ioh if format == "ioh" else write_cec)(campaign, draft)
                if not written:
                    raise InputError(f"campaign {name!r} has no done run, and so no trace")
    return path


def import_(
    source: PathLike,
    *,
    db: PathLike | None = None,
    rename: Mapping[str, str] | None = None,
    format: Literal["db", "cec", "coco"] = "db",
    suite: str | None = None,
) -> dict[str, Any]:
    """Add another store's campaigns and runs, or published runs: all or, after an error, none.

    A run that both stores hold is kept once. A result replaces a failure, or a run that is still
    to come. The runs that an unfinished campaign lacks become pending, so live workers take them.

    Args:
        source: The other store: an export, or any store's file or URL. It is only read. A file
            may come from an older version of twoheads. For published runs, a folder or an archive.
        db: The store to add to, which is made if there is none. By default $TWOHEADS_DB, else
            .twoheads/results.db.
        rename: New names for some of the source's campaigns or published algorithms, by their old
            names.
        format: "db" is a store. "cec" is result files named NAME_FUNCTION_SIZE.txt, and "coco" is
            COCO's logs of runs on BBOB. A campaign can then name "published:NAME" as an algorithm.
        suite: For "cec", which the files do not say: "cec2014", "cec2017" or "cec2022".

    Returns:
        A dict of `campaigns`, their names here; `added`, the number of results that this store
        lacked; and `already_held`, the number that it had. Runs that sought an optimum are in
        neither. For published runs, `campaigns` is empty, and `algorithms` has their names.

    Raises:
        InputError: `source` is no store, or a newer one; the stores have different results for
            one run; or they use one name for campaigns with different cases, algorithms or seeds.
            Or a published file has faults, which are named with their lines.
        ServiceError: A database is out of reach.
    """
    for name in (rename or {}).values():
        if not isinstance(name, str) or not name.strip() or "\0" in name:
            raise InputError(
                f"a name must be text that is not blank and holds no NUL, not {name!r}"
            )
    check_choice("format", format, ["db", "cec", "coco"])
    if suite is not None and format != "cec":
        raise InputError("--suite goes only with --format cec")
    if format != "db":
        cells = _read_published(Path(source).expanduser(), format, suite)
        with open_store(database_url(db), create=True) as store:
            return {"campaigns": [], **asdict(add_published(store, cells, rename or {}))}
    if Path(source).is_dir() or is_archive(os.fspath(source)):
        raise InputError(f"{source} is no store; for published runs, give --format cec or coco")
    with (
        open_source(os.fspath(source)) as theirs,
        open_store(database_url(db), create=True) as store,
    ):
        return asdict(import_store(theirs, store, rename or {}))


def _read_published(source: Path, format: str, suite: str | None) -> list[PublishedCell]:
    if format == "coco":
        return read_coco(source)
    if suite is None:
        raise InputError(f"the files do not name their suite; give --suite {'|'.join(CEC_SUITES)}")
    check_choice("suite", suite, list(CEC_SUITES))
    return read_cec(source, CEC_SUITES[suite])


def delete(name: str, *, db: PathLike | None = None) -> int:
    """Remove a campaign for good, with the runs and cases that no other campaign wants.

    Those of its runs that are under way are stopped. Unlike the command, this does not ask first.

    Args:
        name: The campaign's name. Published runs outlast every campaign, and are removed by their
            own name, such as "published:jSO", once no campaign has it.
        db: The store, as a path or a URL. By default $TWOHEADS_DB, else .twoheads/results.db.

    Returns:
        The number of runs that were removed, finished or not.

    Raises:
        InputError: There is no such store or campaign.
        ServiceError: The database is out of reach.
    """
    with open_store(database_url(db)) as store:
        if str(name).startswith(PUBLISHED) and name not in campaign_names(store):
            return delete_published(store, name)
        return delete_campaign(store, name)
