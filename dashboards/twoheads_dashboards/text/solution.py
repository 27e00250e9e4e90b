"""The best vector of an objective, as text, CSV or JSON."""

import textwrap
from collections.abc import Iterator

from twoheads_core.vector_answer import VectorAnswer
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count
from twoheads_dashboards.text.table_formats import Column, Table, render, to_json


def render_vector(answer: VectorAnswer, style: str) -> str:
    """The answer as text, in the style table, csv or json."""
    if style == "json":
        return to_json(answer.as_dict())
    if style == "csv":
        return render([vector_table(answer)], style)
    vector = textwrap.fill(f"Best vector: {list(answer.vector)}", 100, subsequent_indent="  ")
    return f"{vector}\n\n{headline(answer)}" if answer.feasible else headline(answer)


def vector_table(answer: VectorAnswer) -> Table:
    """A row for each variable of the best vector."""
    return Table([Column("variable"), Column("x", ".10g")], list(enumerate(answer.vector)))


def headline(answer: VectorAnswer) -> str:
    """What was run, and the value that it reached."""
    return "\n".join(map(for_terminal, _sentences(answer)))


def _sentences(answer: VectorAnswer) -> Iterator[str]:
    evaluations = count(answer.evaluations, "evaluation")
    yield f"{answer.case}: {answer.algorithm} with seed {answer.seed} made {evaluations}."
    if answer.invalid_evaluations:
        yield f"Of those, {answer.invalid_evaluations:,} gave NaN or infinity, and were least fit."
    if answer.value is None:
        yield "Nothing feasible was found."
    else:
        better = "higher" if answer.maximise else "lower"
        optimum = "" if answer.optimum is None else f"; the optimum is {answer.optimum!r}"
        yield f"Value {answer.value!r} ({better} is better){optimum}."
    if answer.interrupted:
        yield "Interrupted."
