"""Where the store and the broker are: an argument, else the environment, else .twoheads/ here."""

import os
from collections.abc import Mapping
from typing import Any

from twoheads.stack.local_folder import FOLDER, shared_broker
from twoheads_core.errors import InputError

PathLike = str | os.PathLike[str]
Campaign = PathLike | Mapping[str, Any]
"""A campaign file, or a dict with the keys of one."""


def database_url(db: PathLike | None) -> str:
    """The store that is given, else the one in the environment, else the one in this folder."""
    return os.fspath(db or os.environ.get("TWOHEADS_DB") or FOLDER / "results.db")


def given_broker(broker: str | None) -> str | None:
    """The broker that is given, else the one in the environment, if any."""
    return broker or os.environ.get("TWOHEADS_BROKER") or None


def known_broker(broker: str | None) -> str | None:
    """The given broker, else that of `twoheads up` in this folder, if any."""
    return given_broker(broker) or shared_broker()


def existing_broker(broker: str | None) -> str:
    """The broker for a service that starts none. Raises InputError if none is known."""
    if url := known_broker(broker):
        return url
    raise InputError(
        "there is no broker: give --broker or TWOHEADS_BROKER, or start `twoheads up` here"
    )
