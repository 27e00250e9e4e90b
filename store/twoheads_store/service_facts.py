"""What a scheduler, or one process of a worker, says of itself."""

import os
import socket
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Literal

from twoheads_core import __version__
from twoheads_store.required_code import RequiredCode


def this_host() -> str:
    """The name of this machine.

    TWOHEADS_HOST is for containers, whose own names say nothing of their machine.
    """
    return os.environ.get("TWOHEADS_HOST") or socket.gethostname()


@dataclass(frozen=True)
class Service:
    """A scheduler, or one process of a worker. The processes of a worker share its name."""

    id: str
    command: Literal["scheduler", "worker"]
    name: str
    revisions: Mapping[str, str] = field(default_factory=dict)
    """The revision of each family that it can run."""
    kinds: Mapping[str, str] = field(default_factory=dict)
    """The revision of each kind of problem that it can run."""
    plugins: Mapping[str, dict[str, Any]] = field(default_factory=dict)
    """Enough of each of its plug-in algorithms to plan a campaign with."""
    host: str = field(default_factory=this_host)
    version: str = __version__
    broker_error: str | None = None
    """Why a scheduler cannot reach Redis, while it cannot."""

    @property
    def codes(self) -> set[RequiredCode]:
        """Each pair of a family and a kind that it can run."""
        return codes_of(self.revisions, self.kinds)

    def has(self, code: RequiredCode) -> bool:
        """Whether it has the family and the kind, at these revisions."""
        has_family = self.revisions.get(code.family) == code.revision
        return has_family and self.kinds.get(code.kind) == code.kind_revision

    @property
    def trouble(self) -> str | None:
        """A sentence on why it cannot reach Redis, or None if it can."""
        if not self.broker_error:
            return None
        return f"Redis is out of reach of the {self.command} on {self.host}: {self.broker_error}"


def codes_of(revisions: Mapping[str, str], kinds: Mapping[str, str]) -> set[RequiredCode]:
    """The codes that a worker can run: each of these families with each of these kinds."""
    return {
        RequiredCode(*family, *kind) for family, kind in product(revisions.items(), kinds.items())
    }
