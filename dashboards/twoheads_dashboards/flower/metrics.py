"""What twoheads adds to /metrics, for Prometheus."""

from collections.abc import Sequence

from prometheus_client import CollectorRegistry, Gauge, generate_latest

from twoheads_store.status import Status

_STATES = ("pending", "queued", "running", "done", "failed", "cancelled")


def render(campaigns: Sequence[Status] | None) -> bytes:
    """The metrics as Prometheus reads them. `campaigns` is None if the store cannot be read."""
    registry = CollectorRegistry()
    store_up = Gauge("twoheads_store_up", "1 if the store can be read, else 0.", registry=registry)
    store_up.set(campaigns is not None)
    runs = Gauge(
        "twoheads_runs", "Runs, by campaign and state.", ["campaign", "state"], registry=registry
    )
    for status in campaigns or ():
        for state in _STATES:
            runs.labels(status.name, state).set(getattr(status, state))
    return generate_latest(registry)
