"""A whole worker's standing with its store: how it finds it, joins it, and leaves it."""

import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from twoheads_core import __version__
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler import presence
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.mail import Mailbox
from twoheads_scheduler.presence import Presence
from twoheads_scheduler.store_names import is_same_store, is_server, store_names
from twoheads_store.reports import Provenance, Report, Sender
from twoheads_store.service_facts import this_host
from twoheads_worker.inventory import Inventory

_QUICK_LOOK_SECONDS = 0.02
_LOOK_SECONDS = 0.25
_RETRY_SECONDS = 2.0
_OWN_STORE_SECONDS = 10.0
"""A file's own scheduler is awaited for this long, before one that is less sure will do."""
_QUIET_SECONDS = 3.0
"""A scheduler that starts with us takes about as long, and so a shorter wait is no news."""


@dataclass(frozen=True)
class WantedStore:
    """Which store a worker is to serve."""

    db: str = field(repr=False)
    is_required: bool
    """If not, it is the working folder's store, which is only preferred to others."""
    read_id: Callable[[], str | None] = lambda: None
    """The last resort, for a database that goes by another name here than at its scheduler."""


def new_sender(worker: str) -> Sender:
    """An identity for this process."""
    return Sender(uuid.uuid4().hex, worker, Provenance(this_host(), cpu_path(), __version__))


def choose_store(schedulers: Sequence[Presence], wanted: WantedStore, waited: float) -> str | None:
    """The id of the store to serve, or None if we must wait on for its scheduler."""
    names = store_names(wanted.db)
    named = [each for each in schedulers if is_same_store(names, each.store_names)]
    if not named and not is_server(wanted.db) and Path(names[0]).exists():
        if waited < _OWN_STORE_SECONDS:
            return None
        # Some shared file systems give each host inode numbers of its own.
        named = [each for each in schedulers if names[0] in each.store_names]
    ids = {each.store_id for each in named or schedulers}
    if not ids:
        return None
    if wanted.is_required and not named:
        store_id = wanted.read_id()
        return store_id if store_id in ids else None
    if len(ids) > 1:
        raise InputError(
            f"this broker serves several stores: {_stores_of(named or schedulers)}. "
            "Say which with --db; the worker needs no password for it"
        )
    return ids.pop()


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

    def __init__(self, broker: Broker, worker: str, inventory: Inventory) -> None:
        self._broker = broker
        self._worker = worker
        self._inventory = inventory
        self._introducer = new_sender(worker)
        offer = vars(inventory.as_service(self._introducer))
        self._presence = Presence("worker", worker, this_host(), __version__, None, (), offer)
        self._joined: Presence | None = None
        """The scheduler that took us in."""
        self._seen_at = time.monotonic()

    @property
    def seconds_alone(self) -> float:
        """The time since we last saw a scheduler of our store."""
        return time.monotonic() - self._seen_at

    def join(self, wanted: WantedStore, patience: float) -> str | None:
        """Wait for a scheduler, and introduce the worker. Gives the store's id.

        None if no scheduler has answered within `patience` seconds.
        """
        complaint = ""
        while True:
            pause = _QUICK_LOOK_SECONDS if self.seconds_alone < _QUIET_SECONDS else _LOOK_SECONDS
            try:
                presence.show(self._broker, self._presence)
                schedulers = presence.present(self._broker, "scheduler")
                self._serve(choose_store(schedulers, wanted, self.seconds_alone))
                trouble = _no_scheduler(schedulers, wanted)
            except ServiceError as error:
                schedulers = []
                trouble = str(error)
                pause = _RETRY_SECONDS
            if ours := self._ours(schedulers):
                check_version(ours, self._worker)
                if self._introduce():
                    self._joined = ours[0]
                    notices.info("Serving the store %s", _stores_of(ours))
                    return self._presence.store_id
                trouble = f"the scheduler on {ours[0].host} does not answer"
            if self.seconds_alone > patience:
                return None
            if self.seconds_alone >= _QUIET_SECONDS and trouble != complaint:
                complaint = trouble
                notices.warning("%s; waiting", complaint)
            time.sleep(pause)

    def look(self) -> list[Presence]:
        """Show that the worker is alive, and give the broker's schedulers."""
        presence.show(self._broker, self._presence)
        schedulers = presence.present(self._broker, "scheduler")
        if self._ours(schedulers):
            self._seen_at = time.monotonic()
        return schedulers

    def check(self, schedulers: Sequence[Presence]) -> None:
        """Raise ServiceError if these schedulers show that we can be of no more use."""
        ours = self._ours(schedulers)
        check_version(ours, self._worker)
        if not ours and any(map(self._has_a_successor, schedulers)):
            raise ServiceError(
                f"the store of the worker {self._worker} has been replaced or moved since the "
                "worker joined it; start the worker again"
            )

    def _has_a_successor(self, scheduler: Presence) -> bool:
        """Whether the scheduler's store stands where ours stood, as a restored backup does."""
        assert self._joined
        names = self._joined.store_names
        if scheduler.host == self._joined.host and scheduler.store_names[:1] == names[:1]:
            return True
        return is_same_store(names, scheduler.store_names)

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

    def _serve(self, store_id: str | None) -> None:
        if store_id != self._presence.store_id:
            presence.leave(self._broker, self._presence)
            self._presence = self._presence._replace(store_id=store_id)
            presence.show(self._broker, self._presence)

    def _introduce(self) -> bool:
        """Have the store record our plug-ins, and clear this host's failures. Says if it has."""
        report = Report(self._introducer, starts_with=self._inventory.plugin_revisions)
        try:
            answer = self._mailbox(self._introducer).listen(report)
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
        f"this broker has no scheduler of {store_names(wanted.db)[0]}, "
        f"only of {_stores_of(schedulers)}"
    )
