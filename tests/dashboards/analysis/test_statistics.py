"""Each test against SciPy or plain enumeration, with ties, zeros and scales from 1e-12 to 1e12."""

from fractions import Fraction
from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy import stats

from twoheads_dashboards.analysis.statistics import friedman, intervals, ties, wilcoxon
from twoheads_dashboards.analysis.statistics.holm import holm
from twoheads_dashboards.analysis.statistics.mann_whitney import mann_whitney
from twoheads_dashboards.analysis.statistics.wilcoxon import cases_needed, signed_ranks


def tables(count, cases, algorithms):
    """Exact decimals, and the floats nearest to them. Cases have a few scales, and many ties."""
    for seed in range(count):
        rng = np.random.default_rng(seed)
        n = rng.integers(*cases, endpoint=True)
        digits = rng.integers(-2, rng.choice([2, 8, 1_000]), (n, algorithms)).tolist()
        powers = rng.choice(rng.integers(-12, 13, rng.integers(1, 6)), n).tolist()
        exact = [
            [digit * Fraction(10) ** power for digit in row]
            for row, power in zip(digits, powers, strict=True)
        ]
        yield exact, np.array(exact, np.float64)


def exact_differences(exact):
    """Subtracted without rounding, and less the odd zero."""
    differences = [first - second for first, second in exact]
    if differences.count(0) % 2:
        differences.remove(0)
    return np.array(differences, np.float64)


def test_ranks_agree_with_scipy():
    for _, table in tables(50, (1, 8), 9):
        table[table == 0] = -np.inf
        table[:, 3] = np.nan
        expected = stats.rankdata(table, axis=1, nan_policy="omit")
        np.testing.assert_array_equal(ties.ranks(table), expected)


@pytest.mark.parametrize("scale", [1e-300, 1e-12, 1, 1e12, 1e300])
def test_rounding_ties_at_any_scale_and_a_real_difference_does_not(scale):
    values = np.array([0.3, 0.1 + 0.2, 0.3 + 1e-13]) * scale
    assert ties.ranks(values).tolist() == [1.5, 1.5, 3]


def test_signed_ranks_agree_with_enumeration():
    for exact, table in tables(150, (1, 10), 2):
        differences = exact_differences(exact)
        ranks = stats.rankdata(np.abs(differences))
        signed = (ranks * np.sign(differences)).sum()
        signs = np.array(list(product([-1, 1], repeat=len(ranks))))
        p = np.mean(np.abs(signs @ (ranks * (differences != 0))) >= abs(signed))
        found = signed_ranks(*table.T)
        assert found.p == pytest.approx(p)
        assert (found.r_plus - found.r_minus, found.r_plus + found.r_minus) == (signed, ranks.sum())


def test_signed_ranks_agree_with_scipy_on_many_cases():
    for exact, table in tables(40, (100, 140), 2):
        expected = stats.wilcoxon(exact_differences(exact), zero_method="zsplit")
        found = signed_ranks(*table.T)
        assert min(found.r_plus, found.r_minus) == expected.statistic
        assert found.p == pytest.approx(expected.pvalue, abs=0.03)  # SciPy's is the normal limit
    for cases in (50, 120):
        first, second = np.random.default_rng(0).normal(size=(2, cases))
        expected = stats.wilcoxon(first, second, method="exact")
        assert signed_ranks(first, second).p == pytest.approx(expected.pvalue)


@pytest.mark.parametrize(("losses", "most_wins"), [(0, 80), (8, 80), (150, 400)])
def test_another_win_never_raises_the_p_value(losses, most_wins):
    found = []
    for wins in range(max(1, losses), most_wins, 1 + losses // 10):
        lead = np.concatenate([-np.arange(1.0, losses + 1), np.arange(wins) + 1.5])
        found.append(signed_ranks(lead, np.zeros_like(lead)).p)
    assert found == sorted(found, reverse=True)


@pytest.mark.parametrize("lead", [0, 0.1, 0.3, 1])
def test_the_saddlepoint_agrees_with_counting(lead, monkeypatch):
    differences = np.random.default_rng(1).normal(lead, 1, 250).round(1)
    exact = signed_ranks(differences, np.zeros(250)).p
    monkeypatch.setattr(wilcoxon, "_EXACT_STEPS", 0)
    assert signed_ranks(differences, np.zeros(250)).p == pytest.approx(exact, rel=0.005, abs=0)


def test_many_tied_cases_do_not_drown_a_few_clear_ones():
    first = np.concatenate([np.zeros(200), np.arange(1.0, 11)])
    assert signed_ranks(first, np.zeros(210)).p == 2 / 2**10


def test_mann_whitney_agrees_with_enumeration():
    for number, (_, table) in enumerate(tables(100, (1, 1), 10)):
        n = 1 + number % 9
        ranks = stats.rankdata(table[0]) - 5.5
        sums = np.array([sum(chosen) for chosen in combinations(ranks, n)])
        first, second = table[:, :n], table[:, n:]
        padded = np.append(first, [[np.nan]], axis=1)
        (p,), (a12,) = mann_whitney(padded, second)
        assert p == pytest.approx(np.mean(np.abs(sums) >= abs(ranks[:n].sum())))
        assert a12 == pytest.approx((1 + np.sign(first.T - second).mean()) / 2)


def test_mann_whitney_agrees_with_scipy_on_many_runs():
    for _, table in tables(20, (5, 5), 55):
        expected = stats.mannwhitneyu(table[:, :30], table[:, 30:], axis=1, method="asymptotic")
        p, a12 = mann_whitney(table[:, :30], table[:, 30:])
        assert p == pytest.approx(expected.pvalue)
        assert a12 == pytest.approx(expected.statistic / 30 / 25)


def test_three_runs_each_are_never_significant():
    assert mann_whitney(np.ones((1, 3)), np.zeros((1, 3))) == (pytest.approx([0.1]), [1])


def test_friedman_agrees_with_scipy_and_the_textbook():
    for _, table in tables(30, (40, 60), 6):
        n, k = table.shape
        found = friedman.rank(table, "abcdef")
        expected = stats.friedmanchisquare(*table.T)
        corrected = found.friedman_tie_corrected
        assert (corrected.statistic, corrected.p) == pytest.approx(tuple(expected))
        assert found.test == friedman.OverallTest("friedman chi-squared", corrected.p)
        mean_ranks = stats.rankdata(-table, axis=1).mean(axis=0)
        chi2 = 12 * n / (k * (k + 1)) * ((mean_ranks**2).sum() - k * (k + 1) ** 2 / 4)
        f = (n - 1) * chi2 / (n * (k - 1) - chi2)
        assert found.friedman.p == pytest.approx(stats.chi2.sf(chi2, k - 1))
        assert found.iman_davenport.p == pytest.approx(stats.f.sf(f, k - 1, (k - 1) * (n - 1)))


@pytest.mark.parametrize(("cases", "algorithms"), [((2, 5), 3), ((2, 3), 4), ((2, 2), 5)])
def test_friedman_on_a_small_table_agrees_with_enumeration(cases, algorithms):
    for _, table in tables(15, cases, algorithms):
        ranks = stats.rankdata(table, axis=1)
        deals = np.array(list(product(*map(permutations, ranks))))
        spreads = (deals.sum(axis=1) ** 2).sum(axis=1)
        p = np.mean(spreads >= (ranks.sum(axis=0) ** 2).sum())
        test = friedman.rank(table, "abcde"[:algorithms]).test
        assert (test.method, test.p) == ("friedman exact", pytest.approx(p))


def test_shuffles_come_near_the_exact_p_in_any_order(monkeypatch):
    table = np.random.default_rng(3).integers(5, size=(6, 4)).astype(float)
    exact = friedman.rank(table, "abcd").test
    monkeypatch.setattr(friedman, "_EXACT_STEPS", 0)
    shuffled = friedman.rank(table, "abcd").test
    assert (exact.method, shuffled.method) == ("friedman exact", "friedman permutation")
    assert shuffled.p == pytest.approx(exact.p, abs=0.012)
    assert friedman.rank(table[::-1, ::-1], "dcba").test == shuffled


def test_holm_agrees_with_its_definition():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])
    p = np.random.default_rng(0).choice([1e-12, 0.001, 0.004, 0.02, 0.5], 12)
    steps = [min(1, own * np.count_nonzero(p >= own)) for own in p]
    assert holm(p) == pytest.approx([max(np.array(steps)[p <= own]) for own in p])


def test_intervals_of_symmetric_samples_are_students_and_welchs():
    first = np.array([1.0, 2, 4, 6, 7])
    second = np.array([-3.0, 0, 0, 3])
    found = intervals.mean_of(first).estimate()
    assert (found.low, found.high) == pytest.approx(
        stats.ttest_1samp(first, 0).confidence_interval()
    )
    found = intervals.difference_of(first, second).estimate(intervals=5)
    expected = stats.ttest_ind(first, second, equal_var=False).confidence_interval(0.99)
    assert (found.low, found.high) == pytest.approx(expected)
    assert intervals.mean_of(np.array([2.0, np.nan])).estimate() == intervals.Estimate(2)


def test_a_skewed_sample_lengthens_only_its_long_side_in_any_order():
    sample = np.random.default_rng(0).exponential(size=12)
    students = stats.ttest_1samp(sample, 0).confidence_interval()
    found = intervals.mean_of(sample).estimate()
    assert found.low == pytest.approx(students.low)
    assert found.high > students.high
    assert intervals.mean_of(sample[::-1]).estimate() == found


def test_five_shares_near_the_optimum_cover_their_mean():
    samples = 1 - np.random.default_rng(0).exponential(0.05, (1_000, 5))
    found = [intervals.mean_of(each, intervals.Range(0, 1)).estimate() for each in samples]
    assert np.mean([each.low <= 0.95 <= each.high for each in found]) >= 0.93


def test_five_wins_in_five_are_no_certainty():
    """They come a third of the time where the chance is 80%, which is a difference of 0.6."""
    found = intervals.mean_of(np.ones(5), intervals.Range(-1, 1, saturates=True)).estimate()
    assert 0 < found.low < 0.6
    assert found.high == 1


def test_ten_cases_can_pass_twelve_comparisons_but_not_45():
    assert [cases_needed(n) for n in (1, 12, 45)] == [6, 9, 11]
