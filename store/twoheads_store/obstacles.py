"""What holds a campaign up, in words."""

from collections.abc import Iterator, Mapping, Sequence

from sqlalchemy import Connection, exists, select

from twoheads_core.problems import suites
from twoheads_store.grid import Campaign, algorithms_of
from twoheads_store.hosts import read_failing_hosts, usable_workers
from twoheads_store.required_code import RequiredCode
from twoheads_store.service_facts import Service
from twoheads_store.tables import CODE_COLUMNS, OPEN, algorithms, campaign_cases, cases, runs


def find_obstacles(
    connection: Connection,
    campaign: Campaign,
    workers: Sequence[Service],
    schedulers: Sequence[Service],
) -> Iterator[str]:
    """A sentence on each thing that keeps the campaign's open runs from being made."""
    if not schedulers:
        yield "no scheduler is alive"
    if not workers:
        is_heard = any(not each.trouble for each in schedulers)
        yield "no worker is alive" + ("" if is_heard else " that a scheduler has heard from")
    yield from sorted({each.trouble for each in schedulers if each.trouble})
    if not workers:
        return
    needed = _codes(connection, campaign, only_open=True)
    families = {worker.name: worker.revisions for worker in workers}
    kinds = {worker.name: worker.kinds for worker in workers}
    for family, revision in sorted({(code.family, code.revision) for code in needed}):
        yield from _lacks(family, revision, families)
    for kind, revision in sorted({(code.kind, code.kind_revision) for code in needed}):
        yield from _lacks(kind, revision, kinds)


def find_barred_hosts(
    connection: Connection, campaign: Campaign, workers: Sequence[Service]
) -> Iterator[str]:
    """A sentence on each barred host that has a live worker.

    Such a host needs its operator, even once the campaign is over.
    """
    failing = read_failing_hosts(connection)
    live_hosts = {worker.host for worker in workers}
    barred = [each for each in failing if each.barred and each.host in live_hosts]
    its_codes = _codes(connection, campaign, only_open=False) if barred else set()
    for each in sorted(barred, key=lambda each: (each.host, each.code)):
        if each.code in its_codes and usable_workers(workers, failing, each.code):
            last_line = each.error.rpartition("\n")[2]
            yield (
                f"host {each.host} has stopped taking runs of {each.code.family} on "
                f"{each.code.kind}, since other hosts completed {each.completed_elsewhere:,} that "
                f"failed there ({last_line}); mend it, and restart its worker"
            )


def _codes(connection: Connection, campaign: Campaign, *, only_open: bool) -> set[RequiredCode]:
    its_cases = cases.c.id.in_(select(campaign_cases.c.case_id).filter_by(campaign_id=campaign.id))
    its_algorithms = algorithms.c.id.in_(algorithms_of(campaign.id))
    codes = select(*CODE_COLUMNS).join_from(algorithms, cases, its_cases).where(its_algorithms)
    if only_open:
        codes = codes.where(
            exists().where(
                runs.c.state.in_(OPEN),
                runs.c.campaign_id == campaign.id,
                runs.c.algorithm_id == algorithms.c.id,
                runs.c.case_id == cases.c.id,
            )
        )
    return {RequiredCode(*row) for row in connection.execute(codes.distinct())}


def _lacks(name: str, revision: str, workers: Mapping[str, Mapping[str, str]]) -> Iterator[str]:
    """Sentences on the workers that lack this revision. `workers` gives the revisions of each."""
    offered = {worker: theirs[name] for worker, theirs in workers.items() if name in theirs}
    if not offered:
        if suites.is_suite(name):
            yield f"no worker can run {name}; {suites.extra_advice(name)}"
        else:
            yield f"no worker has the plug-in {name}; start one with --plugin"
    for worker, other in sorted(offered.items()):
        if other != revision:
            yield (
                f"worker {worker} has revision {other} of {name}, "
                f"and leaves the runs of revision {revision} alone"
            )
