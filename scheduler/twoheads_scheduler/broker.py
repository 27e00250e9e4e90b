"""The Redis server, as schedulers and workers use it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

import redis
from redis.backoff import NoBackoff
from redis.client import Pipeline
from redis.retry import Retry

from twoheads_core.errors import OutOfReachError, ServiceError
from twoheads_scheduler.broker_url import read_broker_url
from twoheads_scheduler.messages import KEY_PREFIX, token_of, write_message

if TYPE_CHECKING:  # Flower uses this module, and starts sooner without the store
    from twoheads_store.backlogs import Task

_TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 2}
_QUEUE_SECONDS = 86_400
"""A queue that nobody serves any more is forgotten. Its tasks are still in the store."""
_LONGEST_WAIT_SECONDS = 0.5
_PASSING_REFUSALS = ("READONLY", "read only replica", "UNBLOCKED", "MASTERDOWN", "MASTER is down")
"""What a server says that a failover has made a replica."""


class Broker:
    """A connection to the Redis server that holds the queues of tasks."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._parts = parts = read_broker_url(url)
        options: dict[str, Any] = {**_TIMEOUTS, **parts.options, **(parts.tls or {})}
        self.longest_wait = min(_LONGEST_WAIT_SECONDS, options["socket_timeout"] / 2)
        """The most seconds for which a command may block, within the connection's timeout."""
        self._client = redis.Redis(
            host=parts.host,
            port=parts.port,
            db=parts.db,
            username=parts.username,
            password=parts.password,
            ssl=bool(parts.tls),
            retry=Retry(NoBackoff(), 1),  # once, for a connection that a restart has broken
            protocol=2,
            **options,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def __str__(self) -> str:
        return str(self._parts)

    def ping(self) -> None:
        """Raise ServiceError unless the server answers."""
        self.call("PING")

    def check(self) -> None:
        """Raise ServiceError unless the server answers, and is of a kind that we can use."""
        self.ping()
        try:
            flat = self.call("HELLO", 2)  # unlike INFO, it is allowed under any ACL
        except ServiceError as error:
            if "unknown command" not in str(error):
                raise
            raise ServiceError(f"the broker {self} is too old; use Redis 6 or later") from None
        mode = dict(zip(flat[::2], flat[1::2], strict=True)).get(b"mode")
        if mode in (b"cluster", b"sentinel"):  # either passes a ping, and then fails
            raise ServiceError(
                f"the broker {self} is a Redis {mode.decode().title()}, which twoheads cannot "
                "use; give the address of a single Redis server, or of a primary with replicas"
            )

    def trouble(self) -> str | None:
        """Why it is out of reach, if it is."""
        try:
            self.ping()
        except ServiceError as error:
            return str(error)
        return None

    def waiting(self, queues: Sequence[str]) -> dict[str, list[str]]:
        """The ids of the tasks in each queue."""
        with self.pipeline() as pipeline:
            for queue in queues:
                pipeline.lrange(KEY_PREFIX + queue, 0, -1)
            contents = pipeline.execute()
        return {
            queue: list(filter(None, map(token_of, messages)))
            for queue, messages in zip(queues, contents, strict=True)
        }

    def send(self, tasks: Iterable[tuple[str, "Task"]]) -> None:
        """Send each task to its queue, all in one round trip."""
        messages: dict[str, list[str]] = {}
        for queue, task in tasks:
            messages.setdefault(queue, []).append(write_message(queue, task.id, task.title))
        with self.pipeline() as pipeline:
            for queue, its_messages in messages.items():
                pipeline.lpush(KEY_PREFIX + queue, *its_messages)
                pipeline.expire(KEY_PREFIX + queue, _QUEUE_SECONDS)
            pipeline.execute()

    def call(self, *words: str | float) -> Any:
        """Send one command, and give its reply. Redis's errors become ServiceError."""
        with self._reporting():
            return self._client.execute_command(*words)  # type: ignore[no-untyped-call]

    @contextmanager
    def pipeline(self, *, transaction: bool = False) -> Iterator[Pipeline]:
        """As `call`, for commands that go together in one round trip."""
        with self._reporting(), self._client.pipeline(transaction=transaction) as pipeline:
            yield pipeline

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (redis.RedisError, OSError) as error:
            # A pipeline's error begins by quoting the command, which may hold a whole report.
            cause = str(error).rpartition(" caused error: ")[2]
            refused = isinstance(error, redis.AuthenticationError | redis.ResponseError)
            if any(words in cause for words in _PASSING_REFUSALS):
                refused = False
                # The next connection may find the new primary at the same address.
                self._client.connection_pool.disconnect(inuse_connections=False)
            error_type = ServiceError if refused or "certificate" in cause else OutOfReachError
            raise error_type(f"cannot use the broker {self}: {cause}") from None
