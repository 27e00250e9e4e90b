"""The HTML of the Campaigns page. Jinja escapes every value."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from twoheads_core.catalogue import BUILT_IN_KINDS
from twoheads_dashboards.analysis.scores import score
from twoheads_dashboards.analysis.standings import standings_of
from twoheads_dashboards.files import templates_of
from twoheads_dashboards.flower.tiles import make_grid
from twoheads_dashboards.shown_names import shown_names
from twoheads_dashboards.text.causes import cause_in_brief
from twoheads_dashboards.text.phrases import count, duration, listing
from twoheads_store.overview import Overview
from twoheads_store.service_facts import Service

_TEMPLATES = templates_of("twoheads_dashboards.flower")
_TEMPLATES.filters.update(
    count=count,
    duration=duration,
    listing=listing,
    in_brief=cause_in_brief,
    thousands="{:,}".format,
    percent_of=lambda part, whole: f"{100 * part / max(1, whole):.4g}%",
)


def render_campaign(overview: Overview, *, in_full: bool) -> Markup:
    """The card of a campaign: its progress and, `in_full`, the details from its sample."""
    details = None
    if in_full and (sample := overview.sample):
        names = shown_names(overview.cases, overview.algorithms, overview.campaign_keys)
        details = {
            "names": names,
            "grid": make_grid(overview, names),
            "standings": standings_of(score(sample)),
            "sampled_seeds": sample.seeds,
        }
    return Markup(_render("campaign.html", overview=overview, details=details))


def render_content(
    campaigns: Sequence[tuple[Markup, float]], processes: Sequence[Service], name: str | None
) -> str:
    """The workers, and each campaign's card with its age in seconds. `name` is any chosen one."""
    sizes = Counter(process.name for process in processes)
    by_name = {process.name: process for process in processes}
    workers = [(worker, sizes[key], _plugins(worker)) for key, worker in sorted(by_name.items())]
    return _render("content.html", campaigns=campaigns, workers=workers, name=name)


def render_problem(problem: str) -> str:
    """What the page shows where the store or the campaign cannot be read."""
    return _render("problem.html", problem=problem)


def _plugins(worker: Service) -> list[str]:
    """The names of the users' algorithms and benchmarks that a worker has."""
    return sorted([*worker.plugins, *(kind for kind in worker.kinds if kind not in BUILT_IN_KINDS)])


def _render(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(values)
