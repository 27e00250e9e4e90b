"""Applying workers' reports to the store, many in one transaction."""

from collections.abc import Sequence

from sqlalchemy import Connection
from sqlalchemy.exc import DataError, IntegrityError

from twoheads_core.errors import InputError
from twoheads_core.notices import notices
from twoheads_store import hosts, live_services, lost_tasks
from twoheads_store.database import Store
from twoheads_store.reports import Answer, Report
from twoheads_store.revisions import record_revisions
from twoheads_store.run_seconds import allowed_seconds
from twoheads_store.tasks import TaskLedger


def apply_reports(store: Store, reports: Sequence[Report]) -> list[Answer]:
    """Commit the reports, and give the answer to each. To apply one again does no harm.

    Raises:
        InputError: One of them holds a value that the store cannot take. None was applied.
        ServiceError: The database is out of reach, or full.
    """
    library = store.engine.dialect.loaded_dbapi
    of_the_database = (DataError, IntegrityError, library.DataError, library.IntegrityError)
    with store.writing() as connection:
        try:
            return _apply(store, connection, reports)
        except (*of_the_database, OverflowError, ValueError) as error:
            cause = str(getattr(error, "orig", error)).partition("\n")[0]
            raise InputError(f"the store cannot take it: {cause}") from None


def _apply(store: Store, connection: Connection, reports: Sequence[Report]) -> list[Answer]:
    for report in reports:
        _note_arrival(store, connection, report)
    known = live_services.keep_alive(
        connection, [report.sender.id for report in reports if report.is_alive]
    )
    limits = allowed_seconds(
        connection, [report.wants_limit for report in reports if report.wants_limit]
    )
    tokens = {progress.token for report in reports for progress in report.tasks}
    tokens.update(report.claim for report in reports if report.claim)
    ledger = TaskLedger(store, connection, tokens)
    answers = []
    for report in reports:
        answer = _answer_about_tasks(connection, ledger, report)
        if report.is_alive:
            answer.is_known = report.sender.id in known
            answer.is_new = report.service is not None
        if report.wants_limit:
            answer.limits[report.wants_limit] = limits[report.wants_limit]
        answers.append(answer)
    ledger.write()
    # Last, since a process says its last word before its worker says that it has gone.
    for report in reports:
        _note_departures(connection, report)
    return answers


def _note_arrival(store: Store, connection: Connection, report: Report) -> None:
    if report.service:
        live_services.add_service(store, connection, report.service)
    if report.starts_with is not None:
        hosts.forget_failures(connection, report.sender.where.host)
    if report.starts_with:
        record_revisions(store, connection, report.starts_with)


def _answer_about_tasks(connection: Connection, ledger: TaskLedger, report: Report) -> Answer:
    answer = Answer(report.number)
    sender = report.sender
    for progress in report.tasks:
        token = progress.token
        held = None
        if ledger.is_held_by(token, sender):
            held = ledger.advance(progress, sender, report.lease)
        else:
            ledger.take_back_unclaimed(token)
            was_late = lost_tasks.forgive_silence(connection, token)
            answer.was_late |= was_late
            if was_late or progress.outcomes:
                stale = "dropped a stale report from the worker %r: task %r is no longer its own"
                notices.warning(stale, sender.worker, token)
        if held is None:
            answer.closed.append(token)
        else:
            answer.held[token] = held
    if report.claim:
        answer.claim = ledger.claim(report.claim, sender, report.lease)
        if answer.claim is None:
            answer.closed.append(report.claim)
    return answer


def _note_departures(connection: Connection, report: Report) -> None:
    for token, cause in report.deaths.items():
        lost_tasks.abandon_dead(connection, token, report.sender.worker, cause)
    if report.has_left:
        live_services.remove_service(connection, report.sender.worker)
