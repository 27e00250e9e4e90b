"""Who may ask Flower what.

Flower leaves the login to each of its handlers, and some skip it. So ours is checked once, before
a request reaches any handler.
"""

import base64
import hmac
import ipaddress
import os
import unicodedata
from http import HTTPStatus
from typing import NamedTuple

from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.web import OutputTransform, RequestHandler

from twoheads_dashboards.flower.server import LOGIN

_HEALTH_CHECK = "/healthcheck"
"""The one path that needs no login, for Docker and our own launcher. It says only "OK"."""
_READ_BY_POST = "/tasks/datatable"


class Refusal(NamedTuple):
    """The answer to a request that may not go on."""

    status: HTTPStatus
    reason: str


def find_refusal(request: HTTPServerRequest, login: str | None) -> Refusal | None:
    """Why the request is refused, or None if it may go on. `login` reads USER:PASSWORD."""
    reads = request.method in ("GET", "HEAD") or request.path == _READ_BY_POST
    if reads and request.path == _HEALTH_CHECK:
        return None
    if login and not _has_login(request, login):
        return Refusal(HTTPStatus.UNAUTHORIZED, "Flower needs its login.")
    if not login and not _is_fixed_name(request.host_name):
        return Refusal(
            HTTPStatus.FORBIDDEN,
            "Without a login, Flower answers only to localhost and to IP addresses. "
            f"To reach it by another name, set {LOGIN}=USER:PASSWORD.",
        )
    if _is_from_another_site(request):
        return Refusal(HTTPStatus.FORBIDDEN, "Other sites may only link to Flower.")
    if not reads:
        return Refusal(HTTPStatus.FORBIDDEN, "Flower is read-only.")
    return None


def _has_login(request: HTTPServerRequest, login: str) -> bool:
    scheme, _, encoded = request.headers.get("Authorization", "").partition(" ")
    try:
        given = base64.b64decode(encoded.strip(), validate=True)
    except ValueError:
        return False
    matches = hmac.compare_digest(_normalised(given), _normalised(os.fsencode(login)))
    return scheme.lower() == "basic" and matches


def _normalised(login: bytes) -> bytes:
    """The login in one encoding. Browsers send UTF-8, composed or not, and `requests` Latin-1."""
    try:
        text = login.decode()
    except UnicodeDecodeError:
        text = login.decode("latin-1")
    return unicodedata.normalize("NFC", text).encode()


def _is_fixed_name(host: str) -> bool:
    """Whether no stranger's DNS decides where the name leads.

    A site can point its own name at 127.0.0.1 ("DNS rebinding"). The browser then takes Flower for
    a part of that site, and only the name in the request tells the two apart.
    """
    try:
        ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        return host.removesuffix(".").rpartition(".")[2] == "localhost"
    return True


def _is_from_another_site(request: HTTPServerRequest) -> bool:
    """Whether another site's script or image asks, which could borrow a remembered login."""
    foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    follows_link = request.method == "GET" and request.headers.get("Sec-Fetch-Mode") == "navigate"
    return foreign and not follows_link


class RefusalHandler(RequestHandler):
    """Sends a refusal, in place of the handler that was asked for."""

    def initialize(self, refusal: Refusal) -> None:
        self._refusal = refusal

    def check_xsrf_cookie(self) -> None:
        """Tornado would otherwise refuse a POST first, for a reason of its own."""

    def prepare(self) -> None:
        self.set_status(self._refusal.status)
        self.set_header("Content-Type", "text/plain; charset=UTF-8")
        if self._refusal.status == HTTPStatus.UNAUTHORIZED:
            self.set_header("WWW-Authenticate", 'Basic realm="flower", charset="UTF-8"')
        self.finish(self._refusal.reason + "\n")


class SameOriginOnly(OutputTransform):
    """Takes out the headers by which Flower lets any web page read its answers."""

    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        for name in list(headers):
            if name.startswith("Access-Control-"):
                del headers[name]
        return status_code, headers, chunk
