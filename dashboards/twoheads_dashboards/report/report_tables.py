"""The report's tables, in shapes that fit a page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from twoheads_core.campaign_results import Results
from twoheads_core.parameters import write_value
from twoheads_dashboards.analysis.against_control import Correction
from twoheads_dashboards.analysis.campaign import Analysis
from twoheads_dashboards.analysis.paper_questions import paper_pairs
from twoheads_dashboards.analysis.runtimes import Searches, cases_with_targets
from twoheads_dashboards.text.summary.article import article_layout
from twoheads_dashboards.text.summary.layout import Layout
from twoheads_dashboards.text.summary.means import cells_layout, grid_layout, paper_layout
from twoheads_dashboards.text.summary.runtime_layouts import ert_layout
from twoheads_dashboards.text.table_formats import Column, Table
from twoheads_dashboards.text.verdict.evidence import by_case_table
from twoheads_store.reports import Provenance

_MOST_NUMBER_COLUMNS = 10
_MOST_PAIRS = 15
_MOST_TESTS_WITHIN_CASES = 4_000


def by_case_tables(analysis: Analysis) -> Iterator[Table | None]:
    """Each question's tests within cases, while there is room and more than one case."""
    cases = len(analysis.scores.cases)
    room = _MOST_TESTS_WITHIN_CASES if cases > 1 else 0
    for evidence in analysis.evidence:
        rows = len(evidence.comparisons) * cases
        if rows <= room:
            room -= rows
            yield by_case_table(evidence.comparisons, analysis.scores)
        else:
            yield None


def result_tables(
    results: Results, searches: Searches, control: str | None, correction: Correction
) -> dict[str, Layout]:
    """The layouts that the report shows, by their headings."""
    grid = grid_layout(results)
    narrow = [part for table in grid.tables for part in _narrowed(table)]
    layouts = {"Means": replace(grid, tables=narrow)}
    if control and len(results.algorithms) <= _MOST_NUMBER_COLUMNS:
        article = article_layout(results, control, correction)
        layouts["Against the control, as in an article"] = article
    if 0 < len(paper_pairs(results.algorithms)) <= _MOST_PAIRS:
        layouts["Each pair beside its two strategies"] = paper_layout(results)
    layouts["Every measure, case by case"] = cells_layout(results)
    if searches and cases_with_targets(results):
        layouts["Expected running times"] = ert_layout(results, searches)
    return layouts


def _narrowed(table: Table) -> Iterator[Table]:
    """A grid with its longer side downwards, and in several parts if it is still too wide."""
    if len(table.columns) - 1 > max(_MOST_NUMBER_COLUMNS, len(table.rows)):
        columns = [Column("algorithm"), *(Column(row[0], figures=True) for row in table.rows)]
        _, *rows = zip(table.names, *table.rows, strict=True)
        table = Table(columns, rows, table.title)
    for first in range(1, len(table.columns), _MOST_NUMBER_COLUMNS):
        part = slice(first, first + _MOST_NUMBER_COLUMNS)
        cut: Sequence[Sequence[object]] = [[row[0], *row[part]] for row in table.rows]
        title = table.title if first == 1 else f"{table.title}, continued"
        yield Table([table.columns[0], *table.columns[part]], cut, title)


def record_tables(results: Results, hosts: dict[Provenance, int]) -> list[Table]:
    """What it takes to repeat the campaign, and where its runs were made."""
    keys = [[key, str(value)] for key, value in results.campaign_keys.items() if key != "names"]
    names = [[name, label] for name, label in results.labels.items() if name != label]
    algorithms = []
    for algorithm in results.algorithms:
        written = (f"{key}={write_value(value)}" for key, value in algorithm.parameters.items())
        algorithms.append([algorithm.label, ", ".join(written), algorithm.revision])
    made = [[where.host, where.cpu, where.version, runs] for where, runs in hosts.items()]
    tables = [
        Table([Column("key"), Column("value")], keys, "Campaign"),
        Table(list(map(Column, ("algorithm", "parameters", "revision"))), algorithms, "Algorithms"),
        Table(list(map(Column, ("host", "CPU path", "twoheads version", "runs"))), made, "Hosts"),
        Table([Column("name"), Column("label in SQL, CSV and JSON")], names, "Names"),
    ]
    return [table for table in tables if table.rows]
