"""The tests across cases, on anyone's table of scores."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from twoheads_core.arrays import Floats
from twoheads_dashboards.analysis.statistics.friedman import Ranking, critical_difference, rank
from twoheads_dashboards.analysis.statistics.holm import holm
from twoheads_dashboards.analysis.statistics.wilcoxon import cases_needed, signed_ranks


@dataclass(frozen=True)
class PairTest:
    """Wilcoxon's test of two columns."""

    first: str
    second: str
    r_plus: float
    r_minus: float
    p: float
    p_holm: float


@dataclass(frozen=True)
class TableAnalysis:
    """The ranking of a table's algorithms, and the tests of their pairs."""

    higher_is_better: bool
    ranking: Ranking
    critical_difference: float | None
    pairs: Sequence[PairTest]

    @property
    def cases_needed(self) -> int:
        """The fewest cases with which any pair could pass the correction."""
        return cases_needed(len(self.pairs))


def analyse_table(
    names: Sequence[str], table: Floats, *, lower_is_better: bool, control: str | None
) -> TableAnalysis:
    """Test a table with a row a case and a column for each name, of which a control is one."""
    scores = -table if lower_is_better else table
    columns = dict(zip(names, scores.T, strict=True))
    pairs = [pair for pair in combinations(names, 2) if control is None or control in pair]
    tests = [signed_ranks(columns[first], columns[second]) for first, second in pairs]
    adjusted = holm([test.p for test in tests]).tolist()
    pair_tests = [
        PairTest(*pair, test.r_plus, test.r_minus, test.p, p_holm)
        for pair, test, p_holm in zip(pairs, tests, adjusted, strict=True)
    ]
    ranking = rank(scores, names)
    return TableAnalysis(not lower_is_better, ranking, critical_difference(ranking), pair_tests)
