"""A whole worker's standing with its store: how it finds it, joins it, and leaves it."""

import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from twoheads_core import __version__
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.notices import notices
from twoheads_core.plugins.revision import Revision
from twoheads_scheduler import presence
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.mail import Mailbox
from twoheads_scheduler.presence import Presence
from twoheads_store.reports import Provenance, Report, Sender
from twoheads_store.service_facts import this_host

_QUICK_LOOK_SECONDS = 0.01
_LOOK_SECONDS = 0.25
_QUIET_SECONDS = 3.0
"""A scheduler that starts with us takes about as long, and so a shorter wait is no news."""


@dataclass(frozen=True)
class WantedStore:
    """Which store a worker is to serve."""

    names: Sequence[str]
    is_required: bool
    """If not, the names only settle a choice between several stores."""
    read_id: Callable[[], str | None] = lambda: None
    """The last resort, for a database that goes by another name here than at its scheduler."""


def new_sender(worker: str) -> Sender:
    """An identity for this process."""
    return Sender(uuid.uuid4().hex, worker, Provenance(this_host(), cpu_path(), __version__))


def choose_store(schedulers: Sequence[Presence], wanted: WantedStore) -> str | None:
    """The id of the store to serve, or None if none of the schedulers has it."""
    for scheduler in schedulers:
        if set(scheduler.store_names) & set(wanted.names):
            return scheduler.store_id
    ids = {scheduler.store_id for scheduler in schedulers}
    if wanted.is_required:
        store_id = wanted.read_id() if ids else None
        return store_id if store_id in ids else None
    if len(ids) > 1:
        raise InputError(
            f"this broker serves several stores: {_stores_of(schedulers)}. "
            "Say which with --db; the worker needs no password for it"
        )
    return ids.pop() if ids else None


def check_version(schedulers: Sequence[Presence], worker: str) -> None:
    """Raise ServiceError if these schedulers are all of other versions than ours."""
    if schedulers and all(each.version != __version__ for each in schedulers):
        other = schedulers[0]
        raise ServiceError(
            f"the worker {worker} is twoheads {__version__}, and the scheduler on {other.host} is "
            f"twoheads {other.version}; install the same version on both"
        )


def _stores_of(schedulers: Sequence[Presence]) -> str:
    return ", ".join(sorted({name for each in schedulers for name in each.store_names[:1]}))


class Membership:
    """What a worker's main process says to schedulers, and sees of them."""

    def __init__(self, broker: Broker, worker: str) -> None:
        self._broker = broker
        self._worker = worker
        self._presence = Presence("worker", worker, this_host(), __version__, None)
        self._introducer = new_sender(worker)
        self._seen_at = time.monotonic()

    @property
    def seconds_alone(self) -> float:
        """The time since we last saw a scheduler of our store."""
        return time.monotonic() - self._seen_at

    def join(self, wanted: WantedStore, plugins: Sequence[Revision], patience: float) -> str | None:
        """Wait for a scheduler, and introduce the worker. Gives the store's id.

        None if no scheduler has answered within `patience` seconds.
        """
        complaint = ""
        while True:
            try:
                schedulers = presence.present(self._broker, "scheduler")
                self._show(choose_store(schedulers, wanted))
                trouble = _no_scheduler(schedulers, wanted)
            except ServiceError as error:
                schedulers = []
                trouble = str(error)
            if ours := self._ours(schedulers):
                check_version(ours, self._worker)
                if self._introduce(plugins):
                    return self._presence.store_id
                trouble = f"the scheduler on {ours[0].host} does not answer"
            if self.seconds_alone > patience:
                return None
            is_early = self.seconds_alone < _QUIET_SECONDS
            if not is_early and trouble != complaint:
                complaint = trouble
                notices.warning("%s; waiting", complaint)
            time.sleep(_QUICK_LOOK_SECONDS if is_early else _LOOK_SECONDS)

    def look(self) -> list[Presence]:
        """Show that the worker is alive, and give its store's schedulers."""
        presence.show(self._broker, self._presence)
        ours = self._ours(presence.present(self._broker, "scheduler"))
        if ours:
            self._seen_at = time.monotonic()
        return ours

    def report_death(self, token: str, cause: str) -> None:
        """Say that the process which held this task has died. If that fails, its lease tells."""
        with suppress(ServiceError):
            self._post(deaths={token: cause})

    def leave(self) -> None:
        """Say that the worker has gone. If that fails, its silence tells."""
        with suppress(ServiceError):
            presence.leave(self._broker, self._presence)
            if self._presence.store_id:
                self._post(has_left=True)

    def _ours(self, schedulers: Sequence[Presence]) -> list[Presence]:
        return [each for each in schedulers if each.store_id == self._presence.store_id]

    def _show(self, store_id: str | None) -> None:
        if store_id != self._presence.store_id:
            presence.leave(self._broker, self._presence)
            self._presence = self._presence._replace(store_id=store_id)
        presence.show(self._broker, self._presence)

    def _introduce(self, plugins: Sequence[Revision]) -> bool:
        """Have the store record our plug-ins, and clear this host's failures. Says if it has."""
        try:
            mailbox = self._mailbox(self._introducer)
            answer = mailbox.listen(Report(self._introducer, starts_with=plugins))
        except ServiceError:
            return False
        if answer and answer.refusal:
            raise ServiceError(answer.refusal)
        if answer:
            self._seen_at = time.monotonic()
        return answer is not None

    def _post(self, **news: Any) -> None:
        sender = new_sender(self._worker)  # a slot of its own, so that it replaces no other news
        self._mailbox(sender).post(Report(sender, **news))

    def _mailbox(self, sender: Sender) -> Mailbox:
        assert self._presence.store_id
        return Mailbox(self._broker, self._presence.store_id, sender.id)


def _no_scheduler(schedulers: Sequence[Presence], wanted: WantedStore) -> str:
    if not schedulers:
        return "no scheduler is on this broker"
    return (
        f"this broker has no scheduler of {', '.join(wanted.names[:1])}, "
        f"only of {_stores_of(schedulers)}"
    )
