"""One claimed task being worked through: which runs are made, and when one is stopped."""

import math
import time
from collections.abc import Callable, Set

from twoheads_core.algorithms.result import Result
from twoheads_store.outcomes import Outcome, RunNotes, Timeout
from twoheads_store.reports import Claim, Progress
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
SIGNAL_SECONDS = 0.1
"""A failure is in doubt for this long. It may be the doing of a signal that has yet to reach us,
since Slurm and systemd signal a job's processes one by one."""


class Attempt:
    """The making of a claim's runs, with the outcomes so far."""

    def __init__(
        self,
        claim: Claim,
        allowed_seconds: Callable[[int], float],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.claim = claim
        self._began = clock()
        self.outcomes: dict[int, Outcome] = {}
        """By run id, as `notes` are."""
        self.notes: dict[int, RunNotes] = {}
        self._allowed_seconds = allowed_seconds
        self._clock = clock
        self._held: Set[int] = claim.seeds.keys()
        self._failed_at = -math.inf
        self.ended = False
        """Set once no more outcomes will come."""
        self.interrupted = False
        """Set, from a signal handler, to give back the runs in hand."""

    def keep_only(self, runs: Set[int]) -> None:
        """Stop and skip every other run, and report it no more. Any thread may call this."""
        self._held = self._held & runs

    @property
    def is_wanted(self) -> bool:
        """Whether any of its runs is still to be made or recorded."""
        return bool(self._held) and not self.interrupted

    @property
    def is_in_doubt(self) -> bool:
        """Whether a run has failed only just now."""
        return self._clock() < self._failed_at + SIGNAL_SECONDS

    def add(self, run: int, outcome: Outcome) -> None:
        """Note what came of a run."""
        if not isinstance(outcome, Result):
            self._failed_at = self._clock()
        self.outcomes[run] = outcome

    def replace_unrecorded(self, error: str) -> None:
        """Fail the runs whose outcomes no wait would make the store take."""
        for run in self.progress().outcomes:
            self.notes.pop(run, None)
            self.outcomes[run] = error

    def progress(self) -> Progress:
        """The outcomes that the store has yet to record. Any thread may call this."""
        ended = self.ended  # read first, so that it cannot leave out an outcome that comes now
        outcomes = self.outcomes.copy()
        with_failures = not (self.interrupted or self.is_in_doubt)
        unrecorded = {
            run: outcome
            for run, outcome in outcomes.items()
            if run in self._held and (with_failures or isinstance(outcome, Result))
        }
        notes = {run: self.notes[run] for run in unrecorded if run in self.notes}
        return Progress(self.claim.token, unrecorded, notes, ended)

    def work(self, runner: Runner) -> None:
        """Have the runner make the wanted runs, until none is left or the task has overrun."""
        claim = self.claim
        until = self._began + max(_LEAST_SECONDS, _OVERRUN * claim.task_seconds)
        while left := [run for run in claim.seeds if run not in self.outcomes and self._wants(run)]:
            if self.outcomes and self._clock() > until:
                return
            seeds = [claim.seeds[run] for run in left]
            runner.start(Job(claim.code.kind, claim.case_digest, claim.spec, seeds, until))
            for run in left:
                if (outcome := self._await(runner, run)) is not None:
                    self.notes[run] = runner.notes
                    self.add(run, outcome)
                if not runner.busy:
                    break

    def _wants(self, run: int) -> bool:
        return not self.interrupted and run in self._held

    def _await(self, runner: Runner, run: int) -> Outcome | None:
        """The run's outcome, or None if it is no longer wanted."""
        spent = 0.0
        ask_at = min(self.claim.limits.get(run, math.inf), _ASK_SECONDS)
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
                limit = self._allowed_seconds(run)
                if spent >= limit:
                    runner.stop()
                    return Timeout(limit)
                ask_at = min(limit, spent + _ASK_SECONDS)
        runner.stop()
        return None
