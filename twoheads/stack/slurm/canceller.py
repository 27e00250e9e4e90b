"""A process that cancels the jobs of a `run` once that ends, even by kill -9.

    python -m twoheads.stack.slurm.canceller FOLDER [--clusters=NAMES]

It waits for the end of its standard input, which is a pipe from that `run`.
"""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from twoheads.stack.slurm.job_folder import JobFolder
from twoheads.stack.slurm.slurm_commands import Slurm
from twoheads_core.errors import ServiceError

_PATIENCE_SECONDS = 15
_TRYING_SECONDS = 600
_PAUSE_SECONDS = 5


class Canceller:
    """That process, as `run` sees it."""

    def __init__(self, folder: JobFolder, slurm: Slurm) -> None:
        self._folder = folder
        self._slurm = slurm
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, folder.path, *slurm.cluster_options],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # so that it outlives Ctrl-C and a closed terminal
        )

    def cancel(self) -> bool:
        """Have the jobs cancelled, and say whether Slurm has heard in good time."""
        with suppress(subprocess.TimeoutExpired):
            # A word as well as the pipe's end, since a fork of ours may hold the pipe open.
            self._process.communicate(b"!", timeout=_PATIENCE_SECONDS)
        if self._process.returncode:  # someone has killed it
            with suppress(ServiceError):
                cancel_jobs(self._folder, self._slurm)
                return True
        return self._process.returncode == 0


def cancel_jobs(folder: JobFolder, slurm: Slurm) -> None:
    """Cancel each of the folder's jobs that is still waiting or running."""
    slurm.cancel(job for job in folder.own_jobs(slurm.jobs()) if not job.has_ended)


def _cancel_when_told(folder: JobFolder, slurm: Slurm) -> int:
    was_told = sys.stdin.buffer.read(1)
    with suppress(OSError):
        folder.broker_url.unlink()
    give_up = time.monotonic() + _TRYING_SECONDS
    while time.monotonic() < give_up:
        with suppress(ServiceError):
            cancel_jobs(folder, slurm)
            if not was_told:  # the run was killed, and an sbatch of its own may have outlived it
                time.sleep(_PAUSE_SECONDS)
                cancel_jobs(folder, slurm)
            return 0
        time.sleep(_PAUSE_SECONDS)
    return 1


if __name__ == "__main__":
    sys.exit(_cancel_when_told(JobFolder(Path(sys.argv[1])), Slurm(sys.argv[2:])))
