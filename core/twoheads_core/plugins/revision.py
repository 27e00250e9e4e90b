"""A revision of a plug-in, as a store keeps it for the record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

Role = Literal["algorithm", "benchmark"]


@dataclass(frozen=True)
class Revision:
    """One state of a user's algorithm or benchmark. Nothing ever runs the code that it holds."""

    name: str
    role: Role
    id: str
    file_hash: str
    """What twoheads 0.2 and earlier, which hashed whole files, called the same code."""
    description: Mapping[str, Any]
    """Enough of an algorithm to plan a campaign with, and empty for a benchmark."""
    sources: Mapping[str, bytes]
    """Its Python files, by their paths within its project."""
