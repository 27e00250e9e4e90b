"""Asking an OSRM server, the user's or our own, for tables and routes."""

import base64
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPException
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from urllib.error import HTTPError
from urllib.parse import unquote, urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np

from twoheads_core import __version__
from twoheads_core.arrays import Floats
from twoheads_core.deadline import Deadline
from twoheads_core.errors import InputError, ServiceError
from twoheads_core.ridesharing.roads.private_server import serve

T = TypeVar("T")
R = TypeVar("R")

TABLE_CELLS = 100 * 100
"""What osrm-routed allows by default."""
RETRY_SECONDS = (0.1, 0.3, 1.0, 2.0, 4.0)
_LONGEST_RETRY_SECONDS = 60
_TIMEOUT_SECONDS = (2, 60)
"""The least and the most that one request may take. Between them, it is the time that is left."""
_REQUESTS_AT_ONCE = 4
_PASSING_STATUSES = (408, 425, 429, 500, 502, 503, 504)
_URI_TOO_LONG = 414


class RefusalError(ServiceError):
    """The server understood, and said no. `code` is OSRM's word for why."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Table(NamedTuple):
    """A server's answer on the legs between some sources and targets."""

    legs: Floats
    """Kilometres and minutes from each source to each target; infinite where there is no way."""
    sources: Floats
    """The latitude and longitude on a road to which each source was moved."""
    targets: Floats


def is_url(roads: object) -> bool:
    """Whether the option `roads` names a server, rather than a map."""
    return isinstance(roads, str) and "://" in roads


@contextmanager
def connect(
    roads: str | Path, deadline: Deadline, progress: Callable[[str], None]
) -> Iterator["Osrm"]:
    """A client of the server at this URL, or of a private one for this map."""
    if not isinstance(roads, str | os.PathLike):
        raise InputError(f"roads must be a URL or the path of a map, not {roads!r}")
    if is_url(roads):
        yield Osrm(str(roads), deadline)
    else:
        with serve(Path(roads), deadline, progress) as url:
            yield Osrm(url, deadline)


class Osrm:
    """A client of an OSRM server. Places are rows of latitude and longitude."""

    def __init__(self, url: str, deadline: Deadline) -> None:
        self.deadline = deadline
        self._most_cells = TABLE_CELLS
        try:
            parts = urlsplit(url)
            valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            valid = False
        if not valid or re.search(r"[^!-~]", url):
            raise InputError("roads is not a valid URL; write it as in http://localhost:5000")
        # People also paste the address of one service, as in /route/v1/driving.
        service = re.search(r"/(?:route|table|nearest)/v1(?:/([^/]+))?.*", parts.path)
        path = parts.path[: service.start()] if service else parts.path
        self._profile = (service and service[1]) or "driving"
        # Messages show the root, so it has neither the password nor the query, with its keys.
        self._root = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{path.rstrip('/')}"
        self._query = f"&{parts.query}" if parts.query else ""
        self._headers = {"User-Agent": f"twoheads/{__version__}"}
        if parts.username:
            login = unquote(f"{parts.username}:{parts.password or ''}")
            self._headers["Authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
        # urllib would send even a request for loopback to $http_proxy.
        is_local = parts.hostname in ("127.0.0.1", "localhost", "::1")
        self._opener = build_opener(ProxyHandler({} if is_local else None))

    def each(self, ask: Callable[[T], R], questions: Iterable[T]) -> Iterator[R]:
        """The answers in order, with a few requests under way at once."""
        pool = ThreadPoolExecutor(_REQUESTS_AT_ONCE)
        try:
            yield from pool.map(ask, questions)
        finally:
            pool.shutdown(cancel_futures=True)

    def table(self, sources: Floats, targets: Floats) -> Table:
        """The legs from each source to each target, in as many requests as the server needs."""
        cells = len(sources) * len(targets)
        if cells <= self._most_cells:
            try:
                return self._table(sources, targets)
            except RefusalError as refusal:
                if refusal.code != "TooBig" or cells == 1:
                    raise
                self._most_cells = min(self._most_cells, cells - 1)
        if len(sources) >= len(targets):
            top, bottom = (self.table(half, targets) for half in np.array_split(sources, 2))
            legs = np.vstack([top.legs, bottom.legs])
            return Table(legs, np.vstack([top.sources, bottom.sources]), top.targets)
        left, right = (self.table(sources, half) for half in np.array_split(targets, 2))
        legs = np.hstack([left.legs, right.legs])
        return Table(legs, left.sources, np.vstack([left.targets, right.targets]))

    def _table(self, sources: Floats, targets: Floats) -> Table:
        numbers = [str(n) for n in range(len(sources) + len(targets))]
        answer = self._get(
            "table",
            np.vstack([sources, targets]),
            sources=";".join(numbers[: len(sources)]),
            destinations=";".join(numbers[len(sources) :]),
            annotations="duration,distance",
        )
        with self._understanding("table of durations and distances"):
            metres = np.array(answer["distances"], float)  # null, for no way, becomes NaN
            seconds = np.array(answer["durations"], float)
            legs = np.dstack([metres / 1000, seconds / 60]).reshape(len(sources), len(targets), 2)
            legs[np.isnan(legs).any(axis=2)] = np.inf
            return Table(
                np.maximum(legs, 0),  # between two points of one spot, OSRM may give -0.1 m
                _moved_to(answer.get("sources"), sources),
                _moved_to(answer.get("destinations"), targets),
            )

    def path(self, places: Floats) -> Floats:
        """The line along the roads through these places."""
        # A table lets a car set off from a stop either way. A route does only when told to.
        answer = self._get(
            "route", places, continue_straight="false", overview="full", geometries="geojson"
        )
        with self._understanding("route"):
            return np.array(answer["routes"][0]["geometry"]["coordinates"], float)[:, ::-1]

    @contextmanager
    def _understanding(self, what: str) -> Iterator[None]:
        try:
            yield
        except (LookupError, TypeError, ValueError):
            raise ServiceError(f"the OSRM server at {self._root} gave no {what}") from None

    def _get(self, service: str, places: Floats, **parameters: str) -> dict[str, Any]:
        coordinates = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in places.tolist())
        query = urlencode({**parameters, "generate_hints": "false"}, safe=";,") + self._query
        request = Request(f"{self._root}/{service}/v1/{self._profile}/{coordinates}?{query}")
        for name, value in self._headers.items():
            request.add_unredirected_header(name, value)
        for wait in (*RETRY_SECONDS, None):
            try:
                return self._send(request)
            except (OSError, HTTPException) as error:
                cause = str(getattr(error, "reason", "") or error)
                if isinstance(error, HTTPError):
                    cause = f"HTTP {error.code} {cause}"
                    wait = wait and max(wait, _retry_after(error))
            if wait is None or wait > self.deadline.left or self.deadline.stop.wait(wait):
                break
        raise ServiceError(f"the OSRM server at {self._root} does not answer: {cause}")

    def _send(self, request: Request) -> dict[str, Any]:
        """Send one request. OSError and HTTPException are for troubles that may pass."""
        timeout = float(np.clip(self.deadline.left, *_TIMEOUT_SECONDS))
        try:
            response = self._opener.open(request, timeout=timeout)
        except HTTPError as error:
            if error.code in _PASSING_STATUSES:
                error.close()
                raise
            response = error  # OSRM gives its reasons with status 400
        with response:
            body = response.read()
        if response.status == _URI_TOO_LONG:
            raise RefusalError("TooBig", f"the server at {self._root} takes no URL so long")
        try:
            answer: dict[str, Any] = json.loads(body)
            code = str(answer["code"])
        except (ValueError, LookupError, TypeError, RecursionError):
            if response.status == 200 and body[:1] in b"{" and not body.rstrip().endswith(b"}"):
                raise HTTPException("its answer was cut short") from None
            raise ServiceError(
                f"{self._root} does not answer as an OSRM server does (HTTP {response.status})"
            ) from None
        if code != "Ok":
            reason = f"{code}: {answer.get('message', '')}"[:200]
            raise RefusalError(code, f"the OSRM server at {self._root} refused: {reason}")
        return answer


def _retry_after(error: HTTPError) -> float:
    seconds = error.headers.get("Retry-After", "")
    return min(float(seconds), _LONGEST_RETRY_SECONDS) if seconds.isdecimal() else 0


def _moved_to(waypoints: list[dict[str, Any]] | None, asked: Floats) -> Floats:
    if not waypoints:
        return asked
    lon_lat = np.array([waypoint["location"] for waypoint in waypoints], float)
    return lon_lat.reshape(asked.shape)[:, ::-1]
