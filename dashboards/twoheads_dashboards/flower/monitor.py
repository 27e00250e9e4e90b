"""Reading the store for Flower's visitors, at a bounded cost however many there are."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from markupsafe import Markup

from twoheads_core.errors import InputError, TwoheadsError, suggest
from twoheads_dashboards.flower import campaigns_page, metrics
from twoheads_store import live_services
from twoheads_store.database import Store
from twoheads_store.overview import Submission, read_overview, read_submissions
from twoheads_store.schema import open_store
from twoheads_store.status import Status

_TIME_FRACTION = 0.01
"""The share of the time that goes to reading campaigns again."""
_LEAST_PAUSE_SECONDS = 1
_MOST_PAUSE_SECONDS = 60
_MOST_IN_FULL = 5
"""The most campaigns with details. Further ones show their progress, and a link to the rest."""


@dataclass(frozen=True)
class _Snapshot:
    """A campaign as it stood when it was last read."""

    status: Status
    html: Markup
    in_full: bool
    taken_at: float
    costs: tuple[float, ...]
    """The seconds that it took, after those of the snapshot before, if there was one."""

    @property
    def age(self) -> float:
        return time.monotonic() - self.taken_at

    def is_due(self, unfinished_campaigns: int) -> bool:
        # The lesser of two costs, so that cold caches or one stall do not freeze the page.
        cost = min(self.costs) if len(self.costs) > 1 else 0
        pause = min(cost / _TIME_FRACTION, _MOST_PAUSE_SECONDS) * unfinished_campaigns
        return self.status.state != "done" and self.age > max(pause, _LEAST_PAUSE_SECONDS)


class Monitor:
    """Snapshots of campaigns, for one thread. The store need not exist, and is never written."""

    def __init__(self, db: str) -> None:
        self._db = db
        self._store: Store | None = None
        self._snapshots: dict[Submission, _Snapshot] = {}

    def render_page(self, name: str | None = None) -> str:
        """The content of the Campaigns page: every campaign, or the named one."""
        try:
            with self._opened() as store:
                submissions = self._submissions(store)
                if name is not None:
                    submissions = [_named(submissions, name)]
                cards = []
                for position, submission in enumerate(submissions):
                    in_full = position < _MOST_IN_FULL
                    snapshot = self._snapshot(store, submission, in_full=in_full)
                    cards.append((snapshot.html, 0 if snapshot.status.finished else snapshot.age))
                return campaigns_page.render_content(
                    cards, live_services.alive(store, "worker"), name
                )
        except TwoheadsError as error:
            return campaigns_page.render_problem(str(error))

    def render_metrics(self) -> bytes:
        """Every campaign's counts, for Prometheus."""
        try:
            with self._opened() as store:
                snapshots = [
                    self._snapshot(store, each, in_full=None) for each in self._submissions(store)
                ]
        except TwoheadsError:
            return metrics.render(None)
        return metrics.render([snapshot.status for snapshot in snapshots])

    @contextmanager
    def _opened(self) -> Iterator[Store]:
        store = self._store or open_store(self._db, read_only=True)
        self._store = None  # after an error it is opened afresh, and its version checked again
        try:
            yield store
            self._store = store
        finally:
            # An open connection would keep the last writer from folding SQLite's log into the
            # file, and would go on reading a file that has been replaced.
            if store.is_sqlite or not self._store:
                store.close()

    def _submissions(self, store: Store) -> list[Submission]:
        submissions = read_submissions(store)
        self._snapshots = {
            key: self._snapshots[key] for key in submissions if key in self._snapshots
        }
        return submissions

    def _snapshot(self, store: Store, submission: Submission, *, in_full: bool | None) -> _Snapshot:
        """The campaign's last snapshot, or a new one if due. With `in_full` None, any will do."""
        last = self._snapshots.get(submission)
        if in_full is None:
            in_full = bool(last and last.in_full)
        unfinished = sum(each.status.state != "done" for each in self._snapshots.values())
        if last and last.in_full == in_full and not last.is_due(unfinished):
            return last
        # SQLite works in this thread, whose own clock stands still while workers have the cores.
        clock = time.thread_time if store.is_sqlite else time.monotonic
        began = clock()
        overview = read_overview(store, submission.name, with_sample=in_full)
        html = campaigns_page.render_campaign(overview, in_full=in_full)
        cost = clock() - began
        costs = (last.costs[-1], cost) if last else (cost,)
        snapshot = _Snapshot(overview.status, html, in_full, time.monotonic(), costs)
        self._snapshots[submission] = snapshot
        return snapshot


def _named(submissions: list[Submission], name: str) -> Submission:
    by_name = {submission.name: submission for submission in submissions}
    if name not in by_name:
        raise InputError(f"there is no campaign {name!r}; {suggest(name, by_name)}")
    return by_name[name]
