"""A pool process's conversation with the store, which schedulers carry."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler.mail import Mailbox
from twoheads_store.reports import Answer, Claim, Progress, Report, Sender
from twoheads_store.service_facts import Service
from twoheads_worker.attempt import Attempt

_RENEW_SECONDS = 1.0
_ANNOUNCE_SECONDS = 2.5
_ANSWER_SECONDS = 1.0
"""How long to wait for an answer, before saying it all again."""
_RETRY_SECONDS = 0.5
_SILENT_SECONDS = 10.0
"""With no answer for this long, no scheduler is at work."""
_LEASE_GROWTH = 4


class Reporter:
    """Reports what its process has done, again and again until the store has it.

    The process's main thread asks it questions, and a heartbeat thread calls `keep_in_touch`.
    """

    def __init__(self, mailbox: Mailbox, sender: Sender, service: Service, lease: float) -> None:
        self.renew_seconds = min(_RENEW_SECONDS, lease / 4)
        self._mailbox = mailbox
        self._sender = sender
        self._service = service
        self._lease = lease
        self._lock = threading.RLock()
        self._number = 0
        self._attempts: dict[str, Attempt] = {}
        """By token: the one in hand, and those whose end the store has yet to acknowledge."""
        self._unclaimed: set[str] = set()
        """Likewise, the tasks that we gave up claiming."""
        self._limits: dict[int, float] = {}
        self._is_known = False
        self._has_news = False
        self._posted_at = -math.inf
        self._announced_at = -math.inf
        self._unanswered_since: float | None = None
        self._complaint = ""

    def claim(self, token: str, should_stop: Callable[[], bool]) -> Claim | None:
        """Take a task. None if it is gone or another's, or if no scheduler answers."""
        with self._lock:  # throughout, or a heartbeat's report would replace the claim
            if token in self._attempts or token in self._unclaimed:
                return None
            while not (answer := self._ask(claim=token)):
                if should_stop() or self._is_silent:
                    # The claim may yet be granted, so the task must be given back in any case.
                    self._unclaimed.add(token)
                    return None
        return answer.claim if answer.claim and answer.claim.token == token else None

    def follow(self, attempt: Attempt) -> None:
        """Report this attempt's progress from now on."""
        with self._lock:
            self._attempts[attempt.claim.token] = attempt
            self._limits = dict(attempt.claim.limits)

    def end(self, attempt: Attempt) -> None:
        """Have the next report say that the attempt has ended."""
        attempt.ended = True
        self._has_news = True

    def read_case(self, digest: str, should_stop: Callable[[], bool]) -> bytes:
        """A frozen case. Raises ServiceError if `should_stop` says so before it comes."""
        while not should_stop():
            with suppress(ServiceError):  # then asking fails too, and says why
                if content := self._mailbox.read_case(digest):
                    return content
            self._ask(wants_case=digest)
        raise ServiceError("the case is no longer wanted")

    def allowed_seconds(self, run: int) -> float:
        """The run's limit. If no answer comes soon, it is the last that we heard."""
        self._ask(wants_limit=run)
        return self._limits.get(run, math.inf)

    def keep_in_touch(self) -> None:
        """Report, if there is news, a lease to renew, or it is time to say that we are alive.

        The answer shows which runs are still wanted, so it is how a cancel arrives.
        """
        quiet = time.monotonic() - self._posted_at
        must_renew = (self._attempts or self._unclaimed) and quiet > self.renew_seconds / 2
        if self._has_news or must_renew or self._must_announce:
            self._ask()

    def say_last_word(self) -> None:
        """Report what the store lacks. Even if no scheduler answers, that then waits in Redis."""
        if self._attempts or self._unclaimed:
            self._ask()

    @property
    def _must_announce(self) -> bool:
        return time.monotonic() > self._announced_at + _ANNOUNCE_SECONDS

    @property
    def _is_silent(self) -> bool:
        since = self._unanswered_since
        return since is not None and time.monotonic() > since + _SILENT_SECONDS

    def _ask(self, **question: Any) -> Answer | None:
        """Report, with a question or none. Gives the answer, or None if it is not there soon."""
        try:
            with self._lock:
                answer = self._exchange(self._next_report(question))
        except ServiceError as error:
            self._complain(f"{error}; trying again")
            time.sleep(_RETRY_SECONDS)
            return None
        except TypeError as error:  # a result holds something that is not JSON
            self._fail_unrecorded(f"the result cannot be stored: {error}")
            self._complain(f"could not report: {error}")
            return None
        if self._is_silent:
            self._complain("no scheduler answers; results are held until one does")
        return answer

    def _next_report(self, question: dict[str, Any]) -> Report:
        self._number += 1
        self._has_news = False
        self._posted_at = time.monotonic()
        self._unanswered_since = self._unanswered_since or self._posted_at
        tasks = [attempt.progress() for attempt in self._attempts.values()]
        tasks += [Progress(token, ended=True) for token in self._unclaimed]
        report = Report(self._sender, self._number, self._lease, tasks, **question)
        if self._must_announce:
            return replace(report, is_alive=True, service=None if self._is_known else self._service)
        return report

    def _exchange(self, report: Report) -> Answer | None:
        give_up = time.monotonic() + _ANSWER_SECONDS
        answer = self._mailbox.listen(report)
        while True:
            if answer:
                self._take_in(answer)
                if _answers(answer, report):
                    return answer
            if time.monotonic() > give_up:
                return None
            answer = self._mailbox.listen()

    def _take_in(self, answer: Answer) -> None:
        """Learn from any answer, even one to an earlier report."""
        self._unanswered_since = None
        if answer.refusal:
            if answer.refusal == self._complaint:  # once may be an accident on the way
                self._fail_unrecorded(answer.refusal)
            self._complain(answer.refusal)
            return
        self._complaint = ""
        self._limits.update(answer.limits)
        for token, runs in answer.held.items():
            if token in self._attempts:
                self._attempts[token].keep_only(set(runs))
        for token in answer.closed:
            self._unclaimed.discard(token)
            if token in self._attempts:
                self._attempts.pop(token).keep_only(set())
        if answer.is_known is not None:
            self._is_known = answer.is_known
            self._announced_at = time.monotonic() if answer.is_known else -math.inf
        if answer.was_late:
            # Slurm may suspend a job in every time slice. Its runs would start again for ever.
            self._lease *= _LEASE_GROWTH
            late = "we were silent for too long, and lost a task; our lease is now %g s"
            notices.warning(late, self._lease)

    def _fail_unrecorded(self, error: str) -> None:
        for attempt in list(self._attempts.values()):
            attempt.replace_unrecorded(error)

    def _complain(self, complaint: str) -> None:
        if complaint != self._complaint:
            self._complaint = complaint
            notices.warning("%s", complaint)


def _answers(answer: Answer, report: Report) -> bool:
    """Whether the answer settles the report. A busy scheduler's may be to its first posting."""
    if report.claim:
        granted = answer.claim is not None and answer.claim.token == report.claim
        return granted or report.claim in answer.closed
    return answer.number == report.number
