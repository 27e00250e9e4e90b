"""What only the workers saw of some runs, and a reader of their results must be told."""

from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Connection, select

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo
from twoheads_core.problems.user_function import BOOL_ADVICE
from twoheads_store.grid import Campaign, grid_of
from twoheads_store.tables import campaign_algorithms, campaign_cases, details, outputs, runs
from twoheads_store.time_limits import has_time_budget


def read_timed_hosts(
    connection: Connection, campaign: Campaign, algorithms: Iterable[AlgorithmInfo]
) -> dict[tuple[str, str], tuple[str, ...]]:
    """The hosts of each cell whose budget is in time, as in "node7 (avx2)", by case and label."""
    labels = [each.label for each in algorithms if has_time_budget(each.parameters)]
    if not labels:
        return {}
    used = (
        select(campaign_cases.c.name, campaign_algorithms.c.label, *details.c["host", "cpu"])
        .select_from(grid_of(campaign).join(details, details.c.run_id == runs.c.id))
        .where(campaign_algorithms.c.label.in_(labels))
        .distinct()
    )
    hosts = defaultdict(list)
    for case, label, host, cpu in connection.execute(used):
        hosts[case, label].append(f"{host} ({cpu})")
    return {cell: tuple(found) for cell, found in hosts.items()}


def read_cells_giving_bools(
    connection: Connection, campaign: Campaign, cases: Iterable[CaseInfo]
) -> list[tuple[str, str]]:
    """The cells in which a run printed our notice that a function of bits gave a bool."""
    if not any("bit" in case.sizes for case in cases):
        return []
    noticed = (
        select(campaign_cases.c.name, campaign_algorithms.c.label)
        .select_from(grid_of(campaign).join(outputs, outputs.c.run_id == runs.c.id))
        .where(outputs.c.output.contains(BOOL_ADVICE))
        .distinct()
    )
    return [(case, label) for case, label in connection.execute(noticed)]
