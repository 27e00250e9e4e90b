"""The scheduler's part in what workers say: read it, commit it, and only then answer it."""

import json
from collections.abc import Sequence
from contextlib import suppress

from pydantic import ConfigDict, TypeAdapter, ValidationError

from twoheads_core import __version__
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.mail import Inbox
from twoheads_scheduler.messages import MALFORMED
from twoheads_store.database import Store
from twoheads_store.frozen_cases import read_frozen_case
from twoheads_store.recording import apply_reports
from twoheads_store.reports import Answer, Report

# Within a tuple, since pydantic takes no settings for a dataclass itself.
_REPORT = TypeAdapter(tuple[Report], config=ConfigDict(extra="forbid", val_json_bytes="base64"))


class _OtherVersionError(InputError):
    """A report comes from another version of twoheads."""


class Recorder:
    """Carries reports from Redis to the store, and the answers back."""

    def __init__(self, store: Store, broker: Broker) -> None:
        self._store = store
        self._inbox = Inbox(broker, store.id)
        self._waiting: dict[str, Report] = {}
        """Reports that are not committed yet, by sender. Some may be a worker's last."""
        self._complaints: dict[str, str] = {}

    def record(self, seconds: float = 0) -> list[Answer]:
        """Deal with every report, after waiting up to this long for one. Gives the answers."""
        answers = {}
        for slot, text in self._inbox.take(0 if self._waiting else seconds).items():
            sender_id = slot.decode(errors="replace")
            try:
                self._waiting[sender_id] = _read_report(sender_id, text)
            except _OtherVersionError as error:  # the worker sees that for itself, and ends
                self._complain(sender_id, str(error))
            except InputError as error:
                answers[sender_id] = self._refuse(sender_id, str(error))
        if reports := list(self._waiting.values()):
            answers.update(zip(self._waiting, self._apply(reports), strict=True))
            self._waiting.clear()
            self._supply_cases(reports)
        if answers:
            self._inbox.answer(answers)
        return list(answers.values())

    def _apply(self, reports: Sequence[Report]) -> list[Answer]:
        try:
            return apply_reports(self._store, reports)
        except InputError as error:
            if len(reports) > 1:  # one bad report must not hold up the others
                return [answer for report in reports for answer in self._apply([report])]
            sender = reports[0].sender
            return [self._refuse(sender.id, f"a report from the worker {sender.worker!r}: {error}")]

    def _refuse(self, sender_id: str, what: str) -> Answer:
        self._complain(sender_id, what)
        return Answer(0, refusal=f"the scheduler dropped {what}")

    def _complain(self, subject: str, what: str) -> None:
        if self._complaints.get(subject) != what:  # a worker repeats itself every second
            self._complaints[subject] = what
            notices.warning("dropped %s", what)

    def _supply_cases(self, reports: Sequence[Report]) -> None:
        for digest in {report.wants_case for report in reports if report.wants_case}:
            try:
                self._supply_case(digest)
            except ServiceError as error:  # a case too large for Redis must hold up no other work
                self._complain(digest, f"a request for a case: {error}")

    def _supply_case(self, digest: str) -> None:
        if self._inbox.keep_case(digest):
            return
        if content := read_frozen_case(self._store, digest):
            self._inbox.put_case(digest, content)


def _read_report(sender_id: str, text: bytes) -> Report:
    """Parse a report. The InputError for a bad one says what it is, without its content."""
    try:
        (report,) = _REPORT.validate_json(b"[" + text + b"]")
    except ValidationError as error:
        with suppress(*MALFORMED):  # another version may have reports of another shape
            sender = json.loads(text)["sender"]
            _check_version(sender["worker"], sender["where"]["version"])
        raise InputError(f"a malformed report ({error.errors()[0]['type']})") from None
    _check_version(report.sender.worker, report.sender.where.version)
    if report.sender.id != sender_id:
        raise InputError("a malformed report (it is in another's slot)")
    return report


def _check_version(worker: str, version: str) -> None:
    if version != __version__:
        raise _OtherVersionError(
            f"a report from the worker {worker!r}, which is twoheads {version!r}; "
            f"install {__version__} there, as the scheduler has"
        )
