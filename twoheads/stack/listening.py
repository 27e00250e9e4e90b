"""Where the private broker listens."""

import ipaddress
import socket
from typing import NamedTuple
from urllib.parse import urlsplit

from twoheads_core.errors import InputError
from twoheads_core.notices import notices


class Address(NamedTuple):
    """One of this machine's addresses."""

    ip: str
    port: int = 0
    """0 stands for any that is free."""

    @property
    def family(self) -> socket.AddressFamily:
        """Whether it is of IPv4 or IPv6."""
        return socket.AF_INET6 if ":" in self.ip else socket.AF_INET

    @property
    def for_url(self) -> str:
        """HOST:PORT as clients write it. Where we listen on every address, they need our name."""
        if ipaddress.ip_address(self.ip).is_unspecified:
            return f"{socket.gethostname()}:{self.port}"
        return f"[{self.ip}]:{self.port}" if ":" in self.ip else f"{self.ip}:{self.port}"


LOOPBACK = Address("127.0.0.1")


def read_address(text: str) -> Address:
    """The address that `--listen` names: an IP address or a host name, and perhaps :PORT."""
    host, port = _split(text)
    try:
        ip = resolve(host)
    except (OSError, UnicodeError):
        raise InputError(f"cannot listen on {text}: no address has that name") from None
    if is_loopback(ip) and host not in (ip, "localhost"):
        notices.warning("%s is %s here, which no other host can reach", host, ip)
    return Address(ip, port)


def _split(text: str) -> tuple[str, int]:
    form = InputError(
        f"listen must be an IP address or a host name, and perhaps :PORT; not {text!r}"
    )
    if not isinstance(text, str):
        raise form
    is_bare_ipv6 = text.count(":") > 1 and "[" not in text
    location = f"[{text}]" if is_bare_ipv6 else text
    try:
        parts = urlsplit(f"//{location}")
        port = parts.port or 0
    except ValueError:
        raise form from None
    if not parts.hostname or parts.netloc != location or "@" in location:
        raise form
    return parts.hostname, port


def resolve(host: str) -> str:
    """A host's IP address, of IPv4 if it has one. Raises OSError if it has none."""
    found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    return str(address[0])


def is_loopback(ip: str) -> bool:
    """Whether only this machine can reach the address."""
    return ipaddress.ip_address(ip).is_loopback


def our_ip_towards(host: str) -> str | None:
    """The address from which this machine would speak to a host, if it knows a way there."""
    try:
        theirs = Address(resolve(host), 9)
        with socket.socket(theirs.family, socket.SOCK_DGRAM) as probe:
            probe.connect(theirs)  # this only looks up the route: nothing is sent
            return str(probe.getsockname()[0])
    except (OSError, UnicodeError):
        return None
