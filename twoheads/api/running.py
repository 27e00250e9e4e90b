"""The API for running a campaign on this machine, or from it in Slurm."""

import dataclasses
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from twoheads.api.locations import Campaign, PathLike, database_url, given_broker
from twoheads.api.notebook import notebook_progress
from twoheads.stack.launcher import Launcher
from twoheads.stack.listening import read_address
from twoheads.stack.slurm.node_network import address_for_nodes
from twoheads.stack.slurm.sbatch_options import JobRequest, read_request
from twoheads.stack.slurm.slurm_commands import Slurm, check_installed
from twoheads_core.cpu import cpu_path
from twoheads_core.errors import InputError
from twoheads_core.ranges import check_number
from twoheads_dashboards.flower.server import url_of
from twoheads_scheduler.campaign_file import read_campaign
from twoheads_scheduler.lease import lease_seconds
from twoheads_scheduler.planning import make_plan, plugins_of
from twoheads_store.plan import Plan

if TYPE_CHECKING:
    from twoheads_store.status import Status

OnProgress = Callable[["Status"], None]

_START_SECONDS = 120
"""Services of our own that are not up after this long are worth a word after all."""


def run(
    campaign: Campaign,
    *,
    db: PathLike | None = None,
    broker: str | None = None,
    workers: int | None = None,
    flower: bool = False,
    replace: bool = False,
    slurm: str | None = None,
    jobs: int | None = None,
    listen: str | None = None,
    on_progress: OnProgress | None = None,
) -> "Status":
    """Start what is missing, compute the runs that the store lacks, and stop what was started.

    After an interruption, finished runs are kept, and the same call resumes.

    Args:
        campaign: The path of a campaign file, or a dict with the keys of one.
        db: The store, as a path or a URL, which is made if there is none. By default
            $TWOHEADS_DB, else .twoheads/results.db.
        broker: The URL of Redis. By default $TWOHEADS_BROKER, else that of `twoheads up` in this
            folder, else a private one.
        workers: The worker processes to start; 0 leaves the work to others. By default one a
            core, unless the broker already has workers. With `slurm`, those of each job: by
            default one for each of its CPUs.
        flower: Whether to serve Flower on loopback meanwhile.
        replace: Whether to take the name of an unfinished campaign that someone else submitted.
        slurm: Options for sbatch, such as "--partition=short --time=2:00:00". The runs are then
            made in Slurm jobs, whose nodes must share the working folder, and none is made here.
        jobs: With `slurm`, the most jobs to have there at once. By default 1.
        listen: An address of this machine, and perhaps :PORT, at which other hosts can reach the
            private broker. Its URL is written to .twoheads/cluster.env. By default loopback, or
            with `slurm` the address that leads to the nodes.
        on_progress: Called with the `Status` about once a second, and at the end. Without it, a
            notebook shows a progress bar.

    Returns:
        The final `Status`. Failed runs raise nothing: its `state` is then "failed".

    Raises:
        InputError: The campaign, a file that it names, or an argument is wrong; or Slurm refuses
            the options.
        ServiceError: The database or the broker is out of reach, a service keeps stopping, or
            jobs keep failing.
        TwoheadsError: Someone else replaced the campaign while this waited for it; or the store
            is damaged.
    """
    if workers is not None:
        check_number("workers", workers, 0, 4_096, whole=True)
    request = _job_request(slurm, jobs, workers)
    address = None if listen is None else read_address(listen)
    # Each reads an environment variable. A wrong one should fail here, not in every worker.
    cpu_path()
    lease_seconds()
    file = read_campaign(campaign)
    url = database_url(db)
    plan = make_plan(file, db=url)
    broker = given_broker(broker)
    if request:
        workers = 0
        if not (address or broker):
            address = address_for_nodes(Slurm(request.cluster_options))
    with Launcher(
        url, broker, workers, plugins_of(file), flower=flower, listen=address
    ) as launcher:
        if on_progress is None:
            on_progress = notebook_progress(url_of(launcher.flower) if launcher.flower else None)
        return _submit_and_wait(
            plan, url, launcher, request, on_progress or (lambda status: None), replace=replace
        )


def _job_request(slurm: str | None, jobs: int | None, workers: int | None) -> JobRequest | None:
    if slurm is None:
        if jobs is not None:
            raise InputError('--jobs counts jobs in Slurm, so it needs --slurm "SBATCH OPTIONS"')
        return None
    request = read_request(slurm, 1 if jobs is None else jobs, workers or None)
    check_installed()
    return request


def _submit_and_wait(
    plan: Plan,
    db: str,
    launcher: Launcher,
    request: JobRequest | None,
    on_progress: OnProgress,
    *,
    replace: bool,
) -> "Status":
    # Imported only now, while the launcher's processes do their own importing on other cores.
    from twoheads.stack.slurm.slurm_workers import workers_in_slurm
    from twoheads.stack.supervisor import Supervisor
    from twoheads_scheduler.waiting import wait_until_finished
    from twoheads_store.schema import open_store
    from twoheads_store.status import is_busy, read_status
    from twoheads_store.submitting import submit

    with open_store(db, create=True) as store:
        submitted_at = submit(store, plan, replace=replace)
        if not is_busy(store, plan.name):
            status = read_status(store, plan.name)
            if status.finished:
                on_progress(status)
                return status
        with Supervisor(launcher, store, since=submitted_at) as supervisor:
            report = _quiet_while_starting(launcher, on_progress)
            if not request:
                return wait_until_finished(store, plan.name, report, supervisor.tend)
            with workers_in_slurm(request, launcher, store) as keeper:

                def tend() -> None:
                    supervisor.tend()
                    keeper.tend()

                def follow(status: "Status") -> None:
                    keeper.observe(status)
                    report(keeper.explain(status))

                return wait_until_finished(store, plan.name, follow, tend)


def _quiet_while_starting(launcher: Launcher, on_progress: OnProgress) -> OnProgress:
    """Leaves out obstacles, such as "no worker is alive", until our own services are up."""
    quiet_until = time.monotonic() + _START_SECONDS

    def report(status: "Status") -> None:
        nonlocal quiet_until
        worker_is_up = not launcher.worker or launcher.worker_name in status.workers
        if worker_is_up and status.schedulers:
            quiet_until = 0
        is_starting = time.monotonic() < quiet_until
        on_progress(dataclasses.replace(status, obstacles=()) if is_starting else status)

    return report
