"""What published trips lack: ids and roles. Neither depends on the order of the rows."""

import hashlib
from collections import Counter
from collections.abc import Sequence

from twoheads_core.ridesharing.readers.request_rows import RequestRow
from twoheads_core.tabular.times import DAY


def make_up_ids(rows: Sequence[RequestRow]) -> None:
    """The time of departure and a hash of the two places, as in 0730-5f1c2a. Repeats add -2.

    The time is on the file's scale, not the person's own clock. Ids decide who drives and are
    frozen with a case, so they must not change.
    """
    used = Counter(row.id for row in rows if row.id is not None)
    for row in sorted((row for row in rows if row.id is None), key=_content):
        hour, minute = divmod(int(row.departure % DAY), 60)
        stem = f"{hour:02d}{minute:02d}-{_hash(repr(row.position)).hex()[:6]}"
        used[stem] += 1
        row.id = stem if used[stem] == 1 else f"{stem}-{used[stem]}"


def choose_drivers(rows: Sequence[RequestRow], fraction: float) -> None:
    """Make drivers of this fraction of the rows with no role: those whose ids hash lowest."""
    undecided = sorted((row for row in rows if row.role is None), key=lambda row: _hash(row.id))
    drivers = round(fraction * len(undecided))
    for rank, row in enumerate(undecided):
        row.role = "driver" if rank < drivers else "passenger"


def _content(row: RequestRow) -> tuple[float, list[float], str]:
    rest = row.role, row.arrival, row.seats, row.party, row.max_detour, row.min_trust
    return row.departure, row.position, repr(rest)


def _hash(text: str | None) -> bytes:
    return hashlib.sha256(str(text).encode()).digest()
