"""Asking an OSRM server, the user's or our own, for tables and routes."""

import base64
import json
import math
import os
import re
import threading
import time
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
from twoheads_core.notices import notices
from twoheads_core.ridesharing.roads.pace import Pace, retry_after
from twoheads_core.ridesharing.roads.private_server import serve

T = TypeVar("T")
R = TypeVar("R")

TABLE_CELLS = 100 * 100
"""What osrm-routed allows by default."""
RETRY_SECONDS = (0.1, 0.3, 1.0, 2.0, 4.0)
PATIENCE_SECONDS = 300
"""With no time limit, how long a server may answer nothing but 429."""
_LONGEST_RETRY_SECONDS = 60
_POLL_SECONDS = 0.1
_TIMEOUT_SECONDS = (2, 60)
"""The least and the most that one request may take. Between them, it is the time that is left."""
_REQUESTS_AT_ONCE = 4
_TOO_MANY_REQUESTS = 429
_PASSING_STATUSES = (408, 425, _TOO_MANY_REQUESTS, 500, 502, 503, 504)
_URI_TOO_LONG = 414


class RefusalError(ServiceError):
    """The server understood, and said no. `code` is OSRM's word for why."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class OutOfTimeError(ServiceError):
    """The server limits requests, and the next may not be sent before the time is up."""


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
        self.pace = Pace()
        self._wait_until = deadline
        self._not_yet_told = threading.Lock()  # the first thread to be refused takes it for good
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

    def each(
        self, ask: Callable[[T], R], questions: Iterable[T], wait_until: Deadline
    ) -> Iterator[R]:
        """The answers in order, with a few requests under way at once.

        If the server limits requests, they wait for their turns, but not beyond `wait_until`.
        """
        pool = ThreadPoolExecutor(_REQUESTS_AT_ONCE)
        self._wait_until = wait_until
        try:
            yield from pool.map(ask, questions)
        finally:
            self._wait_until = Deadline(0)  # after a fault or Ctrl-C, no thread is to wait on
            pool.shutdown(cancel_futures=True)
            self._wait_until = self.deadline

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
                return self._send_in_turn(request)
            except (OSError, HTTPException) as error:
                cause = str(getattr(error, "reason", "") or error)
                if isinstance(error, HTTPError):
                    cause = f"HTTP {error.code} {cause}"
                    wait = wait and max(wait, min(retry_after(error), _LONGEST_RETRY_SECONDS))
            if wait is None or wait > self.deadline.left or self.deadline.stop.wait(wait):
                break
        raise ServiceError(f"the OSRM server at {self._root} does not answer: {cause}")

    def _send_in_turn(self, request: Request) -> dict[str, Any]:
        """Send a request at the server's pace, and again for as long as it answers 429."""
        while True:
            self._wait_for_turn()
            sent_at = time.monotonic()
            try:
                answer = self._send(request)
            except HTTPError as error:
                if error.code != _TOO_MANY_REQUESTS:
                    raise
                self.pace.note_refusal(sent_at, retry_after(error))
                if self._not_yet_told.acquire(blocking=False):
                    notices.warning("%s, so they are sent more slowly", self._limits)
            else:
                self.pace.note_answer()
                return answer

    def _wait_for_turn(self) -> None:
        while wait := self.pace.take_turn():
            unanswered = time.monotonic() + wait - self.pace.answered_at
            if self._wait_until.at == math.inf and unanswered > PATIENCE_SECONDS:
                raise ServiceError(
                    f"{self._limits}, and would answer none for over {PATIENCE_SECONDS} s; "
                    "try later, or give --roads a map or a server of your own"
                )
            if wait > self._wait_until.left:
                raise OutOfTimeError(
                    f"{self._limits}, and the time limit does not allow the wait for the next, "
                    f"{wait:,.1f} s; give a longer --time-limit, or --roads a map of your own"
                )
            time.sleep(min(wait, _POLL_SECONDS))

    @property
    def _limits(self) -> str:
        return f"the OSRM server at {self._root} limits requests (HTTP 429)"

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


def _moved_to(waypoints: list[dict[str, Any]] | None, asked: Floats) -> Floats:
    if not waypoints:
        return asked
    lon_lat = np.array([waypoint["location"] for waypoint in waypoints], float)
    return lon_lat.reshape(asked.shape)[:, ::-1]
