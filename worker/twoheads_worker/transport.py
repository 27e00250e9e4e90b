"""Kombu's Redis transport, except that a malformed message cannot bring a worker down."""

import base64
import json
import logging
from queue import Empty
from typing import Any

from kombu.transport import redis

from twoheads_scheduler.settings import QUEUE_PREFIX, TASK_NAME

_log = logging.getLogger("twoheads")
_MALFORMED = (ValueError, TypeError, LookupError, AttributeError, RecursionError)
_Channel: Any = redis.Channel
_Transport: Any = redis.Transport


class Channel(_Channel):  # type: ignore[misc]
    def _brpop_read(self, **options: Any) -> Any:
        try:
            return super()._brpop_read(**options)
        except _MALFORMED as error:
            # Not its content: that could be anything, a password included.
            _log.warning("dropped a malformed message (%s)", type(error).__name__)
            raise Empty from None


class Transport(_Transport):  # type: ignore[misc]
    Channel = Channel

    def _deliver(self, message: Any, queue: str) -> None:
        if queue.startswith(QUEUE_PREFIX) and not _is_task(message):
            raise ValueError("not a task of ours")
        super()._deliver(message, queue)


def _is_task(message: Any) -> bool:
    """Whether it is shaped as the scheduler's are, and asks Celery for nothing more."""
    headers, properties = message["headers"], message["properties"]
    title, keywords, extras = json.loads(base64.b64decode(message["body"]))
    return (
        (message["content-type"], message["content-encoding"]) == ("application/json", "utf-8")
        and (headers["task"], properties["body_encoding"]) == (TASK_NAME, "base64")
        and all(isinstance(text, str) for text in (headers["id"], properties["delivery_tag"]))
        and headers["id"].isascii()
        and headers["id"].isprintable()
        and isinstance(properties["delivery_info"], dict)
        and (isinstance(title, list) and len(title) == 3 and keywords == {})
        and not any(extras.values())
        and not any(
            headers.get(key) for key in ("eta", "expires", "compression", "stamped_headers")
        )
        and headers.get("timelimit") in (None, [None, None])
    )
