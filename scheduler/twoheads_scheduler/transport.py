"""Kombu's Redis transport, made safe from malformed messages and fit for a strict ACL."""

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

    # Kombu subscribes by pattern. An ACL matches a pattern only letter for letter, so the rule
    # &twoheads.* would refuse it.
    def _subscribe(self) -> None:
        topics = [self._get_subscribe_topic(queue) for queue in self.active_fanout_queues]
        if topics:
            connection = self.subclient.connection
            connection.connect()
            self._in_listen = connection
            self.subclient.subscribe(topics)

    def _unsubscribe_from(self, queue: str) -> None:
        connection = self.subclient.connection
        if connection and connection._sock:
            self.subclient.unsubscribe(self._get_subscribe_topic(queue))


class Transport(_Transport):  # type: ignore[misc]
    """Kombu's Redis transport, which here lets only our own tasks through."""

    Channel = Channel

    def _deliver(self, message: Any, queue: str) -> None:
        if is_task_queue(queue) and not is_task(message):
            raise ValueError("not a task of ours")
        super()._deliver(message, queue)
