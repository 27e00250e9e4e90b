"""The bids format, for bids that were generated elsewhere. docs/formats.md describes it."""

import json
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from twoheads_core.paths import natural_key
from twoheads_core.ridesharing.bids import MAX_MONEY, Bids, to_millionths
from twoheads_core.ridesharing.ridesharing_case import RidesharingCase
from twoheads_core.ridesharing.trips import MAX_SEATS, MAX_TRUST
from twoheads_core.ridesharing.trust import TrustGraph
from twoheads_core.tabular.text import Faults, TextFile, quote
from twoheads_core.tabular.validation import Strict, describe

MAX_VALUES = 20_000_000
_MAX_DIGITS = 100
_BATCH = 50

T = TypeVar("T")


def _whole(value: object) -> object:
    """A number as an int, if it is whole. JSON has one kind of number, so 2.0 is 2."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _id(value: object) -> object:
    whole = _whole(value)
    return str(whole) if type(whole) is int else value


def _in_batches(items: object, validate: ValidatorFunctionWrapHandler) -> object:
    """Validate a long list, a batch at a time.

    Stops at the first batch with faults: pydantic would fill the memory with a million.
    """
    if not isinstance(items, list) or len(items) <= _BATCH:
        return validate(items)
    valid = []
    for end in range(_BATCH, len(items) + _BATCH, _BATCH):
        try:
            valid += validate(items[end - _BATCH : end])
        except ValidationError:
            return validate(items[:end])  # fails again, with each fault's index in the whole list
    return valid


LongList = Annotated[list[T], WrapValidator(_in_batches)]
Id = Annotated[str, Field(min_length=1), BeforeValidator(_id)]
Money = Annotated[float, Field(ge=0, le=MAX_MONEY)]
Level = Annotated[float, Field(ge=-MAX_TRUST, le=MAX_TRUST)]


class _Bid(Strict):
    passengers: list[Id]
    cost: Money


class _Person(Strict):
    id: Id
    seats: Annotated[int, Field(ge=1, le=MAX_SEATS), BeforeValidator(_whole)] = 1
    min_trust: Level = 0


class _Driver(_Person):
    cost: Money
    bids: LongList[_Bid]


class _Passenger(_Person):
    price: Money


class _Rating(Strict):
    truster: Id
    trustee: Id
    level: Level


class _File(Strict):
    format: Literal["twoheads-bids"]
    version: Annotated[Literal[1], BeforeValidator(_whole)]
    drivers: LongList[_Driver]
    passengers: LongList[_Passenger]
    trust: LongList[_Rating] = Field(default_factory=list)
    default_trust: Level = 0


class _RefusedError(Exception):
    """Valid JSON that cannot be read safely."""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object as a dict, refused if a key repeats.

    Left to itself, json keeps the last of two values for one key without a word.
    """
    members = dict(pairs)
    if len(members) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        owner = f"the object with the id {members['id']!r:.60}" if "id" in members else "an object"
        raise _RefusedError(f"the key {quote(key)} is given twice in {owner}")
    return members


def _integer(digits: str) -> int:
    if len(digits) > _MAX_DIGITS:
        raise _RefusedError(
            f"the number {digits[:12]}... has {len(digits):,} digits; the limit is {_MAX_DIGITS}"
        )
    return int(digits)


def read_bids_json(text: TextFile) -> RidesharingCase:
    """Read a case from a JSON file of ready-made bids."""
    faults = Faults(text.path)
    if sum(map(text.data.count, (b",", b"[", b"{"))) > MAX_VALUES:
        raise faults.fatal(None, f"more than the limit of {MAX_VALUES:,} values; keep fewer bids")
    try:
        content = json.loads(text.read(), object_pairs_hook=_object, parse_int=_integer)
        file = _File.model_validate(content)
    except _RefusedError as error:
        raise faults.fatal(None, str(error)) from None
    except json.JSONDecodeError as error:
        is_comment = error.doc.startswith(("//", "/*", "#"), error.pos)
        cause = "a comment may stand only before the first {" if is_comment else error.msg
        raise faults.fatal(error.lineno, f"not valid JSON: {cause}") from None
    except RecursionError:
        raise faults.fatal(None, "not a bids file: it is nested too deeply") from None
    except ValidationError as error:
        for _, cause in describe(error):
            faults.add(None, cause)
        raise faults.error() from None
    _check_names(file, faults)
    return _case(text.path, file)


def _check_names(file: _File, faults: Faults) -> None:
    ids = Counter(person.id for person in [*file.drivers, *file.passengers])
    prices = {passenger.id: passenger.price for passenger in file.passengers}
    for name in (name for name, count in ids.items() if count > 1):
        faults.add(None, f"the id {quote(name)} is used twice")
    for d, driver in enumerate(file.drivers):
        for b, bid in enumerate(driver.bids):
            place = f"drivers[{d}].bids[{b}]"
            for name in sorted(set(bid.passengers) - prices.keys()):
                faults.add(None, f"{place}: there is no passenger {quote(name)}")
            if len(set(bid.passengers)) < len(bid.passengers):
                faults.add(None, f"{place}: a passenger is listed twice")
            if driver.cost + sum(prices.get(name, 0) for name in bid.passengers) > MAX_MONEY:
                faults.add(None, f"{place}: its members' costs add up to more than {MAX_MONEY:,}")
    levels: dict[tuple[str, str], float] = {}
    for n, rating in enumerate(file.trust):
        for name in sorted({rating.truster, rating.trustee} - ids.keys()):
            faults.add(None, f"trust[{n}]: there is nobody called {quote(name)}")
        if levels.setdefault((rating.truster, rating.trustee), rating.level) != rating.level:
            faults.add(None, f"trust[{n}]: this pair already has another level")
    faults.check()


def _case(path: Path, file: _File) -> RidesharingCase:
    drivers = sorted(file.drivers, key=lambda driver: natural_key(driver.id))
    passengers = sorted(file.passengers, key=lambda passenger: natural_key(passenger.id))
    number = {passenger.id: p for p, passenger in enumerate(passengers)}
    prices = [to_millionths(passenger.price) for passenger in passengers]

    def offer(driver: _Driver, bid: _Bid) -> tuple[list[int], int]:
        riders = sorted(number[name] for name in bid.passengers)
        return riders, sum(prices[p] for p in riders) + to_millionths(driver.cost - bid.cost)

    def offers(driver: _Driver) -> list[tuple[list[int], int]]:
        return sorted(offer(driver, bid) for bid in driver.bids)

    bids = Bids.of(len(passengers), [offers(driver) for driver in drivers])
    levels = {(rating.truster, rating.trustee): rating.level for rating in file.trust}
    return RidesharingCase(
        path.stem,
        tuple(driver.id for driver in drivers),
        tuple(number),
        np.array(prices, np.int64),
        np.array([passenger.seats for passenger in passengers], np.int32),
        bids,
        TrustGraph(drivers, passengers, levels, file.default_trust).trust_violations(
            bids, range(len(bids))
        ),
    )
