"""Jobs in words."""

import re
from collections.abc import Iterator, Sequence

from twoheads.stack.slurm.job_folder import JobFolder
from twoheads.stack.slurm.slurm_commands import Job
from twoheads_dashboards.text.phrases import count, listing

_LASTING_REASON = re.compile(
    r"Partition(TimeLimit|Config)|DependencyNeverSatisfied|BadConstraints|\w+PerJob\w*"
)


def describe_queue(jobs: Sequence[Job]) -> str:
    """How many jobs run, how many wait, and why they do."""
    waiting = [job for job in jobs if job.waits]
    suspended = sum(job.state in ("SUSPENDED", "STOPPED") for job in jobs)
    parts = [f"{count(len(jobs) - len(waiting) - suspended, 'job')} running"]
    if suspended:
        parts.append(f"{suspended:,} suspended")
    if waiting:
        reasons = sorted({job.reason for job in waiting} - {"", "None"})
        why = f" ({listing(reasons)})" if reasons else ""
        parts.append(f"{len(waiting):,} waiting in the queue{why}")
    return ", ".join(parts)


def warn_of_long_waits(jobs: Sequence[Job]) -> Iterator[str]:
    """A sentence on each reason to wait that time alone will not remove."""
    for reason in sorted({job.reason for job in jobs if job.waits}):
        if _LASTING_REASON.fullmatch(reason):
            yield f"a job that waits for {reason} may never start; check the options for sbatch"


def describe_end(job: Job, folder: JobFolder) -> str:
    """Why a job failed, in its own words where it left any."""
    name = f"job {job.id} on {job.node}" if job.node else f"job {job.id}"
    if job.state == "TIMEOUT":
        return (
            f"{name} reached its time limit before any run had finished. A run starts afresh in "
            "each job, so --time must be longer than the longest run"
        )
    what = f"{name} could not start ({job.reason})" if job.waits else f"{name} ended as {job.state}"
    if job.state == "COMPLETED":
        what = f"{name} left while runs were waiting"
    if lines := folder.end_of_log(job):
        return "\n    ".join([f"{what}. {folder.log(job)} ends:", *lines])
    return (
        f"{what}, and left no log. Can its node write to {folder.path}, and to any --output or "
        "--error that you gave?"
    )
