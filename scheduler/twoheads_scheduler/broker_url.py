"""The broker's URL, read once, because redis-py, kombu and Flower each read one differently."""

import re
import ssl
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from twoheads_core.errors import InputError, suggest

_FORM = (
    "the broker URL must read redis://:PASSWORD@HOST:PORT/0, "
    "with any @, /, ? or # in the password percent-encoded"
)


@dataclass(frozen=True)
class BrokerUrl:
    """The parts of a redis:// or rediss:// URL."""

    host: str
    port: int
    db: int
    username: str | None
    password: str | None = field(repr=False)
    options: Mapping[str, Any]
    """The connection's options, by the names that both redis-py and kombu have for them."""
    tls: Mapping[str, Any] | None

    def __str__(self) -> str:
        """The URL, with no secret in it."""
        return self._write("")

    @property
    def for_celery(self) -> str:
        """The URL as Celery must be given it.

        Quoted in full: Celery splits a URL at any bare semicolon, and logs the pieces.
        """
        login = ""
        if self.username or self.password:
            login = f"{quote(self.username or '', safe='')}:{quote(self.password or '', safe='')}@"
        return f"{self._write(login)}/{self.db}"

    def _write(self, login: str) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'rediss' if self.tls else 'redis'}://{login}{host}:{self.port}"


def read_broker_url(text: str) -> BrokerUrl:
    """Split a broker's URL. A malformed one raises InputError, which does not repeat it."""
    try:
        parts = urlsplit(text)
        port = parts.port or 6379
        db = _whole(parts.path.strip("/") or "0")
    except ValueError:
        raise InputError(_FORM) from None
    # With a bare / ? or # in a password, its start would pass for the host, and be shown.
    cut_password = "@" in parts.path + parts.query + parts.fragment
    host = parts.hostname or ""
    if parts.scheme not in ("redis", "rediss") or cut_password or not _HOST.fullmatch(host):
        raise InputError(_FORM)
    options = {name: _read_option(name, value) for name, value in parse_qsl(parts.query)}
    tls = {name: options.pop(name) for name in list(options) if name.startswith("ssl_")}
    if tls and parts.scheme != "rediss":
        raise InputError(f"the broker URL has {min(tls)}, so it must begin with rediss://")
    return BrokerUrl(
        host=host,
        port=port,
        db=options.pop("db", db),
        username=options.pop("username", unquote(parts.username or "")) or None,
        password=options.pop("password", unquote(parts.password or "")) or None,
        options=options,
        tls={"ssl_cert_reqs": ssl.CERT_REQUIRED, **tls} if parts.scheme == "rediss" else None,
    )


def _read_option(name: str, text: str) -> Any:
    if name not in _OPTIONS:
        raise InputError(
            f"the broker URL has the unknown option {name!r}; {suggest(name, _OPTIONS)}"
        )
    read, expected = _OPTIONS[name]
    try:
        return read(text)
    except (ValueError, KeyError, OSError):
        raise InputError(f"{name} in the broker URL must be {expected}") from None


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise ValueError(text)
    return int(text)


def _seconds(text: str) -> float:
    if not 0 < float(text) < 1e6:
        raise ValueError(text)
    return float(text)


def _flag(text: str) -> bool:
    return {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}[
        text.lower()
    ]


def _verify_mode(text: str) -> ssl.VerifyMode:
    """How strictly to check the server's certificate.

    Celery's manual writes CERT_REQUIRED, and redis-py's writes required.
    """
    return ssl.VerifyMode["CERT_" + text.upper().removeprefix("SSL.").removeprefix("CERT_")]


def _file(text: str) -> str:
    Path(text).open("rb").close()
    return text


_HOST = re.compile(r"[\w.:%-]+")
_OPTIONS: dict[str, tuple[Callable[[str], Any], str]] = {
    "db": (_whole, "a whole number"),
    "username": (str, "text"),
    "password": (str, "text"),
    "client_name": (str, "text"),
    "socket_timeout": (_seconds, "a number of seconds"),
    "socket_connect_timeout": (_seconds, "a number of seconds"),
    "socket_keepalive": (_flag, "true or false"),
    "retry_on_timeout": (_flag, "true or false"),
    "health_check_interval": (_whole, "a whole number"),
    "ssl_cert_reqs": (_verify_mode, "CERT_REQUIRED, CERT_OPTIONAL or CERT_NONE"),
    "ssl_check_hostname": (_flag, "true or false"),
    "ssl_ca_certs": (_file, "a file that can be read"),
    "ssl_certfile": (_file, "a file that can be read"),
    "ssl_keyfile": (_file, "a file that can be read"),
}
