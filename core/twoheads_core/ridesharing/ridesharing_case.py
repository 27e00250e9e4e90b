"""A ridesharing case: one winner determination problem, and the form in which it is stored."""

import hashlib
import json
import zlib
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from twoheads_core.arrays import Bools, Indices, Int32s, Int64s
from twoheads_core.problems.case import Case, Facts, Frozen, Kind
from twoheads_core.problems.fitness import FitnessFunction
from twoheads_core.problems.variables import Solution
from twoheads_core.ridesharing.bids import Bids, TrustViolations, to_units
from twoheads_core.ridesharing.encoding import Encoding, paper_encoding, repair_encoding
from twoheads_core.ridesharing.trips import BidOptions, Trips


class Fit(IntEnum):
    """The best kind of bid that a person is in, kept or not. As `enum fit` in bids.h."""

    NO_BID = 0
    UNTRUSTED_BID = 1
    TRUSTED_BID = 2


Fits = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class BiddingReport:
    """What bid generation was given and what it saw."""

    trips: Trips
    bid_options: BidOptions
    driver_fits: Fits
    passenger_fits: Fits
    found: int
    """The number of bids before any were dropped."""
    examined: Bools
    """The drivers whose bids were made. That is all of them, unless time ran out."""


@dataclass(frozen=True, eq=False, repr=False)
class RidesharingCase(Case):
    """Drivers, passengers and the bids among them. Get one from `load_case` or `generate`.

    Attributes:
        name: What tables call it.
        drivers: Their ids, sorted.
        passengers: Their ids, sorted.
        bids: `len(case.bids)` counts them. The rest of a case is internal.
    """

    name: str
    drivers: tuple[str, ...]
    passengers: tuple[str, ...]
    fares: Int64s
    """What each passenger would pay alone, in millionths."""
    seats: Int32s
    bids: Bids
    trust_violations: TrustViolations = field(default_factory=TrustViolations)
    bidding: BiddingReport | None = None
    """How its bids were made. None where they were made elsewhere."""

    def __repr__(self) -> str:
        return (
            f"<RidesharingCase {self.name!r}: {len(self.drivers)} drivers, "
            f"{len(self.passengers)} passengers, {len(self.bids)} bids>"
        )

    @cached_property
    def trusted(self) -> Bools:
        """For each bid, whether all its members trust each other enough."""
        trusted = np.ones(len(self.bids), bool)
        trusted[self.trust_violations.terms[:, 0]] = False
        return trusted

    @property
    def kind(self) -> Kind:
        return RIDESHARING

    @cached_property
    def facts(self) -> Facts:
        return Facts(
            maximise=True,
            space="bits",
            variables=len(self.bids) + len(self.passengers),
            sizes={
                "driver": len(self.drivers),
                "passenger": len(self.passengers),
                "bid": len(self.bids),
            },
            value_if_infeasible=0.0,  # everyone can still travel alone
        )

    def renamed(self, name: str) -> "RidesharingCase":
        # A campaign has no use for the trips, which can be large.
        return replace(self, name=name, bidding=None)

    def fitness_function(self, encoding: str) -> FitnessFunction:
        return _encode(self, encoding)

    def check(self, solution: Solution, value: float) -> None:
        """Raise unless the winning bids break no constraint and save exactly `value`."""
        winners = np.array(solution, np.int64)
        riders = [rider for bid in winners.tolist() for rider in self.bids.riders_of(bid)]
        if len(set(riders)) < len(riders):
            raise ValueError("the solution carries a passenger twice")
        if len(set(self.bids.driver_of(winners).tolist())) < len(winners):
            raise ValueError("the solution gives a driver two rides")
        if not self.trusted[winners].all():
            raise ValueError("the solution breaks trust")
        if value < 0 or to_units(self.bids.value(winners)) != value:
            raise ValueError("the solution does not save what is claimed")

    def freeze(self) -> Frozen:
        """The case as bytes.

        Format 1: a line of JSON, then the arrays. Stored runs are known by these very bytes.
        """
        arrays: tuple[Indices, ...] = (
            self.fares,
            self.seats,
            self.bids.firsts,
            self.bids.starts,
            self.bids.riders,
            self.bids.savings,
            self.trust_violations.terms,
            self.trust_violations.shortfalls,
        )
        head = {
            "format": 1,
            "drivers": self.drivers,
            "passengers": self.passengers,
            "sizes": [array.size for array in arrays],
        }
        body = (array.astype(dtype).tobytes() for array, dtype in zip(arrays, _DTYPES, strict=True))
        content = b"".join([json.dumps(head).encode(), b"\n", *body])
        return Frozen(hashlib.sha256(content).hexdigest(), zlib.compress(content, 1))


@lru_cache(maxsize=4)
def _encode(case: RidesharingCase, name: str) -> Encoding:
    if name == "repair":
        return repair_encoding(case.bids, case.trusted)
    return paper_encoding(case.bids, case.fares, case.seats, case.trust_violations)


_DTYPES = ("<i8", "<i4", "<i4", "<i4", "<i4", "<i8", "<i4", "<i8")


def thaw(name: str, content: bytes) -> RidesharingCase:
    """The case that `freeze` made these bytes of."""
    line, body = zlib.decompress(content).split(b"\n", 1)
    head = json.loads(line)
    arrays = []
    offset = 0
    for size, dtype in zip(head["sizes"], _DTYPES, strict=True):
        arrays.append(np.frombuffer(body, dtype, size, offset).astype(dtype[1:]))
        offset += arrays[-1].nbytes
    fares, seats, firsts, starts, riders, savings, terms, shortfalls = arrays
    return RidesharingCase(
        name,
        tuple(head["drivers"]),
        tuple(head["passengers"]),
        fares,
        seats,
        Bids(len(fares), firsts, starts, riders, savings),
        TrustViolations(terms.reshape(-1, 3), shortfalls),
    )


RIDESHARING = Kind(
    "ridesharing",
    "Drivers, passengers and trust",
    revision="1",
    thaw=thaw,
    measure="share",
    solver="exact",
    value_name="savings",
    solution_name="winners",
)
