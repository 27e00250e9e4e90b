"""A campaign's status in words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count, duration, listing

if TYPE_CHECKING:  # the store is slow to import, and `run` starts its services first
    from twoheads_store.status import Status

_MOST_UNDER_WAY = 20


def progress_line(status: "Status") -> str:
    """How many runs are done and, while they go on, how fast."""
    parts = [f"{status.done:,} of {status.total:,} runs done"]
    if status.failed:
        parts.append(f"{status.failed:,} failed")
    if status.optima_missing and status.done + status.failed == status.total:
        parts.append(f"{count(status.optima_missing, 'optimum', 'optima')} missing")
    elif status.state == "running":
        if status.rate:
            parts.append(f"{status.rate:,.{0 if status.rate >= 10 else 2}f} runs/s")
        if status.seconds_left is not None:
            parts.append(f"{duration(status.seconds_left)} left")
    return ", ".join(parts)


def describe(status: "Status") -> str:
    """The whole status, as `twoheads status` prints it."""
    return "\n".join(map(for_terminal, _lines(status)))


def _lines(status: "Status") -> Iterator[str]:
    states = ("pending", "queued", "running", "done", "failed", "cancelled")
    yield f"{status.name}: {status.state}, {progress_line(status)}"
    counts = {state: getattr(status, state) for state in states}
    yield "  runs:     " + ", ".join(f"{runs:,} {state}" for state, runs in counts.items() if runs)
    if status.optima_missing:
        yield f"  optima:   missing for {count(status.optima_missing, 'case')}"
    if status.unproved:
        yield f"  optima:   unproved for {listing(status.unproved)}"
    if status.workers:
        sizes = (
            f"{name} ({count(n, 'process', 'processes')})" for name, n in status.workers.items()
        )
        yield f"  workers:  {len(status.workers)}: {listing(sizes)}"
    for held in status.under_way[:_MOST_UNDER_WAY]:
        what = f"{held.algorithm} on {held.case}, {held.seeds}"
        yield f"  running:  {what}, on host {held.host} for {duration(held.age)}"
    if younger := status.under_way[_MOST_UNDER_WAY:]:
        yield f"  running:  and {len(younger):,} younger; --format json lists all"
    for obstacle in status.obstacles:
        yield f"  note:     {obstacle}"
    for failure in status.failures:
        first = f"{failure.algorithm} on {failure.case}, seed {failure.seed} (run {failure.run_id})"
        hosts = "host" if len(failure.hosts) == 1 else "hosts"
        where = f", on {hosts} {listing(failure.hosts)}" if failure.hosts else ""
        yield f"  failed:   {count(failure.runs, 'run')}, first {first}{where}"
        yield from (f"    {line}" for line in failure.cause.split("\n"))
