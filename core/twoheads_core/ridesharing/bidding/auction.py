"""From trips to a case: every driver's bids, made in C on every core."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from twoheads_core import _native
from twoheads_core.arrays import Floats, Int32s, starts_of
from twoheads_core.cpu import cores
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError
from twoheads_core.ridesharing.bidding.geometry import KM, kd_tree, straight_lines
from twoheads_core.ridesharing.bidding.travel import Travel, travel_of
from twoheads_core.ridesharing.bids import MAX_MONEY, MILLION, Bids
from twoheads_core.ridesharing.ridesharing_case import BiddingReport, RidesharingCase
from twoheads_core.ridesharing.trips import BidOptions, Trips
from twoheads_core.ridesharing.trust import TrustGraph

MAX_BIDS = 50_000_000
MAX_TRIES = 1_000_000_000
MAX_TRIES_A_DRIVER = 5_000_000
MAX_UNTRUSTED_BIDS = 2_000_000

_NARROW = "Lower max_riders, or take a shorter window with from and to"


def make_case(
    name: str,
    trips: Trips,
    bid_options: BidOptions,
    *,
    trusted_only: bool = False,
    deadline: Deadline | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> RidesharingCase:
    """Generate the bids. Drivers who are not reached by the deadline get none."""
    travel = travel_of(trips, bid_options)
    prices = travel.table[:, KM] * bid_options.cost_per_km
    if prices.max(initial=0) * (bid_options.max_riders + 1) > MAX_MONEY:
        raise InputError(f"{name}: a ride could cost more than {MAX_MONEY:,}; lower cost_per_km")
    auction = _Auction(name, trips, progress)
    auction.hold(
        travel, _city(trips, travel.table, bid_options, trusted_only), deadline or Deadline()
    )
    bids, untrusted = auction.collect()
    graph = TrustGraph(trips.drivers, trips.passengers, trips.trust, bid_options.default_trust)
    return RidesharingCase(
        name,
        tuple(driver.id for driver in trips.drivers),
        tuple(passenger.id for passenger in trips.passengers),
        np.rint(prices[len(trips.drivers) :] * MILLION).astype(np.int64),
        np.array([passenger.seats for passenger in trips.passengers], np.int32),
        bids,
        graph.trust_violations(bids, untrusted),
        BiddingReport(
            trips,
            bid_options,
            auction.driver_fits,
            auction.passenger_fits,
            found=auction.found,
            examined=auction.examined,
        ),
    )


def _city(
    trips: Trips, table: Floats, bid_options: BidOptions, trusted_only: bool
) -> "_native.City":
    return (
        table,
        *kd_tree(table[len(trips.drivers) :], bid_options),
        *_ratings(trips),
        bid_options.default_trust,
        *straight_lines(bid_options),
        bid_options.cost_per_km,
        bid_options.max_riders,
        bid_options.bids_per_driver,
        trusted_only,
        MAX_TRIES_A_DRIVER,
    )


def _ratings(trips: Trips) -> tuple[Int32s, Int32s, Floats]:
    number = {person.id: index for index, person in enumerate(trips.people)}
    pairs = np.array([(number[a], number[b]) for a, b in trips.trust], np.int32).reshape(-1, 2)
    order = np.lexsort((pairs[:, 1], pairs[:, 0]))
    starts = starts_of(np.bincount(pairs[:, 0], minlength=len(number)))
    return starts, pairs[order, 1], np.array(list(trips.trust.values()), np.float64)[order]


class _Auction:
    """Asks the drivers for their bids in order, and appends the answers in that order."""

    def __init__(self, name: str, trips: Trips, progress: Callable[[str], None]) -> None:
        self._name = name
        self._trips = trips
        self._progress = progress
        # A bytearray grows in place, so a city's bids are never held twice.
        self._sizes = bytearray()
        self._riders = bytearray()
        self._savings = bytearray()
        self._trusted = bytearray()
        self._counts = np.zeros(len(trips.drivers), np.int64)
        self._tries = 0
        self._untrusted = 0
        self.driver_fits = np.zeros(len(trips.drivers), np.uint8)
        self.passenger_fits = np.zeros(len(trips.passengers), np.uint8)
        self.examined = np.zeros(len(trips.drivers), bool)
        self.found = 0

    def hold(self, travel: Travel, city: "_native.City", deadline: Deadline) -> None:
        drivers = len(self._trips.drivers)
        closed = threading.Event()  # so that a refusal need not wait for every driver in the queue

        def ask(driver: int) -> "_native.Offers | None":
            if closed.is_set() or deadline.passed:
                return None
            return travel.offers(city, driver)

        with ThreadPoolExecutor(cores()) as pool:
            try:
                for driver, offers in enumerate(pool.map(ask, range(drivers))):
                    if offers:
                        self._add(driver, offers)
                    if offers and driver % 200 == 199:
                        self._progress(
                            f"{self.found:,} bids from {driver + 1:,} of {drivers:,} drivers"
                        )
            finally:
                closed.set()

    def _add(self, driver: int, offers: "_native.Offers") -> None:
        sizes, riders, savings, trusted, candidates, fits, tries, found = offers
        self._tries += tries
        self._untrusted += trusted.count(0)
        self._check_limits(driver, tries, len(sizes))
        self._sizes += sizes
        self._riders += riders
        self._savings += savings
        self._trusted += trusted
        self._counts[driver] = len(sizes)
        self.examined[driver] = True
        self.found += found
        if found:
            self.driver_fits[driver] = max(fits)
            passengers = np.frombuffer(candidates, np.int32)
            np.maximum.at(self.passenger_fits, passengers, np.frombuffer(fits, np.uint8))

    def _check_limits(self, driver: int, tries: int, bids: int) -> None:
        if tries > MAX_TRIES_A_DRIVER:
            fault = (
                f"driver {self._trips.drivers[driver].id!r} could take more than "
                f"{MAX_TRIES_A_DRIVER:,} sets of passengers. {_NARROW}"
            )
        elif self._tries > MAX_TRIES:
            fault = f"there are more than {MAX_TRIES:,} sets of passengers to try. {_NARROW}"
        elif len(self._sizes) + bids > MAX_BIDS:
            fault = f"there are more than {MAX_BIDS:,} bids. {_NARROW}, or set bids_per_driver"
        elif self._untrusted > MAX_UNTRUSTED_BIDS:
            fault = f"more than {MAX_UNTRUSTED_BIDS:,} bids break trust. Set bids_per_driver"
        else:
            return
        raise InputError(f"{self._name}: {fault}")

    def collect(self) -> tuple[Bids, list[int]]:
        """The bids, and which of them break trust."""
        bids = Bids(
            len(self._trips.passengers),
            starts_of(self._counts),
            starts_of(np.frombuffer(self._sizes, np.uint8)),
            np.frombuffer(self._riders, np.int32),
            np.frombuffer(self._savings, np.int64),
        )
        return bids, np.flatnonzero(~np.frombuffer(self._trusted, bool)).tolist()
