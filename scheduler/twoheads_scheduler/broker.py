"""The Redis server, as those who send to it see it."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, Self
from urllib.parse import urlsplit

import redis
from celery import Celery
from kombu import Producer
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from twoheads_core.errors import InputError, ServiceError
from twoheads_scheduler.settings import TASK_NAME, make_app


class Broker:
    def __init__(self, url: str) -> None:
        self.url = url
        try:
            parts = urlsplit(url)
            if (
                parts.scheme not in ("redis", "rediss")
                or not parts.hostname
                or "@" in parts.path + parts.query + parts.fragment
            ):
                raise ValueError
            self._address = f"{parts.scheme}://{parts.hostname}:{parts.port or 6379}"
            int(parts.path.strip("/") or 0)
            self._client = redis.Redis.from_url(
                url,
                socket_timeout=3,
                socket_connect_timeout=3,
                retry=Retry(NoBackoff(), 1),
                protocol=2,
            )
        except ValueError:
            raise InputError(
                "the broker URL must read redis://:PASSWORD@HOST:PORT/0, "
                "with any @, / or # in the password percent-encoded"
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()
        self._hang_up()

    def __str__(self) -> str:
        return self._address

    def ping(self) -> None:
        with self._reporting():
            self._client.ping()

    def answers(self) -> bool:
        with suppress(ServiceError):
            self.ping()
            return True
        return False

    def waiting(self, queue: str) -> set[str]:
        """The ids of the tasks in a queue."""
        with self._reporting():
            messages: Any = self._client.lrange(queue, 0, -1)
        ids = set()
        for message in messages:
            with suppress(ValueError, TypeError, LookupError, RecursionError):
                ids.add(json.loads(message)["headers"]["id"])
        return ids

    def send(self, queue: str, token: str, title: Sequence[str]) -> None:
        """The title is for people, in Flower. A worker takes all that it needs from the store."""
        with self._reporting():
            app, producer = self._celery
            app.send_task(
                TASK_NAME,
                tuple(title),
                argsrepr=" · ".join(title),
                task_id=token,
                queue=queue,
                producer=producer,
                retry=False,
                ignore_result=True,
            )

    @cached_property
    def _celery(self) -> tuple[Celery, Producer]:
        app = make_app(self.url)
        # Naming the URL here keeps CELERY_BROKER_URL from overruling it.
        connection = app.connection_for_write(self.url, transport_options={"max_retries": 0})
        return app, app.amqp.Producer(connection, auto_declare=False)

    def _hang_up(self) -> None:
        if celery := vars(self).pop("_celery", None):
            celery[1].connection.collect()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (redis.RedisError, KombuError, OSError) as error:
            self._hang_up()
            raise ServiceError(f"cannot use the broker {self}: {error}") from None
