"""Celery's consumer, except that its events for Flower go in bundles."""

from typing import Any

from celery.worker import consumer

_FLUSH_SECONDS = 0.2
_MOST_EVENTS = 200
_Consumer: Any = consumer.Consumer


class Consumer(_Consumer):  # type: ignore[misc]
    """Celery's consumer, with its events sent in batches.

    Celery sends the three events of a task one by one, which costs more than the task itself.
    """

    _flush_is_due = False

    def on_send_event_buffered(self) -> None:
        if not self._flush_is_due:
            self._flush_is_due = True
            self.event_dispatcher.buffer_limit = _MOST_EVENTS
            self.timer.call_after(_FLUSH_SECONDS, self._flush)

    def on_close(self) -> None:
        self._flush_is_due = False  # a lost connection takes the timers with it
        super().on_close()

    def _flush(self) -> None:
        self._flush_is_due = False
        if self.event_dispatcher:
            self.event_dispatcher.flush()
