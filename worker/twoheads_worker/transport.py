"""Kombu's Redis transport, except that a malformed message cannot bring a worker down."""

from queue import Empty
from typing import Any

from kombu.transport import redis

from twoheads_core.notices import notices
from twoheads_scheduler.messages import MALFORMED, is_task, is_task_queue

_Channel: Any = redis.Channel
_Transport: Any = redis.Transport


class Channel(_Channel):  # type: ignore[misc]
    """Kombu's Redis channel, which here drops a malformed message rather than stop the worker."""

    def _brpop_read(self, **options: Any) -> Any:
        try:
            return super()._brpop_read(**options)
        except MALFORMED as error:
            # Not its content: that could be anything, a password included.
            notices.warning("dropped a malformed message (%s)", type(error).__name__)
            raise Empty from None


class Transport(_Transport):  # type: ignore[misc]
    """Kombu's Redis transport, which here lets only our own tasks through."""

    Channel = Channel

    def _deliver(self, message: Any, queue: str) -> None:
        if is_task_queue(queue) and not is_task(message):
            raise ValueError("not a task of ours")
        super()._deliver(message, queue)
