"""The layout that can go into an article as it is: mean ± sd, marked against a control."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any

from twoheads_core.campaign_results import CaseInfo, Results
from twoheads_dashboards.analysis.against_control import (
    AgainstControl,
    Correction,
    against_control,
    best_on,
)
from twoheads_dashboards.analysis.measures import (
    Quantity,
    mean,
    observations,
    quantity_of,
    standard_deviation,
)
from twoheads_dashboards.analysis.statistics import LEVEL
from twoheads_dashboards.analysis.statistics.mann_whitney import has_enough_runs
from twoheads_dashboards.page_sizes import Width
from twoheads_dashboards.text.phrases import count
from twoheads_dashboards.text.summary import captions
from twoheads_dashboards.text.summary.floats import Number, NumberColumn, PaperTable, latex_floats
from twoheads_dashboards.text.summary.layout import (
    Layout,
    direction,
    flat_table,
    grouped,
    mean_format,
    names_of,
    quantity_name,
    runs_left_out,
)
from twoheads_dashboards.text.table_formats import Column, Table

_MARKS = {"better": "+", "tie": "≈", "worse": "−"}
_OUTCOMES = {1: "better", 0: "tie", -1: "worse"}
_TOTALS = "/".join(_MARKS.values())


@dataclass(frozen=True)
class _Entry:
    """One algorithm on one case. Its fields are the keys of a record."""

    case_name: str
    algorithm: str
    quantity: Quantity
    mean: float | None
    sd: float | None
    runs: int
    infeasible: int
    best: bool
    outcome: str | None
    p: float | None
    control: str
    failed: int

    @property
    def infeasible_left_out(self) -> int:
        """The infeasible runs that are in no mean. Those with a gain count as 0."""
        return 0 if self.quantity == "gain" else self.infeasible


def article_layout(
    results: Results,
    control: str | None,
    correction: Correction = "holm",
    width: Width | None = None,
) -> Layout:
    """A row a case and a column an algorithm, the control first, with a caption."""
    against = against_control(results, control, correction)
    others = [each.label for each in results.algorithms if each.label != against.control]
    labels = [against.control, *others]
    rows = [list(_entries(results, case, labels, against)) for case in results.cases]
    entries = [entry for row in rows for entry in row]
    flat = flat_table([field.name for field in fields(_Entry)], map(asdict, entries))

    formats = [_formats(results, case) for case in results.cases]
    columns = []
    for label, own in zip(labels, zip(*rows, strict=True), strict=True):
        totals = "" if label == against.control else _totals(own)
        columns.append(NumberColumn(label, list(map(_number, own, formats)), totals))
    text_rows: list[list[Any]] = [
        [row[0].case_name, *(_text(entry, its_formats) for entry in row)]
        for row, its_formats in zip(rows, formats, strict=True)
    ]
    text_rows.append([_TOTALS, *(column.total for column in columns)])
    table = Table([Column("case"), *map(Column, labels)], text_rows)

    def caption(in_latex: bool) -> str:
        return " ".join(_caption(results, against, correction, entries, in_latex))

    cases = [case.name for case in results.cases]
    paper_table = PaperTable(captions.label(results), caption(True), cases, columns, _TOTALS)
    return Layout(flat, [table], [caption(False)], latex=latex_floats([paper_table], width))


def _entries(
    results: Results, case: CaseInfo, labels: Sequence[str], against: AgainstControl
) -> Iterator[_Entry]:
    quantity = quantity_of(results, case)
    best = best_on(results, case)
    for label in labels:
        cell = results.cells[case.name, label]
        sample = observations(cell, quantity)
        test = against.tests.get((case.name, label))
        yield _Entry(
            case_name=case.name,
            algorithm=label,
            quantity=quantity,
            mean=mean(sample),
            sd=standard_deviation(sample),
            runs=len(sample),
            infeasible=cell.infeasible,
            best=label in best,
            outcome=_OUTCOMES[test.outcome] if test else None,
            p=test.p if test else None,
            control=against.control,
            failed=cell.failed,
        )


def _formats(results: Results, case: CaseInfo) -> tuple[str, str]:
    """The formats of a case's means and deviations. A # keeps the final zeros, so they match."""
    formats = {
        "gain": (".3f", ".3f"),
        "error": (".2e", ".2e"),
        "value": (f"#{mean_format(results, case)}", "#.3g"),
    }
    return formats[quantity_of(results, case)]


def _number(entry: _Entry, formats: tuple[str, str]) -> Number:
    its_mean, deviation = (
        "" if value is None else format(value, style).removesuffix(".")
        for value, style in zip((entry.mean, entry.sd), formats, strict=True)
    )
    return Number(
        text=its_mean or captions.NO_NUMBER,
        deviation=deviation,
        mark=_MARKS[entry.outcome] if entry.outcome else "",
        footnote=captions.footnote(entry.failed, entry.infeasible_left_out),
        bold=entry.best,
    )


def _text(entry: _Entry, formats: tuple[str, str]) -> str:
    number = _number(entry, formats)
    words = [
        " ± ".join(filter(None, [number.text, number.deviation])),
        runs_left_out(entry.failed, entry.infeasible_left_out),
        number.mark,
        "*" if entry.best else "",
    ]
    return " ".join(filter(None, words))


def _totals(column: Sequence[_Entry]) -> str:
    outcomes = Counter(entry.outcome for entry in column)
    return "/".join(str(outcomes[outcome]) for outcome in _MARKS)


def _caption(
    results: Results,
    against: AgainstControl,
    correction: Correction,
    entries: Sequence[_Entry],
    in_latex: bool,
) -> Iterator[str]:
    def measure(case: CaseInfo) -> str:
        quantity = quantity_of(results, case)
        return f"{quantity_name(case, quantity)} ({direction(case, quantity)})"

    groups = grouped(results.cases, measure)
    what = list(groups)
    if len(groups) > 1:
        what = [f"{key} for {names_of(cases)}" for key, cases in groups.items()]
    yield f"Mean ± standard deviation of the {'; '.join(what)}{captions.experiment(results)}."
    best = f"The best mean is {'in bold' if in_latex else 'starred'}"
    if any(entry.failed or entry.infeasible_left_out for entry in entries):
        best += ", among the algorithms whose mean leaves out the smallest share of their runs"
    yield f"{best}."
    if against.tests:
        control = against.control + ("" if against.named else ", which has the highest score")
        corrected = "Holm's correction" if correction == "holm" else "no correction"
        yield (
            f"The marks +, ≈ and − mean better than, not shown to differ from, and worse than "
            f"{control} (two-sided Mann-Whitney rank-sum test at the {LEVEL} level, with "
            f"{corrected} for {count(len(against.tests), 'test')})."
        )
        most_runs = max(entry.runs + entry.failed for entry in entries)
        if not has_enough_runs(most_runs, len(against.tests) if correction == "holm" else 1):
            yield "The runs are too few for any of those to be significant."
    if any(entry.failed for entry in entries):
        sign = ", counted after †," if in_latex else ""
        yield f"Failed runs{sign} are in no mean, and rank last in the tests."
    if any(entry.infeasible_left_out for entry in entries):
        sign = ", counted after ‡," if in_latex else ""
        yield f"Infeasible runs{sign} are in no mean, and rank below feasible ones."
    yield from captions.unfinished(results)
    if any(entry.quantity == "error" for entry in entries):
        yield captions.SMALL_ERRORS
