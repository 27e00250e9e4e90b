"""A campaign's workers in Slurm, from the first job to the cancelling of the last."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from twoheads.stack.launcher import Launcher
from twoheads.stack.local_folder import FOLDER, SecretFile
from twoheads.stack.slurm.canceller import Canceller, cancel_jobs
from twoheads.stack.slurm.job_folder import JobFolder, worker_name_starts
from twoheads.stack.slurm.job_keeper import JobKeeper
from twoheads.stack.slurm.sbatch_options import JobRequest
from twoheads.stack.slurm.slurm_commands import Job, Slurm
from twoheads_core.errors import ServiceError
from twoheads_core.notices import notices
from twoheads_scheduler.store_names import store_names
from twoheads_store import live_services
from twoheads_store.database import Store

_LEAVING_SECONDS = 12


@contextmanager
def workers_in_slurm(request: JobRequest, launcher: Launcher, store: Store) -> Iterator[JobKeeper]:
    """Gives the keeper of the jobs, and cancels them afterwards.

    A scheduler must be at work until this has ended, to record the runs that the jobs give back.
    """
    slurm = Slurm(request.cluster_options)
    store_name = None if launcher.private else store_names(store.url)[0]
    try:
        folder = JobFolder.make()
        folder.write_script(launcher.plugins, request.processes, store_name)
    except OSError as error:
        raise ServiceError(f"cannot write to {FOLDER.absolute()}: {error.strerror}") from None
    _clear_away(folder.abandoned_siblings(), slurm)
    notices.info("Slurm: the jobs' script and logs are in %s", folder.path)
    keeper = JobKeeper(request, slurm, folder)
    with SecretFile(folder.broker_url, launcher.broker_url):
        canceller = Canceller(folder, slurm)
        try:
            yield keeper
        finally:
            if canceller.cancel():
                _await_leaving(store, keeper.jobs)
            else:
                notices.warning("Slurm does not answer; the jobs are cancelled once it does")


def _clear_away(abandoned: Sequence[JobFolder], slurm: Slurm) -> None:
    """Cancel the jobs of runs that died with their cancellers, as when a login node restarts."""
    for folder in abandoned:
        with suppress(ServiceError, OSError):
            if folder.broker_url.exists():
                cancel_jobs(folder, slurm)
                folder.broker_url.unlink()


def _await_leaving(store: Store, jobs: Sequence[Job]) -> None:
    """Wait until the jobs' workers have given back their runs, which then lose no attempt."""
    ours = tuple(map(worker_name_starts, jobs))
    give_up = time.monotonic() + _LEAVING_SECONDS
    with suppress(ServiceError):
        while time.monotonic() < give_up:
            if not any(each.name.startswith(ours) for each in live_services.alive(store, "worker")):
                return
            time.sleep(0.1)
