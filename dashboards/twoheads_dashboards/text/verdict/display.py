"""A verdict for a terminal, and for a notebook."""

import textwrap
from dataclasses import replace

from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.html import block, element, html_table
from twoheads_dashboards.text.table_formats import Table, render
from twoheads_dashboards.text.verdict.document import Document, Section

_MOST_ROWS = 30
"""The most rows that one table shows. The JSON and the report hold the rest."""


def as_text(document: Document) -> str:
    """The verdict with each finding on one line, which any terminal can wrap and grep can find."""
    parts = ["\n".join(map(for_terminal, document.answer))]
    parts.append("\n".join(f"Warning: {for_terminal(warning)}" for warning in document.warnings))
    if document.standings.rows:
        parts.append(render([_shortened(document.standings)], "table", [document.score_definition]))
    for section in document.sections:
        sentences = [f"  {for_terminal(sentence)}" for sentence in section.sentences]
        parts.append("\n".join([for_terminal(section.question), *sentences]))
        parts.append(textwrap.indent(render(_short_tables(section), "table"), "  "))
    return "\n\n".join(filter(None, parts))


def as_html(document: Document) -> str:
    """The verdict as a notebook shows it."""
    parts = [element("strong", " ".join(document.answer))]
    parts += [element("p", f"Warning: {warning}") for warning in document.warnings]
    parts.append(html_table(_shortened(document.standings)))
    parts.append(element("p", document.score_definition))
    for section in document.sections:
        parts.append(element("h4", section.question))
        parts.append(element("p", " ".join(section.sentences)))
        parts += map(html_table, _short_tables(section))
    return block(parts)


def _short_tables(section: Section) -> list[Table]:
    first, *more_detailed = section.tables
    return [_shortened(first), *(table for table in more_detailed if len(table.rows) <= _MOST_ROWS)]


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    title = f"{table.title} (the first {_MOST_ROWS} of {len(table.rows):,}; the JSON has all)"
    return replace(table, rows=table.rows[:_MOST_ROWS], title=title)
