"""`twoheads compare`: the tests across cases on anyone's table, as a record and as text."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from twoheads_dashboards.analysis.score_table import TableAnalysis
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count, listing, p_value
from twoheads_dashboards.text.table_formats import Column, Table, render
from twoheads_dashboards.text.verdict.overall import (
    overall_test,
    tied_cases,
    too_few_cases,
    why_unranked,
)

_STATISTICS = {
    "friedman": "Friedman chi2",
    "iman_davenport": "Iman-Davenport F",
    "friedman_tie_corrected": "Friedman chi2 with tie correction",
}


def comparison_record(analysis: TableAnalysis, measure: str | None) -> dict[str, Any]:
    """The JSON of `twoheads compare`. The measure is what the table calls its scores."""
    return {
        "algorithms": list(analysis.ranking.mean_ranks),
        "measure": measure,
        **asdict(analysis.ranking),
        "critical_difference": analysis.critical_difference,
        "higher_is_better": analysis.higher_is_better,
        "wilcoxon": [asdict(pair) for pair in analysis.pairs],
        "verdict": _verdict(analysis),
    }


def _verdict(analysis: TableAnalysis) -> list[str]:
    ranking = analysis.ranking
    if reason := why_unranked(ranking):
        return [reason]
    best = min(ranking.mean_ranks.values())
    leaders = listing(sorted(name for name, rank in ranking.mean_ranks.items() if rank == best))
    if not ranking.test:
        return [f"With only one case, nothing can be said across cases. Best on it: {leaders}."]
    sentences = [
        f"{overall_test(ranking)}.",
        f"The best mean rank is {best:.2f}, held by {leaders}.",
        *tied_cases(ranking),
    ]
    if ranking.informative_cases < analysis.cases_needed:
        pairs = len(analysis.pairs)
        sentences.append(too_few_cases(ranking.informative_cases, pairs, analysis.cases_needed))
    return sentences


def describe(found: Mapping[str, Any]) -> str:
    """A comparison as text: what was read, the sentences, the statistics and the tables."""
    ranks = sorted(found["mean_ranks"].items(), key=lambda item: item[1])
    tables = [Table([Column("algorithm"), Column("mean rank", ".3f")], ranks)]
    notes = []
    if found["friedman"]:
        columns = [Column("first"), Column("second"), Column("R+"), Column("R-")]
        columns += [Column("p", ".3g"), Column("Holm p", ".3g")]
        rows = [list(pair.values()) for pair in found["wilcoxon"]]
        tables.append(Table(columns, rows, "Wilcoxon's signed ranks (R+ favours the first)"))
        notes = statistic_lines(found)
        notes.append(f"Nemenyi's critical difference = {found['critical_difference']:.3f}")
    verdict = "\n".join(map(for_terminal, found["verdict"]))
    parts = [_what_was_read(found), verdict, "\n".join(notes), render(tables, "table")]
    return "\n\n".join(filter(None, parts))


def _what_was_read(found: Mapping[str, Any]) -> str:
    names = found["algorithms"]
    measure = found["measure"] or "not named in the table"
    direction = "higher" if found["higher_is_better"] else "lower"
    size = f"{count(len(names), 'algorithm')} on {count(found['cases'], 'case')}"
    lines = [
        f"Read {size}: {', '.join(names)}.",
        f"Measure: {measure}; {direction} is better.",
    ]
    return "\n".join(map(for_terminal, lines))


def statistic_lines(ranking: Mapping[str, Any]) -> list[str]:
    """A line for each statistic that papers quote, with its p-value."""
    lines = []
    for key, name in _STATISTICS.items():
        test = ranking[key]
        value = "is unbounded" if test["statistic"] is None else f"= {test['statistic']:.3f}"
        lines.append(f"{name} {value}, {p_value(test['p'])}")
    return lines
