"""One claimed task being worked through: which runs are made, and when one is stopped."""

import math
import time
from collections.abc import Callable, Set

from twoheads_core.errors import ServiceError
from twoheads_store.outcomes import Outcome, RunNotes, Timeout
from twoheads_store.tasks import Claim
from twoheads_worker.runner import Runner
from twoheads_worker.runner_process import Job

_OVERRUN = 3
"""A task that takes this many times its campaign's `task_seconds` was sized wrongly. It gives its
other runs back, so that other workers can share them."""
_LEAST_SECONDS = 1.0
_LOOK_SECONDS = 0.1
_LONGEST_LOOK_SECONDS = 2.0
"""A longer gap means that we were suspended, as Slurm may do. It is not the run's time."""
_ASK_SECONDS = 5.0
"""The time between readings of a long run's limit, which changes as campaigns come and go."""


class Attempt:
    """The making of a claim's runs, with the outcomes so far."""

    def __init__(
        self,
        claim: Claim,
        allowed_seconds: Callable[[int], float],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.claim = claim
        self.began = clock()
        self.outcomes: dict[int, Outcome] = {}
        """By run id, as `notes` are."""
        self.notes: dict[int, RunNotes] = {}
        self._allowed_seconds = allowed_seconds
        self._clock = clock
        self._held: Set[int] = claim.seeds.keys()
        self.interrupted = False
        """Set, from a signal handler, to give back the runs in hand."""

    def keep_only(self, runs: Set[int]) -> None:
        """Stop and skip every other run. Any thread may call this."""
        self._held = runs

    def work(self, runner: Runner) -> None:
        """Have the runner make the wanted runs, until none is left or the task has overrun."""
        claim = self.claim
        until = self.began + max(_LEAST_SECONDS, _OVERRUN * claim.task_seconds)
        while left := [run for run in claim.seeds if run not in self.outcomes and self._wants(run)]:
            if self.outcomes and self._clock() > until:
                return
            seeds = [claim.seeds[run] for run in left]
            runner.start(Job(claim.code.kind, claim.case_digest, claim.spec, seeds, until))
            for run in left:
                if (outcome := self._await(runner, run)) is not None:
                    self.outcomes[run] = outcome
                    self.notes[run] = runner.notes
                if not runner.busy:
                    break

    def _wants(self, run: int) -> bool:
        return not self.interrupted and run in self._held

    def _await(self, runner: Runner, run: int) -> Outcome | None:
        """The run's outcome, or None if it is no longer wanted."""
        spent = 0.0
        ask_at = min(self.claim.run_seconds or math.inf, _ASK_SECONDS)
        looked = self._clock()
        while self._wants(run):
            was_loading = runner.is_loading
            outcome = runner.next_outcome(min(_LOOK_SECONDS, ask_at - spent))
            if outcome is not None:
                if not self.interrupted:
                    return outcome
                break  # the signal that interrupted us may have reached the run too, and changed it
            now = self._clock()
            if not (was_loading or runner.is_loading):
                spent += min(now - looked, _LONGEST_LOOK_SECONDS)
            looked = now
            if spent >= ask_at:
                limit = self._limit(run)
                if spent >= limit:
                    runner.stop()
                    return Timeout(limit)
                ask_at = min(limit, spent + _ASK_SECONDS)
        runner.stop()
        return None

    def _limit(self, run: int) -> float:
        try:
            return self._allowed_seconds(run)
        except ServiceError:  # a failure could not be recorded now anyway
            return math.inf
