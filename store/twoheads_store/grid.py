"""Which runs belong to a campaign, as pieces of SQL."""

from typing import Any

from sqlalchemy import (
    ColumnElement,
    CompoundSelect,
    Connection,
    FromClause,
    Join,
    Row,
    Select,
    Table,
    and_,
    exists,
    or_,
    select,
    union,
)

from twoheads_core.errors import InputError, suggest
from twoheads_store.tables import (
    OPEN,
    campaign_algorithms,
    campaign_cases,
    campaign_seeds,
    campaigns,
    cases,
    runs,
)

Campaign = Row[Any]
"""A row of the campaigns table."""

IS_COMPUTED = campaign_algorithms.c.source == "computed"
"""A condition on `campaign_algorithms`: the campaign makes the runs that the store lacks."""

_SOLVERS = select(campaign_cases.c.solver_id).where(campaign_cases.c.solver_id.is_not(None))


def find_campaign(connection: Connection, name: str) -> Campaign:
    """The campaign of this name. Raises InputError, with the nearest name, if there is none."""
    if not isinstance(name, str):
        raise InputError(f"a campaign is given by its name, not by a {type(name).__name__}")
    if campaign := connection.execute(select(campaigns).where(campaigns.c.name == name)).first():
        return campaign
    names = connection.scalars(select(campaigns.c.name))
    raise InputError(f"there is no campaign {name!r}; {suggest(name, names)}")


def has_open_runs(connection: Connection, campaign_id: int | None) -> bool:
    """Whether any run on the campaign's turn is still open. It takes one look into an index."""
    open_runs = exists().where(runs.c.state.in_(OPEN), runs.c.campaign_id == campaign_id)
    return bool(connection.scalar(select(open_runs)))


def awaits_runs(connection: Connection, campaign: Campaign) -> bool:
    """Whether it is not cancelled, and a run of its grid is still to be made, on anyone's turn."""
    if campaign.cancelled:
        return False
    is_wanted = runs.c.state.in_(OPEN) & runs.c.campaign_id.is_not(None)
    one = select(runs.c.id).select_from(grid_of(campaign)).where(is_wanted).limit(1)
    return connection.scalar(one) is not None


def grid_of(campaign: Campaign, source: Table = runs) -> Join:
    """Each of the campaign's rows of `runs`, or of a view of it, joined to its names there."""
    cells = campaign_cases.join(
        campaign_algorithms,
        and_(
            campaign_cases.c.campaign_id == campaign.id,
            campaign_algorithms.c.campaign_id == campaign.id,
        ),
    )
    return cells.join(
        source,
        and_(
            source.c.case_id == campaign_cases.c.case_id,
            source.c.algorithm_id == campaign_algorithms.c.algorithm_id,
            is_member(campaign, source),
            or_(IS_COMPUTED, source.c.state.not_in(OPEN)),
        ),
    )


def is_member(campaign: Campaign, source: Table = runs) -> ColumnElement[bool]:
    """A condition on runs beside their row of `campaign_algorithms`: their seed counts there."""
    return or_(has_seed(campaign, source), campaign_algorithms.c.source == "published")


def optima_of(campaign: Campaign) -> Join:
    """Each of the campaign's cases that has a solver, with the solver's run if it needed one."""
    has_solver = and_(
        cases.c.id == campaign_cases.c.case_id,
        campaign_cases.c.campaign_id == campaign.id,
        campaign_cases.c.solver_id.is_not(None),
    )
    its_run = and_(
        runs.c.case_id == cases.c.id,
        runs.c.algorithm_id == campaign_cases.c.solver_id,
        runs.c.seed == 0,
    )
    return campaign_cases.join(cases, has_solver).outerjoin(runs, its_run)


def wanted_by(campaign: Campaign) -> ColumnElement[bool]:
    """A condition on `runs`: those that the campaign computes, in its grid or for its optima."""
    its_solvers = _SOLVERS.filter_by(campaign_id=campaign.id)
    is_wanted = or_(_has_algorithm_and_seed(campaign), seeks_optimum(runs, its_solvers))
    return and_(runs.c.case_id.in_(_cases_of(campaign)), is_wanted)


def kept_by(campaign: Campaign) -> ColumnElement[bool]:
    """A condition on `runs`: those that the campaign computes, and those that it only reads."""
    read = select(campaign_algorithms.c.algorithm_id).filter_by(campaign_id=campaign.id)
    is_stored = runs.c.algorithm_id.in_(read.filter_by(source="stored")) & has_seed(campaign)
    is_published = runs.c.algorithm_id.in_(read.filter_by(source="published"))
    is_read = and_(is_stored | is_published, runs.c.state.not_in(OPEN))
    return and_(runs.c.case_id.in_(_cases_of(campaign)), wanted_by(campaign) | is_read)


def in_grid_of(campaign: Campaign) -> ColumnElement[bool]:
    """A condition on `runs`: those that the grid computes. Pair it with one that has an index."""
    # Adding 0 keeps SQLite from walking the whole grid by the index that starts with the case.
    has_case = (runs.c.case_id + 0).in_(_cases_of(campaign))
    return and_(has_case, _has_algorithm_and_seed(campaign))


def _cases_of(campaign: Campaign) -> Select[Any]:
    return select(campaign_cases.c.case_id).filter_by(campaign_id=campaign.id)


def _has_algorithm_and_seed(campaign: Campaign) -> ColumnElement[bool]:
    its_algorithms = select(campaign_algorithms.c.algorithm_id).filter_by(campaign_id=campaign.id)
    return and_(
        runs.c.algorithm_id.in_(its_algorithms.where(IS_COMPUTED)), has_seed(campaign, runs)
    )


def has_seed(campaign: Campaign, source: Table = runs) -> ColumnElement[bool]:
    """A condition on `runs`, or on a view of it: their seed is one of the campaign's."""
    if campaign.first_seed is not None:
        return source.c.seed.between(campaign.first_seed, campaign.last_seed)
    return source.c.seed.in_(select(campaign_seeds.c.seed).filter_by(campaign_id=campaign.id))


def seeks_optimum(
    source: FromClause = runs, solvers: Select[Any] = _SOLVERS
) -> ColumnElement[bool]:
    """A condition on `runs`, or on rows like them: they seek a case's optimum for some campaign."""
    return and_(source.c.algorithm_id.in_(solvers), source.c.seed == 0)


def algorithms_of(campaign_id: int | None = None) -> CompoundSelect[Any]:
    """The ids of the algorithms and solvers of one campaign, or of all."""
    both = select(campaign_algorithms.c.algorithm_id), _SOLVERS
    if campaign_id is None:
        return union(*both)
    return union(*(each.filter_by(campaign_id=campaign_id) for each in both))
