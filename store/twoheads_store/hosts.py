"""Hosts on which runs fail. One whose failures other hosts complete is barred from that code.

A host starts afresh when it completes a run of that code, when a worker starts on it, and on
`retry`. So a plug-in that fails at random, anywhere, bars nobody for long.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import Connection, delete, select, update

from twoheads_store.database import Store
from twoheads_store.required_code import RequiredCode
from twoheads_store.service_facts import Service
from twoheads_store.tables import host_failures

BARRED_AFTER = 3
"""A host is barred once others have completed this many of the runs that failed on it."""

_ALL = select(host_failures)


@dataclass(frozen=True)
class FailingHost:
    """A host on which runs of some code have failed, with the latest error."""

    host: str
    code: RequiredCode
    completed_elsewhere: int
    error: str

    @property
    def barred(self) -> bool:
        """Whether the host is to get no more runs of the code."""
        return self.completed_elsewhere >= BARRED_AFTER


def read_failing_hosts(connection: Connection) -> list[FailingHost]:
    """Every host with failures, once for each code that failed there."""
    return [
        FailingHost(host, RequiredCode(*code), completed_elsewhere, error)
        for host, *code, completed_elsewhere, error in connection.execute(_ALL)
    ]


def usable_workers(
    workers: Iterable[Service], failing: Iterable[FailingHost], code: RequiredCode
) -> list[Service]:
    """The workers that have the code, on a host that is not barred from it."""
    barred = {each.host for each in failing if each.code == code and each.barred}
    return [worker for worker in workers if worker.has(code) and worker.host not in barred]


def note_failure(
    store: Store, connection: Connection, host: str, code: RequiredCode, error: str
) -> None:
    """Record that a run of the code has failed on the host."""
    row = store.insert(host_failures).values(
        host=host, **code._asdict(), completed_elsewhere=0, error=error
    )
    keys = list(host_failures.primary_key)
    connection.execute(row.on_conflict_do_update(index_elements=keys, set_={"error": error}))


def note_completed_elsewhere(
    connection: Connection, host: str, code: RequiredCode, runs: int
) -> None:
    """Count runs that failed on the host, and that another has now completed."""
    its_row = update(host_failures).filter_by(host=host, **code._asdict())
    connection.execute(
        its_row.values(completed_elsewhere=host_failures.c.completed_elsewhere + runs)
    )


def note_success(connection: Connection, host: str, code: RequiredCode) -> None:
    """Forget the host's failures with this code, since it has completed a run of it."""
    connection.execute(delete(host_failures).filter_by(host=host, **code._asdict()))


def forget_failures(connection: Connection, host: str) -> None:
    """Clear the host's record, so that it is barred from nothing."""
    connection.execute(delete(host_failures).filter_by(host=host))
