"""The one timing that users can set."""

import os

from twoheads_core.errors import InputError

_LEASE_SECONDS = 15.0


def lease_seconds() -> float:
    """How long a silent worker keeps its runs."""
    text = os.environ.get("TWOHEADS_LEASE") or str(_LEASE_SECONDS)
    if not text.replace(".", "", 1).isdecimal() or float(text) < 2:
        raise InputError(f"TWOHEADS_LEASE must be a number of seconds, 2 or more, not {text!r}")
    return float(text)
