"""Tables and paragraphs as HTML, for the report and for notebooks. Every text is escaped."""

import re
from collections.abc import Iterable

from markupsafe import Markup, escape

from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count
from twoheads_dashboards.text.table_formats import Table

_LONGEST_UNBROKEN = 14
_LONG_CELL = 20
# Jupyter would set whatever lies between two dollar signs as mathematics.
_NO_MATHEMATICS = Markup('<div class="tex2jax_ignore mathjax_ignore">{}</div>')


def element(tag: str, text: str) -> Markup:
    """One element that holds only text."""
    return Markup("<{0}>{1}</{0}>").format(tag, for_terminal(text))


def breakable(label: str) -> Markup:
    """The label as HTML. A long one may break after a comma, or before a parameter's name."""
    is_long = len(label) > _LONGEST_UNBROKEN
    return Markup("<wbr>").join(re.split(r"(?<=,)|(?<=\()(?=\D)", label) if is_long else [label])


def html_table(table: Table, most_rows: int | None = 50, titled: bool = True) -> Markup:
    """The table, with its title as the caption, and a count of any rows that are left out."""
    numeric = table.numeric

    def row(tag: str, texts: Iterable[str]) -> str:
        cells = (_cell(tag, *cell) for cell in zip(texts, numeric, strict=True))
        return f"<tr>{''.join(cells)}</tr>\n"

    caption = element("caption", table.title) if table.title and titled else ""
    head = row("th", table.names)
    body = "".join(row("td", texts) for texts in table.shown()[:most_rows])
    html = Markup(f"<table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>")
    if most_rows and len(table.rows) > most_rows:
        html += element("p", f"… and {count(len(table.rows) - most_rows, 'more row')}.")
    return html


def _cell(tag: str, text: str, is_number: bool) -> str:
    # The report's style sheet reads the classes. A notebook sets to the right unless told not to.
    attributes = 'class="n"' if is_number else 'style="text-align: left"'
    if len(text) > _LONG_CELL and not is_number:
        attributes += ' class="long"'
    write = escape if is_number and tag == "td" else breakable
    return f"<{tag} {attributes}>{write(for_terminal(text))}</{tag}>"


def block(parts: Iterable[Markup]) -> str:
    """The parts as one output of a notebook's cell."""
    return str(_NO_MATHEMATICS.format(Markup().join(parts)))
