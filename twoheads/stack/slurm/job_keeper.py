"""Keeping as many jobs in Slurm as a campaign has work for."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from twoheads.stack.slurm.job_folder import JobFolder, worker_name_starts
from twoheads.stack.slurm.job_reports import describe_end, describe_queue, warn_of_long_waits
from twoheads.stack.slurm.sbatch_options import JobRequest
from twoheads.stack.slurm.setbacks import Setbacks
from twoheads.stack.slurm.slurm_commands import Job, Slurm, TooManyJobsError
from twoheads_core.errors import InputError, OutOfReachError, ServiceError
from twoheads_core.notices import notices
from twoheads_store.status import Status

_QUICK_LOOK_SECONDS = 1.0
_SLOW_LOOK_SECONDS = 30.0
"""All of a cluster's users share one controller. So we ask it less often while nothing changes."""
_LIMIT_SECONDS = 30.0
"""The pause after Slurm has said that the user has too many jobs, unless one of ours ends."""
_UNLISTED_SECONDS = 120.0
"""A new job may go unlisted for this long, since some sites answer squeue from a cache."""
_MOST_AT_ONCE = 20
_NOT_ITS_FAULT = ("CANCELLED", "PREEMPTED", "NODE_FAIL")
_FORGOTTEN = "ENDED"
"""Our word for the state of a job that ended, and that Slurm forgot, between two looks."""


@dataclass
class _Followed:
    """A job of ours that had not ended at the last look."""

    job: Job
    submitted_at: float
    waited_until: float
    """When it was last known not to have started."""


class JobKeeper:
    """Submits jobs, replaces those that end, and cancels those that wait for nothing."""

    def __init__(
        self,
        request: JobRequest,
        slurm: Slurm,
        folder: JobFolder,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._request = request
        self._slurm = slurm
        self._folder = folder
        self._clock = clock
        self._followed: dict[str, _Followed] = {}
        self._setbacks = Setbacks()
        self._status: Status | None = None
        self._progressed_at = -math.inf
        self._processes = request.processes
        """Those of a job. Unless the user has said, we learn it from the first job."""
        self._was_accepted = False
        self._limited_until = -math.inf
        self._looked_at = -math.inf
        self._pause = _QUICK_LOOK_SECONDS
        self._said: set[str] = set()
        self._is_away = False

    @property
    def jobs(self) -> list[Job]:
        """Our jobs that wait or run, the oldest first."""
        return [each.job for each in self._followed.values()]

    def observe(self, status: Status) -> None:
        """Take note of how far the campaign has come."""
        before = self._status or status
        self._status = status
        if _finished(status) != _finished(before):
            self._progressed_at = self._clock()
            self._setbacks.forgive()
        if status.workers.keys() != before.workers.keys():
            self._pause = _QUICK_LOOK_SECONDS

    def explain(self, status: Status) -> Status:
        """The status, with the state of Slurm's queue in place of "no worker is alive"."""
        queue = f"no job has a worker yet: {describe_queue(self.jobs)}"
        obstacles = (
            queue if each.startswith("no worker is") else each for each in status.obstacles
        )
        return replace(status, obstacles=tuple(obstacles))

    def tend(self) -> None:
        """Call this often. It raises ServiceError if jobs keep failing."""
        status = self._status
        if not status or self._clock() < self._looked_at + self._pause:
            return
        self._pause = min(1.5 * self._pause, _SLOW_LOOK_SECONDS)
        try:
            self._look(status)
            self._adjust(status)
        except ServiceError as error:
            if not (self._was_accepted or isinstance(error, OutOfReachError)):
                raise
            if not self._is_away:
                notices.warning("%s; running jobs go on, and we keep trying", error)
            self._is_away = True
        else:
            self._is_away = False
        self._looked_at = self._clock()
        if self._setbacks.are_too_many and all(job.waits for job in self.jobs):
            raise ServiceError(f"the jobs keep failing; {self._setbacks.latest}")

    def _look(self, status: Status) -> None:
        """Ask Slurm what has become of our jobs."""
        shown = describe_queue(self.jobs)
        listed = {job.id: job for job in self._folder.own_jobs(self._slurm.jobs())}
        now = self._clock()
        for job in listed.values():
            if not job.has_ended:  # sbatch may have submitted it and then lost the answer
                self._followed.setdefault(job.id, _Followed(job, now, now))
        for number, followed in list(self._followed.items()):
            if number not in listed and now < followed.submitted_at + _UNLISTED_SECONDS:
                continue
            job = listed.get(number) or followed.job._replace(state=_FORGOTTEN)
            followed.job = job
            self._processes = self._request.processes or job.cpus or self._processes
            if job.waits and job.reason.replace("_", " ").endswith("requeued held"):
                self._slurm.cancel([job])  # it failed to start, and would be held for ever
                self._note_end(followed, status)
            elif job.has_ended or job.state == _FORGOTTEN:
                self._note_end(followed, status)
            elif job.waits:
                followed.waited_until = now
        if self.jobs and describe_queue(self.jobs) != shown:
            notices.info("Slurm: %s", describe_queue(self.jobs))
        for warning in warn_of_long_waits(self.jobs):
            self._warn_once(warning)

    def _note_end(self, followed: _Followed, status: Status) -> None:
        job = followed.job
        del self._followed[job.id]
        self._limited_until = -math.inf
        self._pause = _QUICK_LOOK_SECONDS
        was_fruitless = self._progressed_at < followed.waited_until
        if job.state == "TIMEOUT":
            has_failed = was_fruitless
        elif job.state in ("COMPLETED", _FORGOTTEN):  # it may just have had nothing left to do
            has_failed = was_fruitless and status.pending + status.queued > 0
        else:
            has_failed = job.state not in _NOT_ITS_FAULT
        if has_failed:
            self._note_failure(describe_end(job, self._folder), followed.submitted_at)
        elif job.state != "COMPLETED":
            notices.info("Slurm: job %s ended as %s", job.id, job.state)

    def _note_failure(self, failure: str, submitted_at: float) -> None:
        is_new = self._setbacks.add(failure, submitted_at=submitted_at, now=self._clock())
        if is_new and not self._setbacks.are_too_many:
            notices.warning("%s", failure)

    def _adjust(self, status: Status) -> None:
        lacking = self._wanted(status) - len(self.jobs)
        if lacking < 0:
            surplus = [job for job in self.jobs if job.waits][lacking:]
            self._slurm.cancel(surplus)
            for job in surplus:
                del self._followed[job.id]
        resume_at = max(self._setbacks.resume_at, self._limited_until)
        if self._clock() >= resume_at and not self._setbacks.are_too_many:
            for _ in range(min(lacking, _MOST_AT_ONCE)):
                if not self._submit():
                    break

    def _wanted(self, status: Status) -> int:
        """How many jobs it takes to give each open run a process, up to the user's limit."""
        runs = status.pending + status.queued + status.running + status.optima_missing
        runs -= _held_by_others(status, self.jobs)
        needed = math.ceil(runs / self._processes) if self._processes else min(runs, 1)
        return max(0, min(needed, self._request.most))

    def _submit(self) -> bool:
        """Submit a job, and say whether Slurm took it."""
        script = self._folder.script
        try:
            number = self._slurm.submit(script, self._folder.sbatch_options(self._request.options))
        except TooManyJobsError as limit:
            self._limited_until = self._clock() + _LIMIT_SECONDS
            self._warn_once(f"Slurm takes no more of your jobs ({limit}); more follow as some end")
            return False
        except OutOfReachError:
            raise
        except ServiceError as error:
            if not self._was_accepted:
                raise InputError(f"Slurm refuses the job: {error}") from None
            self._note_failure(f"Slurm refused a job: {error}", self._clock())
            return False
        self._folder.note_submitted(number)
        now = self._clock()
        self._followed[number] = _Followed(Job(number, "PENDING", 0, "", "", str(script)), now, now)
        self._was_accepted = True
        self._pause = _QUICK_LOOK_SECONDS
        return True

    def _warn_once(self, warning: str) -> None:
        if warning not in self._said:
            self._said.add(warning)
            notices.warning("%s", warning)


def _finished(status: Status) -> int:
    return status.done + status.failed - status.optima_missing


def _held_by_others(status: Status, jobs: Sequence[Job]) -> int:
    """The runs in the hands of workers that are not these jobs'."""
    ours = tuple(map(worker_name_starts, jobs))
    return sum(held.runs for held in status.under_way if not held.worker.startswith(ours))
