"""A worker's decisions, with a runner and a clock that the test holds."""

import math

import pytest

from twoheads import ServiceError
from twoheads_core.algorithms.result import Result
from twoheads_store.outcomes import Crash, RunNotes, Timeout
from twoheads_store.reports import Claim
from twoheads_store.required_code import RequiredCode
from twoheads_worker.attempt import Attempt
from twoheads_worker.heartbeat import Heartbeat
from twoheads_worker.shutdown import IdleWatch


class ScriptedRunner:
    """Each seed takes the seconds given. `events` happen at their moments."""

    is_loading = False
    notes = RunNotes()

    def __init__(self, durations, events=(), crashing=()):
        self.durations = durations
        self.events = dict(events)
        self.crashing = crashing
        self.now = 0.0
        self.seeds = []
        self.stops = 0

    @property
    def busy(self):
        return bool(self.seeds)

    def start(self, job):
        self.seeds = list(job.seeds)
        self.until = job.until
        self.began = self.now

    def next_outcome(self, timeout):
        self.now += max(timeout, 1e-6)
        for moment in [moment for moment in self.events if moment <= self.now]:
            self.events.pop(moment)()
        if self.now - self.began < self.durations[self.seeds[0]]:
            return None
        seed = self.seeds.pop(0)
        self.began = self.now
        if seed in self.crashing or self.now > self.until:
            self.seeds = []
        return Crash("bang") if seed in self.crashing else f"made {seed}"

    def stop(self):
        self.seeds = []
        self.stops += 1


def attempt_on(runner, *, task_seconds=100, run_seconds=None, allowed=None):
    seeds = {seed: seed for seed in runner.durations}
    code = RequiredCode("f", "1", "k", "1")
    limits = dict.fromkeys(seeds, run_seconds) if run_seconds else {}
    claim = Claim("token", code, "digest", "f", task_seconds, limits, seeds)
    allowed = allowed or (lambda run: run_seconds or math.inf)
    return Attempt(claim, allowed, lambda: runner.now)


def outcomes_of(runner, **keys):
    attempt = attempt_on(runner, **keys)
    attempt.work(runner)
    return attempt.outcomes


def test_a_timeout_or_a_crash_costs_only_its_own_run():
    runner = ScriptedRunner({1: 1.5, 2: math.inf, 3: 0, 4: 1.5}, crashing=[3])
    outcomes = outcomes_of(runner, run_seconds=2)
    assert outcomes == {1: "made 1", 2: Timeout(2), 3: Crash("bang"), 4: "made 4"}
    assert runner.now == pytest.approx(5, abs=0.4)


def test_a_run_gets_the_time_that_the_store_allows_now():
    assert outcomes_of(ScriptedRunner({1: 3}), run_seconds=1, allowed=lambda _: 9) == {1: "made 1"}
    assert outcomes_of(ScriptedRunner({1: 60}), allowed=lambda _: 9) == {1: Timeout(9)}


def test_time_spent_suspended_is_not_the_runs():
    runner = ScriptedRunner({1: 3_603})
    runner.events = {1: lambda: setattr(runner, "now", 3_601)}
    assert outcomes_of(runner, run_seconds=10) == {1: "made 1"}


def test_a_task_that_was_sized_wrongly_leaves_its_other_runs():
    assert list(outcomes_of(ScriptedRunner({1: 2, 2: 2, 3: 2}), task_seconds=1)) == [1, 2]


def test_a_cancelled_run_is_stopped_and_the_rest_go_on():
    runner = ScriptedRunner({1: 0, 2: math.inf, 3: math.inf, 4: 0})
    attempt = attempt_on(runner)
    runner.events = {1: lambda: attempt.keep_only({1, 4})}
    attempt.work(runner)
    assert (list(attempt.outcomes), runner.stops) == ([1, 4], 1)


def test_what_ends_as_an_interrupt_arrives_is_not_kept():
    runner = ScriptedRunner({1: 0, 2: 0.05, 3: 0})
    attempt = attempt_on(runner)
    runner.events = {0.15: lambda: setattr(attempt, "interrupted", True)}
    attempt.work(runner)
    assert (list(attempt.outcomes), runner.busy) == ([1], False)


def test_a_failure_is_reported_only_once_no_signal_has_followed_it():
    runner = ScriptedRunner({1: 0, 2: 0})
    attempt = attempt_on(runner)
    result = Result(1.0, True, ())
    attempt.add(1, result)
    attempt.add(2, "bang")
    assert attempt.progress().outcomes == {1: result}
    runner.now += 1
    attempt.keep_only({2})
    assert attempt.progress().outcomes == {2: "bang"}
    attempt.interrupted = True
    assert attempt.progress().outcomes == {}


def test_a_heartbeat_outlives_any_error_and_logs_each_once(caplog):
    errors = [
        ServiceError("down"),
        ServiceError("down"),
        None,
        ServiceError("down"),
        TypeError("?"),
    ]

    def step():
        if error := errors.pop(0):
            raise error

    heartbeat = Heartbeat("beat", step, 1)
    while errors:
        heartbeat.beat()
    logged = [(record.message, bool(record.exc_info)) for record in caplog.records]
    assert logged == [("could not beat: down", False)] * 2 + [("could not beat: ?", True)]


def test_a_worker_is_idle_only_with_no_task_in_hand_and_none_of_late():
    watch = IdleWatch(10, now=0)
    assert not watch.is_over(50, in_hand=1, accepted=0)
    assert not watch.is_over(70, in_hand=0, accepted=5)
    assert not watch.is_over(79, in_hand=0, accepted=5)
    assert watch.is_over(81, in_hand=0, accepted=5)
