"""How reports and answers travel through Redis.

Each process of a worker has one slot in its store's inbox, and each of its reports replaces the one
before. So the inbox cannot grow while no scheduler is alive, and a scheduler that falls behind
finds no more reports than there are processes.
"""

import base64
import json
from collections.abc import Mapping
from typing import Any

from redis.client import Pipeline

from twoheads_core.notices import notices
from twoheads_scheduler.broker import Broker
from twoheads_scheduler.messages import KEY_PREFIX, MALFORMED
from twoheads_store.reports import Answer, Claim, Report
from twoheads_store.required_code import RequiredCode

_INBOX_SECONDS = 86_400
"""How long the last reports of workers that have gone wait for a scheduler."""
_ANSWER_SECONDS = 60
_CASE_SECONDS = 600
_CASE_PART_BYTES = 1 << 20
"""A case goes in parts, since Redis limits the size of one value."""


def _key(store_id: str, *parts: str) -> str:
    return KEY_PREFIX + ".".join(["mail", store_id, *parts])


def _plain(value: object) -> object:
    if isinstance(value, bytes):
        return base64.urlsafe_b64encode(value).decode()
    return dict(value) if isinstance(value, Mapping) else vars(value)


_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=_plain)


def _ring(pipeline: Pipeline, bell: str) -> None:
    """Add the commands that wake a scheduler. As a set, the bell holds one ring at most."""
    pipeline.zadd(bell, {"ring": 0})
    pipeline.expire(bell, _INBOX_SECONDS)


class Mailbox:
    """A worker's end: it posts the reports of one process, and collects the answers."""

    def __init__(self, broker: Broker, store_id: str, sender_id: str) -> None:
        self._broker = broker
        self._store_id = store_id
        self._sender_id = sender_id
        self._inbox = _key(store_id, "inbox")
        self._bell = _key(store_id, "bell")
        self.answers_key = _key(store_id, "answers", sender_id)

    def post(self, report: Report) -> None:
        """Post a report that needs no answer."""
        with self._broker.pipeline() as pipeline:
            self.add(pipeline, report)
            pipeline.execute()

    def listen(self, report: Report | None = None) -> Answer | None:
        """Post the report, if any, and give the next answer. None if none comes in a moment."""
        with self._broker.pipeline() as pipeline:
            if report:
                self.add(pipeline, report)
            pipeline.blpop([self.answers_key], self._broker.longest_wait)
            popped = pipeline.execute()[-1]
        try:
            return read_answer(popped[1]) if popped else None
        except MALFORMED as error:
            notices.warning("dropped a malformed answer (%s)", type(error).__name__)
            return None

    def read_case(self, digest: str) -> bytes | None:
        """The frozen case, if a scheduler has lately put it in Redis."""
        parts = self._broker.call("LRANGE", _key(self._store_id, "case", digest), 0, -1)
        return b"".join(parts) if parts else None

    def add(self, pipeline: Pipeline, report: Report) -> None:
        """Add the commands that post a report."""
        pipeline.hset(self._inbox, self._sender_id, _ENCODER.encode(report))
        pipeline.expire(self._inbox, _INBOX_SECONDS)
        _ring(pipeline, self._bell)


def read_answer(text: bytes) -> Answer:
    """Parse an answer. One of the wrong shape raises one of `MALFORMED`."""
    fields: dict[str, Any] = json.loads(text)
    if claim := fields["claim"]:
        claim["code"] = RequiredCode(*claim["code"])
        claim["seeds"] = _by_run(claim["seeds"])
        claim["limits"] = _by_run(claim["limits"])
        fields["claim"] = Claim(**claim)
    fields["limits"] = _by_run(fields["limits"])
    return Answer(**fields)


def _by_run(values: Mapping[str, Any]) -> dict[int, Any]:
    """The same, with the runs' ids as numbers again. JSON has only text for keys."""
    return {int(run): value for run, value in values.items()}


class Inbox:
    """A scheduler's end: it takes the reports for one store, and sends the answers."""

    def __init__(self, broker: Broker, store_id: str) -> None:
        self._broker = broker
        self._store_id = store_id
        self._inbox = _key(store_id, "inbox")
        self._bell = _key(store_id, "bell")

    def take(self, seconds: float) -> dict[bytes, bytes]:
        """Every report, unread, by its slot. If there is none, wait up to this long for one.

        If we die with them, nothing is lost: their senders repeat them until they are answered.
        """
        if seconds >= 0.001:  # to Redis, less means for ever
            self._broker.call("BZPOPMIN", self._bell, min(seconds, self._broker.longest_wait))
        with self._broker.pipeline(transaction=True) as pipeline:
            pipeline.hgetall(self._inbox)
            pipeline.delete(self._inbox, self._bell)
            reports: dict[bytes, bytes] = pipeline.execute()[0]
        return reports

    def wake(self) -> None:
        """End the wait of a `take` in another thread."""
        with self._broker.pipeline() as pipeline:
            _ring(pipeline, self._bell)
            pipeline.execute()

    def answer(self, answers: Mapping[str, Answer]) -> None:
        """Send answers, which are given by the ids of their senders."""
        with self._broker.pipeline() as pipeline:
            for sender_id, answer in answers.items():
                key = _key(self._store_id, "answers", sender_id)
                pipeline.rpush(key, _ENCODER.encode(answer))
                pipeline.expire(key, _ANSWER_SECONDS)
            pipeline.execute()

    def keep_case(self, digest: str) -> bool:
        """Keep the case in Redis for a while longer. Says whether it is there."""
        key = _key(self._store_id, "case", digest)
        return bool(self._broker.call("EXPIRE", key, _CASE_SECONDS))

    def put_case(self, digest: str, content: bytes) -> None:
        """Put a frozen case where workers can read it."""
        key = _key(self._store_id, "case", digest)
        with self._broker.pipeline(transaction=True) as pipeline:
            pipeline.delete(key)
            for start in range(0, len(content), _CASE_PART_BYTES):
                pipeline.rpush(key, content[start : start + _CASE_PART_BYTES])
            pipeline.expire(key, _CASE_SECONDS)
            pipeline.execute()
