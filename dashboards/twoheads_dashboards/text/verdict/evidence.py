"""The tables that stand under the sentences of a verdict."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from twoheads_dashboards.analysis.findings import AlgorithmFinding, Evidence
from twoheads_dashboards.analysis.pairwise import Comparison, difference_on_case
from twoheads_dashboards.analysis.scores import Scores
from twoheads_dashboards.analysis.standings import Standings
from twoheads_dashboards.analysis.sweeps import ParameterEffect
from twoheads_dashboards.text.table_formats import Column, Table
from twoheads_dashboards.text.verdict.effects import (
    interval,
    score_name,
    score_range,
)

_DIFFERENCE = Column("difference, points", figures=True)
_INTERVAL = Column("95% interval", figures=True)


def standings_table(standings: Standings) -> Table:
    """The algorithms, best first, with their scores."""
    columns = [Column("place"), Column("algorithm"), Column("score", ".1%"), _INTERVAL]
    rows = [
        [place.position, place.label, place.score.mean, score_range(place.score), place.mean_rank]
        for place in standings.placings
    ]
    title = f"Standings, in per cent {score_name(standings.of_optimum)}"
    return Table([*columns, Column("mean rank", ".2f")], rows, title)


def outcome_of(comparison: Comparison) -> str:
    """The outcome across cases, in the words of tables and JSON."""
    return {1: "better", 0: "not shown", -1: "worse"}[comparison.outcome]


def evidence_tables(evidence: Evidence, effect: ParameterEffect | None) -> Iterator[Table]:
    """The tables under one question, from the most condensed to the most detailed."""
    if effect:
        yield _values_table(effect)
    elif len(evidence.findings) > 1:
        if len(evidence.algorithms) > len(evidence.findings):
            yield _algorithms_table(evidence.algorithms)
        yield _settings_table(evidence)
    yield _comparisons_table(evidence.comparisons)


def _comparisons_table(comparisons: Sequence[Comparison]) -> Table:
    columns = [
        *map(Column, ("algorithm", "against", "outcome")),
        _DIFFERENCE,
        Column("Holm p", ".2g"),
        *map(Column, ("as good", "cases won", "lost", "not shown")),
    ]
    rows = []
    for each in comparisons:
        across = [outcome_of(each), interval(each.effect), each.p, each.as_good]
        by_case = [each.wins, each.losses, each.ties]
        rows.append([each.first, each.second, *across, *by_case])
    return Table(columns, rows, "Comparisons")


def _values_table(effect: ParameterEffect) -> Table:
    columns = [Column(effect.sweep.parameter), Column("score", ".1%"), _INTERVAL]
    rows = [[value, score.mean, score_range(score)] for value, score in effect.scores.items()]
    return Table(columns, rows, "Values")


def _algorithms_table(algorithms: Sequence[AlgorithmFinding]) -> Table:
    by_name = defaultdict(list)
    for algorithm in algorithms:
        by_name[algorithm.plan.name].append(algorithm)
    rows = []
    for name, own in by_name.items():
        better = sum(each.beats_all for each in own)
        as_good = Counter(each.as_good for each in own)
        rows.append([name, len(own), better, as_good["shown"], as_good["refuted"]])
    names = ("algorithm", "settings", "better under", "as good under", "not as good under")
    return Table(
        list(map(Column, names)), rows, "Number of settings under which each outcome is shown"
    )


def _settings_table(evidence: Evidence) -> Table:
    parameters = [Column(name) for name, _ in evidence.findings[0].setting]
    rows = []
    for finding in sorted(evidence.findings, key=lambda finding: -finding.effect.mean):
        values = [value for _, value in finding.setting]
        better = "shown" if finding.beats_all else "not shown"
        rows.append([*values, interval(finding.effect), finding.as_good, better])
    columns = [*parameters, _DIFFERENCE, Column("as good"), Column("better")]
    return Table(columns, rows, "Under each setting")


def by_case_table(comparisons: Sequence[Comparison], scores: Scores) -> Table:
    """The test of each pair on each case."""
    columns = [*map(Column, ("algorithm", "against", "case")), _DIFFERENCE]
    rows = []
    for each in comparisons:
        for row, a12, p in zip(each.rows, each.a12.tolist(), each.case_p.tolist(), strict=True):
            effect = difference_on_case(scores, row, each.first, each.second).estimate()
            rows.append([each.first, each.second, scores.cases[row], interval(effect), a12, p])
    return Table([*columns, Column("A12", ".2f"), Column("Holm p", ".2g")], rows, "Case by case")
