"""Submitting, cancelling and retrying campaigns. Each is one transaction."""

import json
import math
from collections.abc import Sequence
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    ColumnElement,
    Connection,
    Select,
    Table,
    cast,
    delete,
    exists,
    func,
    insert,
    literal,
    not_,
    or_,
    select,
    update,
)

from twoheads_core.algorithms.family import Algorithm
from twoheads_core.notices import notices
from twoheads_core.parameters import Value, for_json, write_value
from twoheads_core.problems.case import Case, Frozen
from twoheads_store.changes import describe_work, read_members
from twoheads_store.database import Store
from twoheads_store.failing import give_back
from twoheads_store.grid import (
    IS_COMPUTED,
    Campaign,
    find_campaign,
    has_open_runs,
    in_grid_of,
    wanted_by,
)
from twoheads_store.plan import Plan, has_gaps
from twoheads_store.published_rivals import check_published
from twoheads_store.revisions import record_revisions
from twoheads_store.run_seconds import timed_out_sooner_than
from twoheads_store.submitters import refuse_to_replace, this_user
from twoheads_store.tables import (
    FAILED,
    OPEN,
    PENDING,
    algorithms,
    campaign_algorithms,
    campaign_cases,
    campaign_seeds,
    campaigns,
    cases,
    host_failures,
    outputs,
    parameters,
    runs,
    tasks,
)

_WORTH_ANALYSING = 10_000


def submit(store: Store, plan: Plan, *, replace: bool = False) -> float:
    """Set the campaign to the plan's grid, and say when. No run is deleted or made twice.

    Only with `replace` may it take the name of someone else's unfinished campaign.
    """
    frozen = [case.freeze() for case in plan.cases]  # first, since all writers wait for the rest
    with store.writing(checkpoint=True) as connection:
        if not replace:
            refuse_to_replace(connection, plan.name)
        record_revisions(store, connection, plan.revisions)
        case_ids = [save_case(connection, *each) for each in zip(plan.cases, frozen, strict=True)]
        # Only now, since a case that an older twoheads stored may just have got a new digest.
        before = read_members(connection, plan.name)
        campaign = _save_campaign(store, connection, plan)
        _set_members(connection, campaign, plan, case_ids)
        check_published(connection, campaign)
        _release_dropped_runs(connection, campaign)
        _revive(connection, campaign, timed_out_sooner_than(campaign) & in_grid_of(campaign))
        assign_open_runs(connection)
        _add_runs(store, connection, campaign, plan)
        if plan.size >= _WORTH_ANALYSING and not store.is_sqlite:
            connection.exec_driver_sql(
                "ANALYZE runs, campaign_cases, campaign_algorithms, campaign_seeds"
            )
    with store.reading() as connection:
        notices.info("%s", describe_work(connection, campaign, before))
    return float(campaign.submitted_at)


def cancel(store: Store, name: str) -> None:
    """Stop the campaign's runs, except those that another campaign wants too."""
    with store.writing(checkpoint=True) as connection:
        campaign = find_campaign(connection, name)
        connection.execute(update(campaigns).filter_by(id=campaign.id).values(cancelled=True))
        assign_open_runs(connection)


def retry(store: Store, name: str) -> None:
    """Make what failed or was cancelled pending again."""
    with store.writing(checkpoint=True) as connection:
        campaign = find_campaign(connection, name)
        revive = update(campaigns).values(cancelled=False, submitted_at=store.now)
        connection.execute(revive.filter_by(id=campaign.id))
        _revive(connection, campaign, wanted_by(campaign))
        connection.execute(delete(host_failures))  # whatever was wrong may have been mended
        assign_open_runs(connection)


def _revive(connection: Connection, campaign: Campaign, which: ColumnElement[bool]) -> None:
    cleared = dict.fromkeys(("error", "finished_at", "failed_on", "timed_out_after"))
    revived = select(runs.c.id).where(runs.c.state == FAILED, which)
    connection.execute(delete(outputs).where(outputs.c.run_id.in_(revived)))
    failed = update(runs).where(runs.c.state == FAILED, which)
    connection.execute(failed.values(state=PENDING, campaign_id=campaign.id, crashes=0, **cleared))


def _save_campaign(store: Store, connection: Connection, plan: Plan) -> Campaign:
    gapless = not has_gaps(plan.seeds)
    values = {
        "size": plan.size,
        "first_seed": plan.seeds[0] if gapless else None,
        "last_seed": plan.seeds[-1] if gapless else None,
        "task_seconds": plan.task_seconds,
        "settings": dict(plan.campaign_keys),
        "cancelled": False,
        "submitted_at": store.now,
        "submitted_by": this_user(),
    }
    save = store.insert(campaigns).values(name=plan.name, **values)
    connection.execute(save.on_conflict_do_update(index_elements=["name"], set_=values))
    return find_campaign(connection, plan.name)


def save_case(connection: Connection, case: Case, frozen: Frozen) -> int:
    """The id of the case, which is added if the store lacks it."""
    if known := connection.scalar(select(cases.c.id).filter_by(digest=frozen.digest)):
        return int(known)
    if frozen.former_digest:
        its_row = update(cases).filter_by(digest=frozen.former_digest).returning(cases.c.id)
        if known := connection.scalar(its_row.values(digest=frozen.digest, content=frozen.content)):
            return int(known)
    facts = case.facts
    row = {
        "digest": frozen.digest,
        "content": frozen.content,
        "kind": case.kind.name,
        "kind_revision": case.kind.revision,
        "maximise": facts.maximise,
        "variables": facts.variables,
        "sizes": dict(facts.sizes),
        "parameters": {name: for_json(value) for name, value in case.parameters.items()},
        "measure": case.kind.measure,
        "value_name": case.kind.value_name,
        "solver": case.kind.solver,
        "optimum": facts.optimum,
        "bound": facts.optimum,
        "proved": facts.optimum is not None,
    }
    return int(connection.scalars(insert(cases).returning(cases.c.id), row).one())


def save_algorithm(connection: Connection, algorithm: Algorithm) -> int:
    """The id of the algorithm, which is added if the store lacks it."""
    identity = {"spec": algorithm.spec, "revision": algorithm.family.revision}
    if known := connection.scalar(select(algorithms.c.id).filter_by(**identity)):
        return int(known)
    row = {
        **identity,
        "family": algorithm.family.name,
        "strategies": list(algorithm.strategies),
        "parameters": {name: for_json(value) for name, value in algorithm.parameters.items()},
    }
    algorithm_id = connection.scalars(insert(algorithms).returning(algorithms.c.id), row).one()
    rows = [
        {"name": name, "value": write_value(value), "number": _as_number(value)}
        for name, value in algorithm.parameters.items()
    ]
    if rows:
        connection.execute(insert(parameters).values(algorithm_id=algorithm_id), rows)
    return int(algorithm_id)


def _as_number(value: Value) -> float | None:
    if isinstance(value, bool | str) or math.isnan(value):
        return None
    return float(value)


def campaign_names(store: Store) -> list[str]:
    """The names of the store's campaigns, in the order of their first submission."""
    with store.reading() as connection:
        return list(connection.scalars(select(campaigns.c.name).order_by(campaigns.c.id)))


def _set_members(
    connection: Connection, campaign: Campaign, plan: Plan, case_ids: list[int]
) -> None:
    solver_ids = {name: save_algorithm(connection, each) for name, each in plan.solvers.items()}
    members: dict[Table, list[dict[str, Any]]] = {
        campaign_cases: [
            {
                "position": position,
                "case_id": case_id,
                "name": case.name,
                "solver_id": case.kind.solver and solver_ids[case.kind.solver],
            }
            for position, (case, case_id) in enumerate(zip(plan.cases, case_ids, strict=True))
        ],
        campaign_algorithms: [
            {
                "position": position,
                "algorithm_id": save_algorithm(connection, algorithm),
                "label": label,
                "source": plan.source_of(label),
            }
            for position, (label, algorithm) in enumerate(plan.algorithms.items())
        ],
    }
    for table, rows in members.items():
        connection.execute(delete(table).filter_by(campaign_id=campaign.id))
        connection.execute(insert(table).values(campaign_id=campaign.id), rows)
    connection.execute(delete(campaign_seeds).filter_by(campaign_id=campaign.id))
    seeds = select(literal(campaign.id), _numbers(connection, plan.seeds))
    connection.execute(insert(campaign_seeds).from_select(["campaign_id", "seed"], seeds))


def _numbers(connection: Connection, numbers: Sequence[int]) -> ColumnElement[int]:
    """A column of numbers sent as one value, which is far quicker than a row each."""
    text = literal(json.dumps(list(numbers)))
    if connection.dialect.name == "sqlite":
        rows = func.json_each(text)
    else:
        rows = func.json_array_elements_text(cast(text, JSON))
    return cast(rows.table_valued("value").c.value, BigInteger)


def _add_runs(store: Store, connection: Connection, campaign: Campaign, plan: Plan) -> None:
    def add(keys: Select[Any, Any, Any]) -> None:
        rows = keys.add_columns(literal(PENDING), literal(campaign.id), literal(0), literal(0))
        columns = ["case_id", "algorithm_id", "seed", "state", "campaign_id", "attempts", "crashes"]
        connection.execute(store.insert(runs).from_select(columns, rows).on_conflict_do_nothing())

    for name, solver in plan.solvers.items():
        add(
            select(campaign_cases.c.case_id, campaign_cases.c.solver_id, literal(0))
            .join_from(campaign_cases, cases)
            .where(campaign_cases.c.campaign_id == campaign.id, cases.c.solver == name)
            .where(not_(cases.c.proved), cases.c.optimum_seconds < solver.parameters["seconds"])
        )
    keys = campaign_cases.c.case_id, campaign_algorithms.c.algorithm_id, campaign_seeds.c.seed
    add(
        select(*keys)
        .join_from(
            campaign_cases, campaign_algorithms, campaign_algorithms.c.campaign_id == campaign.id
        )
        .join(campaign_seeds, campaign_seeds.c.campaign_id == campaign.id)
        .where(campaign_cases.c.campaign_id == campaign.id, IS_COMPUTED)
        .order_by(*keys)
    )


def _release_dropped_runs(connection: Connection, campaign: Campaign) -> None:
    """Let go of the open runs that have left the campaign's grid."""
    its_own = update(runs).where(runs.c.state.in_(OPEN), runs.c.campaign_id == campaign.id)
    connection.execute(its_own.where(not_(wanted_by(campaign))).values(campaign_id=None))


def assign_open_runs(connection: Connection) -> None:
    """Give each open run to the smallest live campaign that wants it, and stop those with none."""
    everyone = connection.execute(select(campaigns)).all()
    busy = {campaign.id for campaign in everyone if has_open_runs(connection, campaign.id)}
    orphans = has_open_runs(connection, None)
    for campaign in sorted((c for c in everyone if not c.cancelled), key=lambda c: c.size):
        weaker = [
            c.id for c in everyone if c.id in busy and (c.cancelled or c.size > campaign.size)
        ]
        if weaker or orphans:
            loose = or_(runs.c.campaign_id.is_(None), runs.c.campaign_id.in_(weaker))
            adopt = update(runs).where(runs.c.state.in_(OPEN), loose, wanted_by(campaign))
            connection.execute(adopt.values(campaign_id=campaign.id))
    live = select(campaigns.c.id).where(not_(campaigns.c.cancelled))
    give_back(
        connection,
        runs.c.task_id.in_(select(tasks.c.id)) & func.coalesce(runs.c.campaign_id, 0).not_in(live),
    )
    connection.execute(delete(tasks).where(~exists().where(runs.c.task_id == tasks.c.id)))
