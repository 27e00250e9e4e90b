"""The one check of a number that a user gives."""

import math
from numbers import Integral, Real
from typing import cast

from twoheads_core.errors import InputError


def check_number(
    name: str, value: object, least: float, most: float = math.inf, *, whole: bool = False
) -> None:
    """Raise InputError, naming the value, unless it is a number within these limits."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral if whole else Real)
        or not least <= cast(float, value) <= most
    ):
        span = f"of {least:,} or more" if most == math.inf else f"from {least:,} to {most:,}"
        noun = "whole number" if whole else "number"
        raise InputError(f"{name} must be a {noun} {span}, not {value!r}")
