"""The layout that the CEC competitions ask for: five statistics of the final error."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoheads_core.campaign_results import AlgorithmInfo, Cell, Results
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.measures import Record, errors, mean, standard_deviation
from twoheads_dashboards.analysis.runtimes import cases_with_targets
from twoheads_dashboards.page_sizes import Width
from twoheads_dashboards.text.summary import captions
from twoheads_dashboards.text.summary.floats import Number, NumberColumn, PaperTable, latex_floats
from twoheads_dashboards.text.summary.layout import Layout, flat_table, names_of, table_of
from twoheads_dashboards.text.table_formats import Column

_HEADINGS = {"best": "Best", "worst": "Worst", "median": "Median", "mean": "Mean", "sd": "SD"}
_FORMAT = ".2e"


def cec_layout(results: Results, width: Width | None = None) -> Layout:
    """A table for each algorithm, with a row for each case that has errors."""
    cases = cases_with_targets(results)
    if not cases:
        raise InputError(
            f"errors are measured from the optimum, and no case of {results.name!r} has one that "
            "is known and that no run beats; the layout article shows values"
        )
    notes = []
    if others := [case for case in results.cases if case not in cases]:
        notes.append(f"Left out, for want of an optimum that holds: {names_of(others)}.")
    records = []
    tables = []
    paper_tables = []
    for algorithm in results.algorithms:
        cells = {(c.name, algorithm.label): results.cells[c.name, algorithm.label] for c in cases}
        own = [_record(*key, cell) for key, cell in cells.items()]
        records += own
        columns = {"case_name": Column("case"), "runs": Column("runs")}
        columns |= {key: Column(key, _FORMAT) for key in _HEADINGS}
        columns |= {key: Column(key) for key in ("failed", "infeasible") if _has_any(own, key)}
        tables.append(table_of(columns, own, f"{algorithm.label}: final errors"))
        alone = replace(results, cases=cases, algorithms=[algorithm], cells=cells)
        caption = " ".join([*_caption(alone, algorithm, own), *notes])
        label = f"{captions.label(alone)} {results.labels.get(algorithm.label, algorithm.label)}"
        paper_tables.append(_paper_table(label, caption, own))
    latex = latex_floats(paper_tables, width)
    flat = flat_table(records[0], records)
    return Layout(flat, tables, [captions.SMALL_ERRORS, *notes], latex=latex)


def _record(case_name: str, label: str, cell: Cell) -> Record:
    sample = np.sort(errors(cell)[~np.isnan(errors(cell))])
    middle = sample[(len(sample) - 1) // 2 : len(sample) // 2 + 1]
    return {
        "case_name": case_name,
        "algorithm": label,
        "runs": len(cell.value),
        "best": mean(sample[:1]),
        "worst": mean(sample[-1:]),
        "median": mean(middle),
        "mean": mean(sample),
        "sd": standard_deviation(sample),
        "failed": cell.failed,
        "infeasible": len(cell.value) - len(sample),
    }


def _has_any(records: list[Record], key: str) -> bool:
    return any(record[key] for record in records)


def _paper_table(label: str, caption: str, records: list[Record]) -> PaperTable:
    def number(record: Record, key: str) -> Number:
        text = captions.NO_NUMBER if record[key] is None else format(record[key], _FORMAT)
        footnote = captions.footnote(record["failed"], record["infeasible"])
        return Number(text, footnote=footnote if key == "mean" else "")

    columns = [
        NumberColumn(heading, [number(record, key) for record in records])
        for key, heading in _HEADINGS.items()
    ]
    return PaperTable(label, caption, [record["case_name"] for record in records], columns)


def _caption(results: Results, algorithm: AlgorithmInfo, records: list[Record]) -> Iterator[str]:
    yield f"Final errors of {algorithm.label}{captions.experiment(results)}."
    if _has_any(records, "failed"):
        yield "Failed runs, counted after †, are left out."
    if _has_any(records, "infeasible"):
        yield "Infeasible runs, counted after ‡, are left out."
    yield from captions.unfinished(results)
    yield captions.SMALL_ERRORS
