"""One layout made of several, one for each value of a parameter of the cases."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from twoheads_dashboards.selected_runs import Part
from twoheads_dashboards.text.escaping import for_latex
from twoheads_dashboards.text.summary.floats import labelled_apart
from twoheads_dashboards.text.summary.layout import Layout
from twoheads_dashboards.text.table_formats import Column, Table


def joined(parts: Sequence[Part], layouts: Sequence[Layout]) -> Layout:
    """The parts' layouts in turn. The flat table gains a first column with the parameter."""
    by_heading = {part.heading: layout for part, layout in zip(parts, layouts, strict=True)}
    flat = layouts[0].flat
    name = parts[0].parameter
    column = Column(f"by_{name}" if name in flat.names else name)
    rows = [
        [part.value, *row]
        for part, layout in zip(parts, layouts, strict=True)
        for row in layout.flat.rows
    ]
    tables = [
        replace(table, title=f"{heading}: {table.title}" if table.title else heading)
        for heading, layout in by_heading.items()
        for table in layout.tables
    ]
    latex = [
        f"% {for_latex(heading)}\n{labelled_apart(layout.latex, heading)}"
        for heading, layout in by_heading.items()
        if layout.latex
    ]
    return Layout(
        Table([column, *flat.columns], rows),
        tables,
        _notes({heading: layout.notes for heading, layout in by_heading.items()}),
        _notes({heading: layout.flat_notes for heading, layout in by_heading.items()}),
        "\n\n".join(latex) or None,
    )


def _notes(by_heading: Mapping[str, Sequence[str]]) -> list[str]:
    """A note that every part has stands once, and any other under its part's heading."""
    notes = []
    for heading, own in by_heading.items():
        for note in own:
            is_common = all(note in others for others in by_heading.values())
            notes.append(note if is_common else f"{heading}: {note}")
    return list(dict.fromkeys(notes))
