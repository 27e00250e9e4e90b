"""Made-up morning commutes into a town, from a seed.

Only `random.Random.random` and arithmetic are used. Python keeps that stream the same in every
version, so a seed names the same trips for good.
"""

import math
from collections.abc import Iterable
from pathlib import Path
from random import Random

from twoheads_core.errors import InputError
from twoheads_core.ranges import check_number
from twoheads_core.ridesharing.trips import Request, Role, Trips

MAX_PEOPLE = 10_000

_CENTRE = (24.15, 120.67)
_KM_PER_DEGREE = (111.2, 101.5)
_HOME_KM = 12
_WORK_KM = 3
_ACQUAINTANCES = 100
"""A person knows at most this many who leave before them, and as many who leave after."""


def generate_trips(drivers: int, passengers: int, seed: int) -> Trips:
    """Make up commutes and ratings. The same arguments always give the same trips."""
    check_number("drivers", drivers, 1, MAX_PEOPLE, whole=True)
    check_number("passengers", passengers, 1, MAX_PEOPLE, whole=True)
    check_number("seed", seed, 0, whole=True)
    rng = Random(int(seed))
    # A small group leaves within a short time, so that it still has rides to choose among.
    rush = min(120, 3 * passengers)
    people = [_request(rng, f"d{n + 1}", "driver", rush) for n in range(drivers)]
    people += [_request(rng, f"p{n + 1}", "passenger", rush) for n in range(passengers)]
    return Trips.of(people, _trust(rng, people))


def _request(rng: Random, name: str, role: Role, rush: int) -> Request:
    home = _point(rng, _HOME_KM)
    work = _point(rng, _WORK_KM)
    north = home[0] - work[0]
    east = home[1] - work[1]
    # The usual circuity and speed, written out: a seed's trips must not follow the defaults.
    drive = math.sqrt(north * north + east * east) * 1.3 * 60 / 50
    departure = 7 * 60 + _whole(rng, 0, rush - 1)
    arrival = departure + math.ceil(drive) + _whole(rng, 10, 25)
    if role == "driver":
        seats = _whole(rng, 2, 4)
        detour = _whole(rng, 3, 6) / 10
    else:
        seats = 2 if rng.random() < 0.15 else 1
        detour = 0.5
    min_trust = _whole(rng, 1, 3) if rng.random() < 0.4 else 0
    return Request(
        name, role, *_degrees(home), *_degrees(work), departure, arrival, seats, detour, min_trust
    )


def _trust(rng: Random, people: list[Request]) -> dict[tuple[str, str], float]:
    """People rate those who leave at about their time: four in five of them, from 1 to 5."""
    queue = sorted(people, key=lambda person: person.earliest_departure)
    trust = {}
    for place, truster in enumerate(queue):
        for trustee in queue[max(0, place - _ACQUAINTANCES) : place + _ACQUAINTANCES]:
            if trustee is not truster and rng.random() < 0.8:
                trust[truster.id, trustee.id] = float(_whole(rng, 1, 5))
    return trust


def _whole(rng: Random, least: int, most: int) -> int:
    return least + int(rng.random() * (most - least + 1))


def _point(rng: Random, km: float) -> tuple[float, float]:
    return km * (2 * rng.random() - 1), km * (2 * rng.random() - 1)


def _degrees(point: tuple[float, float]) -> tuple[float, float]:
    lat, lon = (_CENTRE[axis] + point[axis] / _KM_PER_DEGREE[axis] for axis in (0, 1))
    return round(lat, 5), round(lon, 5)


def write_trips(trips: Trips, folder: Path) -> tuple[Path, Path]:
    """Write generated trips as requests.csv and trust.csv. A different file is never replaced."""
    requests = (
        (*person[:6], _clock(person.earliest_departure), _clock(person.latest_arrival), *person[8:])
        for person in trips.people
    )
    ratings = ((*pair, int(level)) for pair, level in trips.trust.items())
    texts = {
        folder / "requests.csv": _csv([Request._fields, *requests]),
        folder / "trust.csv": _csv([("truster", "trustee", "level"), *ratings]),
    }
    try:
        for path, text in texts.items():
            if path.exists() and path.read_bytes() != text:
                raise InputError(f"{path} exists and holds other data; choose another folder")
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            path.write_bytes(text)
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}") from None
    requests_file, trust_file = texts
    return requests_file, trust_file


def _clock(minute: float) -> str:
    return "{:02d}:{:02d}".format(*divmod(int(minute), 60))


def _csv(rows: Iterable[Iterable[object]]) -> bytes:
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
