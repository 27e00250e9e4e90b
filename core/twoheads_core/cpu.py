"""The processor: which kernel runs on it, and how many cores we may use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from twoheads_core import _native
from twoheads_core.errors import InputError


def cpu_path() -> str:
    """The fastest kernel, unless TWOHEADS_CPU names another."""
    usable = _native.cpu_paths()
    path = os.environ.get("TWOHEADS_CPU") or usable[0]
    if path not in usable:
        raise InputError(f"TWOHEADS_CPU is {path!r}, but this processor runs {', '.join(usable)}")
    return path


def cores() -> int:
    """How many cores we may use, by the CPU affinity and by any container's or job's quota."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *map(math.ceil, cgroup_quotas())])


def cgroup_quotas(root: Path = Path("/")) -> Iterator[float]:
    """The quota, in cores, of our control groups and of each above them, in version 1 or 2."""
    try:
        memberships = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in memberships:
        _, controllers, path = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):
            continue
        # A container may see only its own group, at the top, under the name that it has outside.
        group = Path(path.lstrip("/"))
        for level in (group, *group.parents):
            with suppress(OSError, ValueError):  # no such file, or "max"
                quota, period = _read_quota(root / "sys/fs/cgroup" / controllers / level)
                if int(quota) > 0:
                    yield int(quota) / int(period)


def _read_quota(folder: Path) -> list[str]:
    """The microseconds of CPU that the group gets, and the period in which it gets them."""
    if (folder / "cpu.max").exists():
        return (folder / "cpu.max").read_text().split()
    return [(folder / f"cpu.cfs_{name}_us").read_text() for name in ("quota", "period")]
