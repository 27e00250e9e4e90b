"""Removing a campaign, with whatever no other campaign wants."""

from sqlalchemy import (
    BigInteger,
    Column,
    Connection,
    Integer,
    MetaData,
    Table,
    and_,
    delete,
    exists,
    func,
    insert,
    select,
    update,
)

from twoheads_core.errors import InputError
from twoheads_store.database import Store
from twoheads_store.grid import Campaign, algorithms_of, find_campaign, kept_by, seeks_optimum
from twoheads_store.published_rivals import find_published
from twoheads_store.revisions import is_named_by
from twoheads_store.submitting import assign_open_runs
from twoheads_store.tables import (
    FAILED,
    OPEN,
    algorithms,
    campaign_algorithms,
    campaign_cases,
    campaigns,
    cases,
    details,
    outputs,
    parameters,
    published_cells,
    runs,
    tasks,
)
from twoheads_store.transfer.copying import MEMBERS, REVISIONS

_unwanted = Table(
    "unwanted_runs",
    MetaData(),
    Column(
        "id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True, autoincrement=False
    ),
    prefixes=["TEMPORARY"],
)


def delete_campaign(store: Store, name: str) -> int:
    """Remove a campaign. Says how many runs went with it, those that sought an optimum aside."""
    with store.writing(checkpoint=True) as connection:
        campaign = find_campaign(connection, name)
        removed = _delete_runs(connection, campaign)
        for table in MEMBERS:
            connection.execute(delete(table).filter_by(campaign_id=campaign.id))
        connection.execute(delete(campaigns).filter_by(id=campaign.id))
        _hand_over_shared_runs(connection, campaign)
        _delete_unused(connection)
    return removed


def delete_published(store: Store, name: str) -> int:
    """Remove an algorithm's published runs, unless a campaign names them. Says how many went."""
    with store.writing(checkpoint=True) as connection:
        algorithm_id = find_published(connection, name)
        users = select(campaigns.c.name).join(campaign_algorithms)
        if user := connection.scalar(users.filter_by(algorithm_id=algorithm_id).limit(1)):
            raise InputError(f"campaign {user!r} names {name}; change or delete it first")
        its_runs = select(runs.c.id).filter_by(algorithm_id=algorithm_id)
        connection.execute(delete(details).where(details.c.run_id.in_(its_runs)))
        connection.execute(delete(published_cells).filter_by(algorithm_id=algorithm_id))
        removed = connection.execute(delete(runs).filter_by(algorithm_id=algorithm_id)).rowcount
        _delete_unused(connection)
    return removed


def _delete_runs(connection: Connection, campaign: Campaign) -> int:
    its_cases = select(campaign_cases.c.case_id).filter_by(campaign_id=campaign.id)
    others = select(campaign_cases).where(campaign_cases.c.campaign_id != campaign.id)
    # Runs that have left every grid are kept in case one takes them back. They go with the last
    # campaign that has their case. Published runs were imported by themselves, and stay.
    its_own_cases = its_cases.except_(others.with_only_columns(campaign_cases.c.case_id))
    candidates = select(runs.c.id).where(
        runs.c.case_id.in_(its_cases),
        kept_by(campaign) | runs.c.case_id.in_(its_own_cases),
        runs.c.algorithm_id.not_in(select(published_cells.c.algorithm_id)),
    )
    _unwanted.create(connection)
    connection.execute(insert(_unwanted).from_select(["id"], candidates))
    sharing = others.with_only_columns(campaign_cases.c.campaign_id).where(
        campaign_cases.c.case_id.in_(its_cases)
    )
    for other in connection.execute(select(campaigns).where(campaigns.c.id.in_(sharing))).all():
        wanted = select(runs.c.id).where(kept_by(other))
        connection.execute(delete(_unwanted).where(_unwanted.c.id.in_(wanted)))
    is_unwanted = runs.c.id.in_(select(_unwanted.c.id))
    for table in (details, outputs):
        connection.execute(delete(table).where(table.c.run_id.in_(select(_unwanted.c.id))))
    removed = connection.execute(delete(runs).where(is_unwanted, ~seeks_optimum())).rowcount
    connection.execute(delete(runs).where(is_unwanted))
    _unwanted.drop(connection)
    return removed


def _hand_over_shared_runs(connection: Connection, campaign: Campaign) -> None:
    """Give the campaign's remaining runs, and their tasks, to others that want them."""
    on_its_turn = runs.c.state.in_([*OPEN, FAILED]) & (runs.c.campaign_id == campaign.id)
    connection.execute(update(runs).where(on_its_turn).values(campaign_id=None))
    assign_open_runs(connection)  # which also ends the tasks that have no run left
    heir = select(func.min(runs.c.campaign_id)).where(runs.c.task_id == tasks.c.id)
    its_tasks = update(tasks).filter_by(campaign_id=campaign.id)
    connection.execute(its_tasks.values(campaign_id=heir.scalar_subquery()))


def _delete_unused(connection: Connection) -> None:
    case_is_unused = and_(
        cases.c.id.not_in(select(campaign_cases.c.case_id)),
        ~exists().where(runs.c.case_id == cases.c.id),
    )
    used = select(algorithms_of().subquery()).union(select(runs.c.algorithm_id).distinct())
    algorithm_is_unused = algorithms.c.id.not_in(used)
    for table in REVISIONS:
        loses_a_user = is_named_by(table, algorithm_is_unused, case_is_unused)
        keeps_one = is_named_by(table, ~algorithm_is_unused, ~case_is_unused)
        connection.execute(delete(table).where(loses_a_user, ~keeps_one))
    connection.execute(delete(cases).where(case_is_unused))
    connection.execute(delete(parameters).where(parameters.c.algorithm_id.not_in(used)))
    connection.execute(delete(algorithms).where(algorithm_is_unused))
