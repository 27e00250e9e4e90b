"""A campaign's status and a case's answer, as HTML for a notebook."""

from typing import TYPE_CHECKING

from markupsafe import Markup

from twoheads_dashboards.text.causes import cause_in_brief
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.html import block, element, html_table
from twoheads_dashboards.text.phrases import listing
from twoheads_dashboards.text.table_formats import Column, Table

if TYPE_CHECKING:
    from twoheads_core.ridesharing.answer import Answer
    from twoheads_core.vector_answer import VectorAnswer
    from twoheads_store.status import Status

_MOST_LETTERS = 500


def progress_html(status: "Status", flower_url: str | None) -> str:
    """A progress bar, with a link to Flower while the campaign runs."""
    from twoheads_dashboards.text.status_text import progress_line

    bar = Markup('<progress value="{}" max="{}" style="width: 16em"></progress> <b>{}</b>: {}')
    finished = status.done + status.failed
    parts = [bar.format(finished, status.total, for_terminal(status.name), progress_line(status))]
    if flower_url and not status.finished:
        link = Markup(' · <a href="{}/campaigns" target="_blank">watch in Flower</a>')
        parts.append(link.format(flower_url))
    return block([*parts, *map(_paragraph, status.obstacles)])


def status_html(status: "Status") -> str:
    """A campaign's counts of runs, and its failures."""
    from twoheads_dashboards.text.status_text import progress_line

    states = ("pending", "queued", "running", "done", "failed", "cancelled", "total")
    counts = [getattr(status, state) for state in states]
    columns = [Column(name) for name in ("campaign", "state", *states)]
    parts = [html_table(Table(columns, [[status.name, status.state, *counts]]))]
    if not status.finished:
        parts.append(_paragraph(progress_line(status)))
    if status.unproved:
        parts.append(_paragraph(f"The optimum is unproved for {listing(status.unproved)}."))
    parts += map(_paragraph, status.obstacles)
    if status.failures:
        columns = [Column(name) for name in ("failed runs", "first of them", "cause")]
        rows = [
            [
                failure.runs,
                f"{failure.algorithm} on {failure.case}, seed {failure.seed}",
                cause_in_brief(failure.cause),
            ]
            for failure in status.failures
        ]
        parts.append(html_table(Table(columns, rows)))
    return block(parts)


def answer_html(answer: "Answer") -> str:
    """The rides that `solve` found, and who is left out."""
    from twoheads_dashboards.ridesharing.rides import headline, left_out_lines, rides_table

    parts = [_paragraph(line) for line in headline(answer).split("\n")]
    parts.append(html_table(rides_table(answer)))
    return block([*parts, *map(_paragraph, left_out_lines(answer))])


def vector_html(answer: "VectorAnswer") -> str:
    """The best vector that `solve` found."""
    from twoheads_dashboards.text.solution import headline, vector_table

    parts = [_paragraph(line) for line in headline(answer).split("\n")]
    if answer.feasible:
        parts.append(html_table(vector_table(answer)))
    return block(parts)


def _paragraph(text: str) -> Markup:
    if len(text) > _MOST_LETTERS:
        text = text[:_MOST_LETTERS] + "…"
    return element("p", text)
