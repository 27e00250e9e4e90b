"""What a submission changes in a campaign, and so why runs are computed, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, func, select

from twoheads_core.campaign_results import AlgorithmInfo, CaseInfo
from twoheads_store.grid import Campaign, grid_of
from twoheads_store.stored_campaign import StoredCampaign
from twoheads_store.tables import DONE, FAILED, OPEN, campaigns, runs

_MOST_NAMED = 3


@dataclass(frozen=True)
class Members:
    """What a campaign is made of, at one moment."""

    cases: Sequence[CaseInfo]
    algorithms: Sequence[AlgorithmInfo]
    seeds: str


def read_members(connection: Connection, name: str) -> Members | None:
    """What the campaign is made of now. None where the store has no such campaign."""
    if not connection.scalar(select(campaigns.c.id).filter_by(name=name)):
        return None
    campaign = StoredCampaign(connection, name)
    return Members(campaign.cases, campaign.algorithms, campaign.row.settings.get("seeds", ""))


def describe_work(connection: Connection, campaign: Campaign, before: Members | None) -> str:
    """One line, such as "hop has changed: 80 runs anew, 160 kept"."""
    counts = select(
        func.count().filter(runs.c.state.in_(OPEN)),
        func.count().filter(runs.c.state == DONE),
        func.count().filter(runs.c.state == FAILED),
    )
    to_compute, kept, failed = connection.execute(counts.select_from(grid_of(campaign))).one()
    now = read_members(connection, campaign.name)
    assert now
    reasons = list(_reasons(before, now)) if before else [f"{campaign.name} is new"]
    if not reasons:
        reasons = [f"{campaign.name} resumes" if to_compute else "Nothing has changed"]
    work = f"{to_compute:,} {'run' if to_compute == 1 else 'runs'} anew, {kept:,} kept"
    if failed:
        work += f", {failed:,} left as failed"
    return f"{'; '.join(reasons)}: {work}"


def _reasons(before: Members, now: Members) -> Iterator[str]:
    old_code = _code_of(before)
    edited = {name for name, _ in _code_of(now) - old_code} & {name for name, _ in old_code}
    old_specs = {each.label: each.spec for each in before.algorithms}
    old_digests = {case.name: case.digest for case in before.cases}
    changed = sorted(edited)
    new = []
    for case in now.cases:
        if case.name not in old_digests:
            new.append(case.name)
        elif old_digests[case.name] != case.digest and case.kind not in edited:
            changed.append(case.name)
    adjusted = []
    for algorithm in now.algorithms:
        if algorithm.label not in old_specs:
            new.append(algorithm.label)
        elif old_specs[algorithm.label] != algorithm.spec and algorithm.family not in edited:
            adjusted.append(algorithm.label)
    if changed:
        yield f"{_some(changed)} {'has' if len(changed) == 1 else 'have'} changed"
    if adjusted:
        yield f"{_some(adjusted)} {'has' if len(adjusted) == 1 else 'have'} other parameters"
    if new:
        yield f"{_some(new)} {'is' if len(new) == 1 else 'are'} new"
    if before.seeds != now.seeds:
        yield f"the seeds are now {now.seeds}"


def _code_of(members: Members) -> set[tuple[str, str]]:
    """Each name beside its revision. An earlier revision that is a rival has an @ in its label."""
    families = {
        (each.family, each.revision) for each in members.algorithms if "@" not in each.label
    }
    return families | {(case.kind, case.kind_revision) for case in members.cases}


def _some(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1:,} more"]
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last
