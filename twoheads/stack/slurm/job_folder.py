"""The folder that one `run` shares with its jobs: their script, the broker's URL and their logs."""

import os
import re
import shlex
import socket
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import psutil

from twoheads.stack.local_folder import FOLDER
from twoheads.stack.slurm.slurm_commands import Job

_IDLE_SECONDS = 60
_ORPHANED_SECONDS = 60
_NAME = re.compile(r"\d+-\d+-(?P<host>.+)-(?P<pid>\d+)-\w+")
_LOG_END_BYTES = 4_000
_LOG_END_LINES = 8
_KEPT_VARIABLES = (
    *("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "LD_LIBRARY_PATH"),
    *("TWOHEADS_LEASE", "TWOHEADS_WAIT"),
)
"""What a worker needs of our environment even under --export=NONE."""

_SCRIPT = """\
#!/bin/sh
# One job of `twoheads run --slurm`.
folder={folder}

# Wherever --output and --error send the job's errors, `run` finds them under this name.
log=$folder/$SLURM_JOB_ID.log
if [ ! -f /proc/$$/fd/2 ]; then
    exec 2>>"$log"
elif [ ! -e "$log" ]; then
    ln -s "$(readlink /proc/$$/fd/2)" "$log"
fi

# The password is read only here, so that Slurm stores it nowhere.
if ! TWOHEADS_BROKER=$(cat "$folder/broker.url"); then
    echo "The run that submitted this job has ended, or this node does not share its folder." >&2
    exit 1
fi
export TWOHEADS_BROKER
{variables}
exec {python} -P -m twoheads worker \\
    --name "job-$SLURM_JOB_ID@$(uname -n)" \\
    --workers {processes} \\
    {options}
"""


@dataclass(frozen=True)
class JobFolder:
    """The files of one `run --slurm`.

    Its jobs are known by their ids, and by the path of their script. So their name is the user's
    to choose, and we find even one whose id we never heard.
    """

    path: Path

    @classmethod
    def make(cls) -> Self:
        """Make a new one, which only its owner can enter, and whose name says whose it is."""
        parent = FOLDER.absolute() / "slurm"
        parent.mkdir(parents=True, exist_ok=True)
        prefix = f"{time.strftime('%Y%m%d-%H%M%S')}-{socket.gethostname()}-{os.getpid()}-"
        return cls(Path(tempfile.mkdtemp(prefix=prefix, dir=parent)))

    @property
    def script(self) -> Path:
        """The jobs' script."""
        return self.path / "job.sh"

    @property
    def broker_url(self) -> Path:
        """The file of the broker's URL. A job that does not find it ends at once."""
        return self.path / "broker.url"

    def note_submitted(self, job_id: str) -> None:
        """Record a job's id, since a site's own sbatch may submit a copy of the script."""
        with suppress(OSError), (self.path / "ids").open("a") as ids:
            ids.write(f"{job_id}\n")

    def own_jobs(self, jobs: Iterable[Job]) -> list[Job]:
        """Those of the jobs that were submitted from here."""
        ids = set()
        with suppress(OSError):
            ids = set((self.path / "ids").read_text().split())
        return [job for job in jobs if job.id in ids or job.script == str(self.script)]

    def abandoned_siblings(self) -> list["JobFolder"]:
        """The folders of earlier runs on this host that died with no time to clean up."""
        abandoned = []
        for path in self.path.parent.iterdir():
            owner = _NAME.fullmatch(path.name)
            is_local = owner and owner["host"] == socket.gethostname()
            if owner and is_local and not psutil.pid_exists(int(owner["pid"])):
                abandoned.append(JobFolder(path))
        return abandoned

    def write_script(
        self, plugins: Sequence[str], processes: int | None, store_name: str | None
    ) -> None:
        """Write the script, which starts a worker with this very Python.

        `store_name` is for a broker that may serve other stores too.
        """
        options = ["--log-level", "warning", "--exit-when-idle", str(_IDLE_SECONDS)]
        options += ["--exit-when-orphaned", str(_ORPHANED_SECONDS)]
        options += ["--db", store_name] if store_name else []
        options += [word for plugin in plugins for word in ("--plugin", plugin)]
        variables = [
            f'[ -n "${name}" ] || export {name}={shlex.quote(os.environ[name])}\n'
            for name in _KEPT_VARIABLES
            if name in os.environ
        ]
        script = _SCRIPT.format(
            folder=shlex.quote(str(self.path)),
            variables="".join(variables),
            python=shlex.quote(sys.executable),
            processes=processes or '"$SLURM_CPUS_ON_NODE"',
            options=shlex.join(options),
        )
        self.script.write_bytes(os.fsencode(script))

    def sbatch_options(self, users: Sequence[str]) -> list[str]:
        """Our defaults and then the user's options, since the last of a kind wins."""
        logs = str(self.path).replace("%", "%%") + "/%j.log"
        defaults = ["--job-name=twoheads", f"--output={logs}", "--open-mode=append", "--export=ALL"]
        return [*defaults, "--nodes=1", *users]

    def log(self, job: Job) -> Path:
        """The file of a job's errors."""
        return (self.path / f"{job.id}.log").resolve()

    def end_of_log(self, job: Job) -> list[str]:
        """The last lines of a job's errors, if it left any."""
        try:
            list(self.path.iterdir())  # NFS may otherwise remember that there was no such file
            with self.log(job).open("rb") as log:
                log.seek(max(0, log.seek(0, os.SEEK_END) - _LOG_END_BYTES))
                return log.read().decode(errors="replace").strip().splitlines()[-_LOG_END_LINES:]
        except OSError:
            return []


def worker_name_starts(job: Job) -> str:
    """How the name of a job's worker begins. Its node follows."""
    return f"job-{job.id}@"
