"""Where Flower listens: on loopback, unless it has a login. The launcher imports only this."""

import ipaddress
import os
import socket

from twoheads_core.errors import InputError, ServiceError
from twoheads_core.notices import notices

USUAL_PORT = 5555
LOGIN = "TWOHEADS_FLOWER_LOGIN"


def listen(address: str, port: int | None) -> socket.socket:
    """Flower's socket. With no port given, it takes the usual one, or else any free one."""
    if not read_login() and not _is_loopback(address):
        raise InputError(
            f"Flower will not listen on {address} without a login; set {LOGIN}=USER:PASSWORD"
        )
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    for candidate in (USUAL_PORT, 0) if port is None else (port,):
        try:
            return socket.create_server((address, candidate), family=family)
        except OSError as error:
            cause = (error.strerror or str(error)).partition(" (while")[0]
    raise ServiceError(f"Flower cannot listen on {address}, port {candidate}: {cause}")


def url_of(listener: socket.socket) -> str:
    """The address at which a browser reaches this socket."""
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def announce(listener: socket.socket) -> None:
    """Tell the user where Flower and its Campaigns page are."""
    address = url_of(listener)
    notices.info("Flower: %s", address)
    notices.info("Campaigns: %s/campaigns", address)


def read_login() -> str | None:
    """Flower's login from the environment, as USER:PASSWORD, if there is one."""
    login = os.environ.get(LOGIN)
    if login and not all(login.partition(":")):
        raise InputError(f"{LOGIN} must read USER:PASSWORD")
    return login or None


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"
