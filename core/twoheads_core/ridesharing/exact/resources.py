"""The cores, the memory and the patience that `exact` is given."""

import os
from dataclasses import dataclass

import psutil

from twoheads_core.deadline import Deadline

DEFAULT_MEMORY_GB = 1.85
_LONE_PROOF_TIME = 0.8


@dataclass(frozen=True)
class Resources:
    """The defaults are a campaign's, whose workers have a core each."""

    cores: int = 1
    memory_gb: float = DEFAULT_MEMORY_GB
    """The most memory for this process and its HiGHS processes together."""
    stop_when_close: bool = False
    """Whether to end before the deadline where no proof is in reach, the packing is close to the
    bound, and it has all but stopped improving."""
    replayable: bool = True
    """Whether a city too must first be tried in the way by which stored runs were proved."""

    def proof_deadline(self, deadline: Deadline) -> Deadline:
        """When the proof must end. On one core, it leaves some time to improve the packing."""
        return deadline if self.cores > 1 else deadline.part(_LONE_PROOF_TIME)

    def spare_bytes(self) -> float:
        """What this process leaves of the memory. That counts as half of it at least, since most
        of this process may be the caller's own data."""
        limit = self.memory_gb * 1e9
        return max(limit - resident_bytes(os.getpid()), limit / 2)


def resident_bytes(pid: int) -> int:
    """The memory that a process holds. 0 if it has ended, or we may not see it."""
    try:
        return psutil.Process(pid).memory_info().rss
    except (psutil.Error, OSError):
        return 0
