"""A case: one winner determination problem, and the form in which it is stored."""

import hashlib
import json
import zlib
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from twoheads_core.arrays import Bools, Indices, Int32s, Int64s
from twoheads_core.bids import Bids
from twoheads_core.trips import BidSettings, Trips


@dataclass(frozen=True, eq=False)
class Doubts:
    """Each lack of trust (U4 to U6). It counts when the bid wins and both passengers ride."""

    terms: Int32s = field(default_factory=lambda: np.empty((0, 3), np.int32))
    """Rows of bid, passenger, passenger. Between driver and passenger, the two are the same."""
    shortfalls: Int64s = field(default_factory=lambda: np.empty(0, np.int64))


@dataclass(frozen=True, eq=False)
class Survey:
    """What bid generation was given and what it saw. People are drivers, then passengers."""

    trips: Trips
    settings: BidSettings
    fits: Bools
    """Who is in some bid, kept or not."""
    welcome: Bools
    """Who is in some bid that keeps trust."""
    found: int
    """The number of bids before any were dropped."""
    examined: Bools
    """The drivers whose bids were made. That is all of them, unless time ran out."""


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """Drivers, passengers and the bids among them."""

    name: str
    drivers: tuple[str, ...]
    passengers: tuple[str, ...]
    prices: Int64s
    seats: Int32s
    bids: Bids
    doubts: Doubts = field(default_factory=Doubts)
    survey: Survey | None = None
    """None where the bids were made elsewhere."""

    def __repr__(self) -> str:
        return (
            f"<Case {self.name!r}: {len(self.drivers)} drivers, "
            f"{len(self.passengers)} passengers, {len(self.bids)} bids>"
        )

    @cached_property
    def trusted(self) -> Bools:
        trusted = np.ones(len(self.bids), bool)
        trusted[self.doubts.terms[:, 0]] = False
        return trusted

    def trusted_bids(self) -> Indices:
        return np.flatnonzero(self.trusted)


_TYPES = ("<i8", "<i4", "<i4", "<i4", "<i4", "<i8", "<i4", "<i8")


def freeze(case: Case) -> tuple[str, bytes]:
    """The digest that identifies a case, and its content. Its name is no part of either."""
    bids, doubts = case.bids, case.doubts
    arrays: tuple[Indices, ...] = (
        *(case.prices, case.seats, bids.firsts, bids.starts, bids.riders, bids.savings),
        *(doubts.terms, doubts.shortfalls),
    )
    head = {
        "format": 1,
        "drivers": case.drivers,
        "passengers": case.passengers,
        "sizes": [array.size for array in arrays],
    }
    body = (array.astype(kind).tobytes() for array, kind in zip(arrays, _TYPES, strict=True))
    content = b"".join([json.dumps(head).encode(), b"\n", *body])
    return hashlib.sha256(content).hexdigest(), zlib.compress(content, 1)


def thaw(name: str, content: bytes) -> Case:
    line, body = zlib.decompress(content).split(b"\n", 1)
    head, arrays, offset = json.loads(line), [], 0
    for size, kind in zip(head["sizes"], _TYPES, strict=True):
        arrays.append(np.frombuffer(body, kind, size, offset).astype(kind[1:]))
        offset += arrays[-1].nbytes
    prices, seats, firsts, starts, riders, savings, terms, shortfalls = arrays
    bids = Bids(len(prices), firsts, starts, riders, savings)
    doubts = Doubts(terms.reshape(-1, 3), shortfalls)
    return Case(
        name, tuple(head["drivers"]), tuple(head["passengers"]), prices, seats, bids, doubts
    )
