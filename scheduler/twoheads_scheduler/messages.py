"""What lies in Redis: the names of queues, and the message that tells a worker of a task.

A message is written here rather than by Celery, which takes ten times as long over one, and sends
each in a round trip of its own. Its form is version 2 of Celery's protocol, in kombu's envelope.
"""

import base64
import json
import uuid
from collections.abc import Sequence
from typing import Any

TASK_NAME = "twoheads.solve"
KEY_PREFIX = "twoheads."
"""The start of every key and channel, so that we share none with others who use the database."""
MALFORMED = (ValueError, TypeError, LookupError, AttributeError, RecursionError)
"""What reading a message of the wrong shape can raise."""

_QUEUE_PREFIX = "tasks."


def queue_name(store_id: str, code: Sequence[str]) -> str:
    """The name of the queue that all workers with this code share.

    A worker listens only for its own store, and for the algorithms and problems that it has.
    """
    return _QUEUE_PREFIX + ".".join([store_id, *code])


def own_queue_name(store_id: str, host: str, worker: str) -> str:
    """The name of the queue that only one worker listens to.

    It is for tasks that must be kept from some host, and so cannot go where all can take them.
    """
    return f"{_QUEUE_PREFIX}{store_id}.for-{worker}-on-{host}"


def is_task_queue(name: str) -> bool:
    """Whether a queue holds our tasks, rather than Celery's own messages."""
    return name.startswith(_QUEUE_PREFIX)


def write_message(queue: str, token: str, title: Sequence[str]) -> str:
    """The Celery message that announces a task.

    The title is for people, in Flower. A worker gets all that it needs in answer to its claim.
    """
    body = json.dumps([title, {}, {}])
    return json.dumps(
        {
            "body": base64.b64encode(body.encode()).decode(),
            "content-type": "application/json",
            "content-encoding": "utf-8",
            "headers": {
                "lang": "py",
                "task": TASK_NAME,
                "id": token,
                "argsrepr": " · ".join(title),
                "kwargsrepr": "{}",
            },
            "properties": {
                "body_encoding": "base64",
                "delivery_tag": uuid.uuid4().hex,
                "delivery_info": {"exchange": "", "routing_key": queue},
            },
        }
    )


def token_of(message: bytes) -> str | None:
    """The id of the task that a message announces. None if it is malformed."""
    try:
        return str(json.loads(message)["headers"]["id"])
    except MALFORMED:
        return None


def is_task(message: Any) -> bool:
    """Whether a parsed message is shaped as ours are, and asks Celery for nothing more."""
    headers = message["headers"]
    properties = message["properties"]
    title, keywords, extras = json.loads(base64.b64decode(message["body"]))
    return (
        (message["content-type"], message["content-encoding"]) == ("application/json", "utf-8")
        and (headers["task"], properties["body_encoding"]) == (TASK_NAME, "base64")
        and headers.keys() == {"lang", "task", "id", "argsrepr", "kwargsrepr"}
        and all(isinstance(text, str) for text in (*headers.values(), properties["delivery_tag"]))
        and headers["id"].isascii()
        and headers["id"].isprintable()
        and isinstance(properties["delivery_info"], dict)
        and (isinstance(title, list) and len(title) == 3)
        and keywords == extras == {}
    )
