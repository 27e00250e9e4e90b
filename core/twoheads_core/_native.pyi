"""The C core. Arrays must be C-contiguous and of the stated type; results come back as bytes."""

from collections.abc import Callable
from typing import Any, NewType

from twoheads_core.arrays import Bools, Floats, Int32s, Int64s

Problem = NewType("Problem", object)
Search = NewType("Search", object)
Local = NewType("Local", object)
FloatRows = NewType("FloatRows", object)

# trips, boxes, order, rating_starts, rated, levels, default_trust, km_per_radian, minutes_per_km,
# cost_per_km, max_riders, bids_per_driver, trusted_only, max_tries: see bids.h
City = tuple[
    Floats, Floats, Int32s, Int32s, Int32s, Floats, float, float, float, float, int, int, bool, int
]
# sizes, riders, savings, trusted, candidates, fits, tries, found: see bids.h
Offers = tuple[bytes, bytes, bytes, bytes, bytes, bytes, int, int]
# passengers, firsts, starts, riders, savings: see packing.h
Bids = tuple[int, Int32s, Int32s, Int32s, Int64s]

def cpu_paths() -> tuple[str, ...]:
    """The kernels that this processor can run, fastest first."""

def sigmoid(path: str, x: float, vmax: float, /) -> float:
    """The probability with which the kernel sets a bit."""

def new_problem(
    repair: bool,
    people: int,
    values: Int64s,
    starts: Int32s,
    members: Int32s,
    seats: Int32s,
    trust_violations: Int32s,
    shortfalls: Int64s,
    /,
) -> Problem:
    """Check and copy a case in one encoding: see problem.h."""

def evaluate(problem: Problem, path: str, vectors: Bools, /) -> tuple[bytes, bytes]:
    """Each row's fitness (int64), and the solution that it stands for (bool)."""

def new_search(
    objective: Problem | tuple[object, ...], path: str, settings: tuple[object, ...], /
) -> Search:
    """A run that is about to make generation 0, its initial population.

    The tuples are a Callback and Parameters: see algorithms/evolution/native.py.
    """

def advance(
    search: Search, generations: int, says_stop: Callable[[], bool] | None = None, /
) -> bytes:
    """Make more generations, and give a `struct improvement` for each new best: see search.h.

    Every 20 ms, even within a generation, signals are handled and `says_stop` is asked. If it says
    so, or either raises, the search is over.
    """

def read_search(search: Search, field: str, /) -> bytes:
    """A copy of part of the run's state: see search.h."""

class Tally:
    """The count of a plug-in's evaluations, as a base class for Evaluator: see tally.c."""

    evaluations: int
    _last_evaluation: int
    _to_beat: float
    """No more than the best fitness so far. Only a fitter vector is shown to the subclass."""
    _has_failed: bool

    def cost_if_plain(self, vector: object, /) -> float | None:
        """Score and count one float64 array within the bounds, if there is a shortcut.

        For anything else, or if the run may be over, it does nothing and gives None.
        """

    def _take_shortcut(
        self,
        call: Callable[[Any], Any],
        room: FloatRows | None,
        sign: float,
        largest: float,
        array_type: type,
        float64: object,
        bounds: bytes,
        acquire: Callable[[], object],
        release: Callable[[], object],
        is_late: Callable[[], bool] | None,
        /,
    ) -> None:
        """Say how to score a vector. `call`, `sign` and `largest` are a VectorShortcut's.

        With a `room`, `call` gets a tuple in it. `acquire` and `release` are those of the lock on
        the count. `is_late` says whether the deadline has passed, if there is one.
        """

def new_float_rows(count: int, columns: int, /) -> FloatRows:
    """Room for this many rows of Python floats."""

def fill_float_rows(rows: FloatRows, vectors: Floats, /) -> list[tuple[float, ...]] | None:
    """The vectors in that room. None if they do not fit, or if the last ones are still in use."""

def read_vectors(lines: bytes, size: int, /) -> bytes | None:
    """The numbers in these lines (float64). None unless each has `size` of them, or is blank."""

def make_bids(city: City, driver: int, /) -> Offers:
    """One driver's bids."""

def route(
    trips: Floats, km_per_radian: float, minutes_per_km: float, /
) -> tuple[float, bytes, bytes]:
    """The length, stops (int32) and minutes (float64) for a driver's trip and then the riders'."""

def make_road_bids(city: City, driver: int, candidates: Int32s, legs: Floats, /) -> Offers:
    """One driver's bids for these passengers, over a row of km and minutes a leg: see roads.h."""

def road_route(trips: Floats, legs: Floats, /) -> tuple[float, bytes, bytes]:
    """As `route`, over road legs."""

def price(bids: Bids, prices: Int64s, margin: int, /) -> tuple[bytes, bytes, bytes]:
    """Each driver's surplus (int64), the bids near it (int32), and their losses (int64)."""

def bids_above(bids: Bids, prices: Int64s, floors: Int64s, /) -> bytes:
    """The bids (int32) whose gain is at least their driver's floor."""

def balance(bids: Bids, prices: Floats, temperature: float, sweeps: int, /) -> tuple[bytes, bytes]:
    """Better prices, and the fraction to which each bid wins when smoothed (both float64)."""

def pack(bids: Bids, order: Int32s, /) -> bytes:
    """The bids in `order` that clash with none before them (int32)."""

def new_local(bids: Bids, order: Int32s, seed: int, cache_size: int, /) -> Local:
    """A local search that starts from the bids in `order` that fit: see local/local.h."""

def advance_local(search: Local, budget: int, /) -> tuple[int, bytes]:
    """Move for some milliseconds: all evaluations so far, and each new (evaluation, value) best."""

def read_local(search: Local, /) -> bytes:
    """The bids of its best packing (int32)."""
