"""Who wants to go where and when, who trusts whom, and the settings that make bids of that."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from twoheads_core.paths import natural_key
from twoheads_core.ranges import check_number
from twoheads_core.ridesharing.clocks import Clocks
from twoheads_core.ridesharing.option import option

if TYPE_CHECKING:
    from twoheads_core.ridesharing.roads.matrix import RoadMatrix

MAX_SEATS = 100
MAX_TRUST = 100_000
MAX_RIDERS = 6
CAMPAIGN_BIDS_PER_DRIVER = 20

Role = Literal["driver", "passenger"]


class Request(NamedTuple):
    """One person's trip. Times are minutes from the first midnight of their file."""

    id: str
    role: Role
    origin_lat: float
    origin_lon: float
    dest_lat: float
    dest_lon: float
    earliest_departure: float
    latest_arrival: float
    seats: int
    max_detour: float
    min_trust: float


@dataclass(frozen=True)
class Trips:
    """The drivers and passengers of a case, and their trust in each other."""

    drivers: tuple[Request, ...]
    passengers: tuple[Request, ...]
    trust: Mapping[tuple[str, str], float]
    """How much the first trusts the second."""
    roads: "RoadMatrix | None" = field(default=None, compare=False, repr=False)
    """The legs by road. None where travel is estimated from straight lines."""
    addresses: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """Where each id is in its file, as in "line 7"."""
    clocks: Clocks = field(default_factory=Clocks, compare=False, repr=False)

    @classmethod
    def of(cls, requests: Iterable[Request], trust: Mapping[tuple[str, str], float]) -> "Trips":
        """The trips of these requests, sorted by id so that a file's order plays no part."""
        people = sorted(requests, key=lambda request: natural_key(request.id))
        ids = {request.id for request in people}
        return cls(
            tuple(request for request in people if request.role == "driver"),
            tuple(request for request in people if request.role == "passenger"),
            {pair: level for pair, level in trust.items() if ids.issuperset(pair)},
        )

    @property
    def people(self) -> tuple[Request, ...]:
        """Drivers, then passengers. The rows of a trip table are in this order."""
        return self.drivers + self.passengers

    def rows_of(self, driver: int, riders: Iterable[int]) -> list[int]:
        """Where the members of a ride are in `people`."""
        return [driver, *(len(self.drivers) + rider for rider in riders)]


@dataclass(frozen=True)
class BidOptions:
    """The options that decide which bids drivers make, and what those save."""

    circuity: float = option(1.3, "Without roads, the kilometres driven for each straight one.")
    speed: float = option(50.0, "Without roads, the speed in km/h.")
    cost_per_km: float = option(1.0, "What a car costs to drive.")
    max_riders: int = option(3, f"The most passengers in one ride, up to {MAX_RIDERS}.")
    bids_per_driver: int = option(
        0,
        "How many of each driver's best bids to keep; 0 keeps all.",
        default_text=f"{CAMPAIGN_BIDS_PER_DRIVER}, but 0 where solve runs exact on a file",
    )
    default_trust: float = option(0.0, "The level of a pair with no rating.")

    def __post_init__(self) -> None:
        self._check("circuity", 1, 10)
        self._check("speed", 0.001, 10_000)
        self._check("cost_per_km", 1e-6, 1e6)
        self._check("max_riders", 1, MAX_RIDERS, whole=True)
        self._check("bids_per_driver", 0, 10**9, whole=True)
        self._check("default_trust", -MAX_TRUST, MAX_TRUST)

    def _check(self, name: str, least: float, most: float, *, whole: bool = False) -> None:
        check_number(name, getattr(self, name), least, most, whole=whole)
