"""What becomes of a run that does not succeed: another attempt, or failure."""

from collections.abc import Mapping

from sqlalchemy import ColumnElement, Connection, bindparam, case, update

from twoheads_store import hosts
from twoheads_store.clock import NOW
from twoheads_store.database import Store
from twoheads_store.live_services import MAY_RETURN_SECONDS, read_services
from twoheads_store.outcomes import Crash, Timeout, storable
from twoheads_store.required_code import RequiredCode
from twoheads_store.tables import FAILED, PENDING, RUNNING, runs

MAX_CRASHES = 3

_RELEASE = update(runs).where(runs.c.id == bindparam("run")).values(task_id=None)
_FAIL = _RELEASE.values(state=FAILED, campaign_id=None, finished_at=NOW)


def record_failures(
    store: Store,
    connection: Connection,
    failures: Mapping[int, str | Crash | Timeout],
    code: RequiredCode,
    host: str,
    *,
    failed_before: bool,
) -> None:
    """Record the failures of one task, which are given by run id.

    A run that raises is tried once more, if there is another host to try it on.
    """
    errors = {}
    cause = None
    for run, failure in failures.items():
        if isinstance(failure, Timeout):  # the limit is there to save time, so once is enough
            row = {"run": run, "error": str(failure), "timed_out_after": failure.seconds}
            connection.execute(_FAIL.values(failed_on=host), row)
        elif isinstance(failure, Crash):
            cause = failure.cause
            count_crash(connection, runs.c.id == run, cause, host, avoid_host=True)
        else:
            cause = errors[run] = storable(failure)
    if errors and not failed_before and _has_other_host(connection, code, host):
        again = _RELEASE.values(state=PENDING, failed_on=host)
        connection.execute(again, [{"run": run} for run in errors])
    elif errors:
        rows = [{"run": run, "error": error} for run, error in errors.items()]
        connection.execute(_FAIL.values(failed_on=host), rows)
    if cause is not None:
        hosts.note_failure(store, connection, host, code, cause)


def _has_other_host(connection: Connection, code: RequiredCode, host: str) -> bool:
    workers = read_services(connection, "worker", MAY_RETURN_SECONDS)
    usable = hosts.usable_workers(workers, hosts.read_failing_hosts(connection), code)
    return any(worker.host != host for worker in usable)


def count_crash(
    connection: Connection, which: ColumnElement[bool], cause: str, host: str, *, avoid_host: bool
) -> None:
    """Charge runs with losing their process. They go again, unless they have lost too many."""
    spent = runs.c.crashes + 1 >= MAX_CRASHES
    # One crash is more likely an accident than the host's fault. The last try goes elsewhere.
    blames_host = runs.c.crashes + 2 >= MAX_CRASHES if avoid_host else spent
    connection.execute(
        update(runs)
        .where(which)
        .values(
            task_id=None,
            crashes=runs.c.crashes + 1,
            state=case((spent, FAILED), else_=PENDING),
            finished_at=case((spent, NOW)),
            error=case((spent, f"lost its worker {MAX_CRASHES} times; last, {cause}")),
            failed_on=case((blames_host, host), else_=runs.c.failed_on),
        )
    )


def give_back(connection: Connection, which: ColumnElement[bool]) -> None:
    """Make runs pending again, as if their attempt had not been."""
    attempts = runs.c.attempts - case((runs.c.state == RUNNING, 1), else_=0)
    connection.execute(
        update(runs).where(which).values(state=PENDING, task_id=None, attempts=attempts)
    )
