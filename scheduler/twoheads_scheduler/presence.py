"""Who is on a broker. This is how a worker, which has no database, finds its store."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from twoheads_scheduler.broker import Broker
from twoheads_scheduler.messages import KEY_PREFIX, MALFORMED

Command = Literal["scheduler", "worker"]

_PRESENT_SECONDS = 10


class Presence(NamedTuple):
    """A scheduler, or a whole worker."""

    command: Command
    name: str
    host: str
    version: str
    store_id: str | None
    """None while a worker waits to learn it."""
    store_names: Sequence[str] = ()
    """What a scheduler's store goes by. The first is for people."""
    offer: Mapping[str, Any] | None = None
    """What a worker can run: the fields of a `Service`."""


def _key(command: Command) -> str:
    return f"{KEY_PREFIX}present.{command}s"


def _now(broker: Broker) -> float:
    """The time by Redis's clock, so that the clocks of hosts need not agree."""
    seconds, microseconds = broker.call("TIME")
    return float(seconds + microseconds / 1e6)


def show(broker: Broker, presence: Presence) -> None:
    """Be present for the next few seconds."""
    key = _key(presence.command)
    now = _now(broker)
    with broker.pipeline() as pipeline:
        pipeline.zadd(key, {json.dumps(presence): now + _PRESENT_SECONDS})
        pipeline.zremrangebyscore(key, "-inf", now)
        pipeline.expire(key, _PRESENT_SECONDS)
        pipeline.execute()


def leave(broker: Broker, presence: Presence) -> None:
    """Be present no longer."""
    broker.call("ZREM", _key(presence.command), json.dumps(presence))


def present(broker: Broker, command: Command) -> list[Presence]:
    """The schedulers, or the workers, that have shown themselves lately."""
    entries = broker.call("ZRANGEBYSCORE", _key(command), _now(broker), "+inf")
    return list(filter(None, map(_read, entries)))


def _read(entry: bytes) -> Presence | None:
    try:
        # A later version may add fields, and must still be seen, to be named.
        return Presence(*json.loads(entry)[: len(Presence._fields)])
    except MALFORMED:
        return None
