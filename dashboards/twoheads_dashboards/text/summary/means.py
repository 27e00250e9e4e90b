"""The layouts that need no test and no trace: cells, grid and paper."""

from typing import Any

from twoheads_core.campaign_results import CaseInfo, Results
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.measures import (
    Quantity,
    mean,
    observations,
    quantity_of,
    summarise,
)
from twoheads_dashboards.analysis.paper_questions import paper_pairs
from twoheads_dashboards.text.phrases import count
from twoheads_dashboards.text.summary.layout import (
    Layout,
    direction,
    flat_table,
    grouped,
    mean_format,
    names_of,
    quantity_name,
    runs_left_out,
    table_of,
)
from twoheads_dashboards.text.table_formats import Column, Table

_MISHAPS = {
    "infeasible": Column("infeasible"),
    "failed": Column("failed"),
    "missing": Column("missing"),
    "invalid_evaluations": Column("invalid evaluations"),
    "beat_optimum": Column("beat optimum"),
}
"""Columns that count what went wrong. People see one only where it is not all 0."""


def cells_layout(results: Results) -> Layout:
    """A table for each case, with every measure of each algorithm."""
    records = summarise(results)
    step = len(results.algorithms)
    tables = []
    for number, case in enumerate(results.cases):
        own = records[number * step : (number + 1) * step]
        quantity = quantity_of(results, case)
        columns = _cell_columns(quantity, mean_format(results, case))
        for key, column in _MISHAPS.items():
            if any(record[key] for record in own):
                columns[key] = column
        tables.append(table_of(columns, own, _case_title(case, quantity)))
    return Layout(flat_table(records[0], records), tables)


def _cell_columns(quantity: Quantity, style: str) -> dict[str, Column]:
    key = "error" if quantity == "error" else "value"
    columns = {
        "algorithm": Column("algorithm"),
        "runs": Column("runs"),
        f"mean_{key}": Column("mean" if quantity == "gain" else f"mean {quantity}", style),
        f"sd_{key}": Column("sd", style),
        f"best_{key}": Column("best", style),
    }
    if quantity == "gain":
        columns["mean_gap"] = Column("gap", ".2%")
    if quantity != "value":
        columns["success_rate"] = Column("success", ".0%")
    columns["mean_best_generation"] = Column("generation", ".1f")
    if quantity != "gain":
        columns["mean_evaluations"] = Column("evaluations", ",.0f")
    columns["mean_seconds"] = Column("seconds", ".3f")
    return columns


def _case_title(case: CaseInfo, quantity: Quantity) -> str:
    facts = [count(number, noun) for noun, number in case.sizes.items()]
    if quantity != "gain":
        if case.optimum is not None:
            facts.append(
                f"{'optimum' if quantity == 'error' else 'stated optimum'} {case.optimum:.10g}"
            )
        facts.append(f"{quantity}: {direction(case, quantity)}")
    elif case.optimum is None:
        facts.append("no optimum yet")
    else:
        unproved = "" if case.proved else f" (unproved, bound {case.bound:.3f})"
        facts.append(f"optimum {case.optimum:.3f}{unproved}")
    return f"{case.name}: {', '.join(facts)}"


def grid_layout(results: Results) -> Layout:
    """The means, with a row a case and a column an algorithm. `twoheads compare` reads its CSV."""
    labels = [algorithm.label for algorithm in results.algorithms]
    columns = [Column("case"), *(Column(label, figures=True) for label in labels)]
    tables = []
    for title, cases in _cases_by_title(results).items():
        rows = [[case.name, *_shown_means(results, case, labels)] for case in cases]
        tables.append(Table(columns, rows, title))
    flat_rows = [[case.name, *_means(results, case, labels)] for case in results.cases]
    return Layout(Table(columns, flat_rows), tables, flat_notes=_what_rows_hold(results))


def _means(results: Results, case: CaseInfo, labels: list[str]) -> list[float | None]:
    quantity = quantity_of(results, case)
    return [mean(observations(results.cells[case.name, label], quantity)) for label in labels]


def _shown_means(results: Results, case: CaseInfo, labels: list[str]) -> list[str]:
    """A case's means as text, since the cases in one column need different numbers of digits."""
    column = Column("", mean_format(results, case))
    means = map(column.show, _means(results, case, labels))
    marks = (runs_left_out(results.cells[case.name, label].failed) for label in labels)
    return [f"{its_mean} {mark}".rstrip() for its_mean, mark in zip(means, marks, strict=True)]


def _cases_by_title(results: Results) -> dict[str, list[CaseInfo]]:
    return grouped(results.cases, lambda case: _means_title(results, case))


def _means_title(results: Results, case: CaseInfo) -> str:
    quantity = quantity_of(results, case)
    if quantity == "gain":
        return f"Mean {case.value_name}"
    return f"Mean {quantity_name(case, quantity)} ({direction(case, quantity)})"


def _what_rows_hold(results: Results) -> list[str]:
    groups = _cases_by_title(results)
    if len(groups) == 1:
        return [] if results.cases[0].measure == "share" else [f"{title}." for title in groups]
    return [f"{title}: {names_of(cases)}." for title, cases in groups.items()]


def paper_layout(results: Results) -> Layout:
    """Each pair beside its two strategies, as in Hsieh's Tables 5 to 11."""
    triples = paper_pairs(results.algorithms)
    if not triples:
        raise InputError(
            "the paper's layout needs a sansde(a,b), a de(a) and a de(b) of the same settings"
        )
    groups = _cases_by_title(results)
    tables = []
    flat_rows = []
    for labels in triples:
        for title, cases in groups.items():
            tables.append(_paper_table(results, labels, cases, title))
        for case in results.cases:
            flat_rows.append(labels + _flat_paper_row(results, labels, case))
    names = ["first", "second", "pair"]
    keys = [*names, "case", "drivers", "passengers"]
    for name in names:
        keys += [f"{name}_savings", f"{name}_generations"]
    keys += ["quantity", *(f"{name}_mean" for name in names)]
    flat = Table([Column(key) for key in keys], flat_rows)
    return Layout(flat, tables, flat_notes=_what_rows_hold(results))


def _paper_table(results: Results, labels: list[str], cases: list[CaseInfo], title: str) -> Table:
    quantity = quantity_of(results, cases[0])
    name = quantity_name(cases[0], quantity)
    sizes = {"D": "driver", "P": "passenger"} if "driver" in cases[0].sizes else {}
    columns = [Column("case"), *map(Column, sizes)]
    for label in labels:
        columns += [Column(f"{label} {name}", figures=True), Column(f"{label} gen.", ".1f")]
    rows = []
    for case in cases:
        row: list[Any] = [case.name, *map(case.sizes.get, sizes.values())]
        for label, shown in zip(labels, _shown_means(results, case, labels), strict=True):
            row += [shown, mean(results.cells[case.name, label].best_generation)]
        rows.append(row)
    return Table(columns, rows, f"{labels[-1]}: {title.lower()} and mean generation of the best")


def _flat_paper_row(results: Results, labels: list[str], case: CaseInfo) -> list[Any]:
    cells = [results.cells[case.name, label] for label in labels]
    means = _means(results, case, labels)
    row: list[Any] = [case.name, case.sizes.get("driver"), case.sizes.get("passenger")]
    for cell, its_mean in zip(cells, means, strict=True):
        row += [its_mean if case.value_name == "savings" else None, mean(cell.best_generation)]
    quantity = quantity_of(results, case)
    return [*row, case.value_name if quantity == "gain" else quantity, *means]
