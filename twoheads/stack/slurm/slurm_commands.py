"""Slurm, as its commands show it: sbatch, squeue, scancel and sinfo."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from twoheads_core.errors import InputError, OutOfReachError, ServiceError

_ANSWER_SECONDS = 60
_AWAY = re.compile(
    "Unable to contact slurm controller|Socket timed out|Zero Bytes|Connection re(fused|set)"
    "|standby mode|temporarily|try again|Communication connection failure"
)
_TOO_MANY_JOBS = re.compile(r"\w*(Max|Grp)Submit\w*")
_NOT_PASSED_ON = re.compile(
    # Slurm stores a job's environment, and these hold passwords.
    "TWOHEADS_(DB|BROKER|FLOWER_LOGIN)|PGPASSWORD|POSTGRES_PASSWORD|REDIS_PASSWORD|FLOWER_LOGIN"
    # Each node has its own name.
    "|TWOHEADS_HOST"
    # A user's defaults would hide jobs from us, or change what a command does.
    r"|(SQUEUE|SCANCEL|SINFO)_\w+|SBATCH_(WAIT|ARRAY_INX)"
)
_WAITING = {"PENDING", "REQUEUED", "REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT"}
_ENDED = {
    *("COMPLETED", "CANCELLED", "PREEMPTED", "TIMEOUT", "DEADLINE"),
    *("FAILED", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL"),
}
# The script comes last, since its path may hold a |.
_JOB_FORMAT = "%i|%T|%C|%N|%r|%o"


class TooManyJobsError(ServiceError):
    """Slurm lets this user submit no more jobs until some have ended."""


class Job(NamedTuple):
    """A job, as squeue lists it."""

    id: str
    state: str
    cpus: int
    node: str
    reason: str
    """Why it waits, or why it ended."""
    script: str

    @property
    def has_ended(self) -> bool:
        """Whether it is over. One that is preempted and requeued is pending again."""
        return self.state in _ENDED

    @property
    def waits(self) -> bool:
        """Whether it is in the queue."""
        return self.state in _WAITING


def check_installed() -> None:
    """Raise InputError unless this machine has Slurm's commands."""
    for command in ("sbatch", "squeue", "scancel", "sinfo"):
        if not shutil.which(command):
            raise InputError(f"there is no {command} here; use --slurm on a cluster's login node")


class Slurm:
    """A cluster. A method raises OutOfReachError if it is away, and ServiceError if it refuses."""

    def __init__(self, cluster_options: Sequence[str]) -> None:
        self.cluster_options = cluster_options

    def submit(self, script: Path, options: Sequence[str]) -> str:
        """Submit a job, and give its id. If no answer comes, the job may yet exist."""
        answer = _call("sbatch", "--parsable", *options, str(script))
        # A site's own sbatch may print more.
        if found := re.search(r"^(?:Submitted batch job )?(\d+)(;\S+)?$", answer, re.MULTILINE):
            return found[1]
        raise ServiceError(f"sbatch gave no job's id, but said {answer.strip()!r}")

    def jobs(self) -> list[Job]:
        """This user's jobs. Slurm forgets one a few minutes after its end."""
        which = ["--all", "--states=all", f"--user={os.getuid()}", *self.cluster_options]
        answer = _call("squeue", "--noheader", f"--format={_JOB_FORMAT}", *which)
        rows = (line.split("|", len(Job._fields) - 1) for line in answer.splitlines())
        return [
            Job(row[0], row[1], int(row[2]), *row[3:])
            for row in rows
            if len(row) == len(Job._fields) and row[2].isdecimal()
        ]

    def cancel(self, jobs: Iterable[Job]) -> None:
        """Cancel these jobs. It is no error if one has ended meanwhile."""
        if ids := [job.id for job in jobs]:
            _call("scancel", "--quiet", *self.cluster_options, *ids)

    def node_addresses(self) -> list[str]:
        """The names or IP addresses by which Slurm itself reaches the nodes."""
        answer = _call("sinfo", "--noheader", "--Node", "--format=%o", *self.cluster_options)
        lines = (line for line in answer.splitlines() if not line.startswith("CLUSTER:"))
        return list(dict.fromkeys(line.strip() for line in lines))


def _call(*command: str) -> str:
    passed_on = {
        name: text for name, text in os.environ.items() if not _NOT_PASSED_ON.fullmatch(name)
    }
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=passed_on,
            text=True,
            errors="surrogateescape",
            timeout=_ANSWER_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise OutOfReachError(f"{command[0]} gave no answer in {_ANSWER_SECONDS} s") from None
    except OSError as error:  # a login node may limit a user's processes
        raise OutOfReachError(f"cannot start {command[0]}: {error.strerror}") from None
    if done.returncode == 0:
        return done.stdout
    complaint = "; ".join(done.stderr.strip().splitlines()) or f"{command[0]} failed"
    if limit := _TOO_MANY_JOBS.search(complaint):
        raise TooManyJobsError(limit[0])
    raise OutOfReachError(complaint) if _AWAY.search(complaint) else ServiceError(complaint)
