"""What the analysis finds in results whose truth is known."""

import numpy as np
import pytest
from scipy import stats

from tests.support.made_up import made_up, own_case, results_of, ridesharing_case
from twoheads_core.campaign_results import History
from twoheads_dashboards.analysis import runtimes
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.analysis.measures import summarise
from twoheads_dashboards.analysis.scores import score
from twoheads_dashboards.analysis.standings import standings_of

PAPER = ["de(*)", "sansde(*,*)"]
PAIR = ["de(1)", "de(2)", "sansde(1,2)"]


def first_finding(results):
    return analyse(results).evidence[0].findings[0]


def test_a_planted_winner_and_a_planted_loss_are_found():
    rng = np.random.default_rng(0)

    def fraction(algorithm, case):
        if algorithm.label == "sansde(1,3)":
            return rng.normal(0.8, 0.03, 20)
        return rng.normal(0.5 if (algorithm.label, case) == ("sansde(2,4)", 5) else 0.7, 0.03, 20)

    pairs = first_finding(made_up(PAPER, fraction)).algorithms
    assert [each.label for each in pairs if each.beats_all] == ["sansde(1,3)"]
    assert [each.label for each in pairs if not each.never_worse] == ["sansde(2,4)"]
    winner = pairs[1].comparisons[0]
    assert (winner.wins, winner.ties, winner.losses) == (12, 0, 0)
    assert winner.effect.low < 0.1 < winner.effect.high


def test_a_large_case_does_not_dominate():
    """In savings, the losses on the two largest cases outrank every gain, and outweigh them all."""

    def fraction(algorithm, case):
        if algorithm.family == "de":
            return 0.5
        return 0.44 if case >= 10 else 0.6

    finding = first_finding(made_up(PAIR, fraction))
    assert finding.beats_all
    assert finding.effect.mean == pytest.approx((10 * 0.1 - 2 * 0.06) / 12)


@pytest.mark.parametrize("levels", [None, 3])
@pytest.mark.parametrize("case_of", [ridesharing_case, own_case])
def test_with_no_real_difference_claims_stay_within_the_level(levels, case_of):
    rng = np.random.default_rng(1)
    trials = 100
    cases = [case_of(number) for number in range(10)]

    def values(*_):
        return rng.integers(levels, size=20) / levels if levels else rng.random(20)

    within = across = 0
    for _ in range(trials):
        found = first_finding(results_of(PAIR, cases, values)).comparisons
        within += any(each.wins or each.losses for each in found)
        across += any(each.better or each.worse for each in found)
    assert stats.binomtest(max(within, across), trials, 0.05, "greater").pvalue > 0.01


@pytest.mark.parametrize(("maximise", "best"), [(True, "high"), (False, "low")])
def test_the_better_value_leads_and_an_infeasible_run_is_last(maximise, best):
    values = {"low": -9.0, "high": -2.0, "infeasible": np.nan}
    cases = [own_case(0, maximise)]
    results = results_of(values, cases, lambda algorithm, _: values[algorithm.label])
    places = analyse(results).standings.placings
    assert [place.score.mean for place in places] == [1, 0.5, 0]
    assert (places[0].label, places[-1].label) == (best, "infeasible")


def test_errors_below_the_last_target_tie_unless_the_optimum_is_beaten():
    def scores(first, second):
        values = {"a": first, "b": second}
        results = results_of(values, [own_case(0, optimum=0.0)], lambda a, _: values[a.label])
        return {place.label: place.score.mean for place in analyse(results).standings.placings}

    assert scores(1e-9, 1e-15) == {"a": 0.5, "b": 0.5}
    assert scores(2e-8, 1e-15) == {"a": 0, "b": 1}
    assert scores(-1, -2) == {"a": 0, "b": 1}


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_extreme_values_overflow_nothing_and_an_infeasible_run_is_in_no_mean(scale):
    values = np.array([1, 2, 3, np.nan]) * scale
    with np.errstate(all="raise"):
        (record,) = summarise(results_of(["a"], [own_case(0)], lambda *_: values, seeds=4))
    found = [record[f"{name}_value"] / scale for name in ("mean", "sd", "best")]
    assert found == pytest.approx([2, 1, 1])
    assert (record["infeasible"], record["mean_savings"], record["mean_gap"]) == (1, None, None)


def test_each_setting_is_corrected_alone_and_the_deciding_parameter_is_found():
    rng = np.random.default_rng(0)
    sweep = "population=10..33,encoding=paper|repair"

    def fraction(algorithm, _):
        edge = 0.1 if algorithm.parameters["encoding"] == "repair" else -0.2
        return rng.normal(0.7 + (edge if algorithm.family == "sansde" else 0), 0.01, 10)

    results = made_up([f"de(1|2,{sweep})", f"sansde(1,2,{sweep})"], fraction, cases=10, seeds=10)
    analysis = analyse(results)
    evidence = analysis.evidence[0]
    assert len(evidence.findings) == 48
    for finding in evidence.findings:
        repaired = ("encoding", "repair") in finding.setting
        assert (finding.beats_all, finding.never_worse) == (repaired, repaired)
    strongest = evidence.influences()[0]
    assert (strongest.parameter, strongest.spread) == ("encoding", pytest.approx(0.3, abs=0.01))

    effect = analysis.parameter_effects["What does encoding (paper, repair) do in sansde?"]
    (contrast,) = effect.contrasts
    assert (effect.best, effect.settings, contrast.ahead, contrast.better) == ("repair", 24, 24, 24)
    assert contrast.lead.low < 0.301
    assert contrast.lead.high > 0.299


@pytest.mark.parametrize("maximise", [False, True])
def test_running_times_and_the_ecdf_by_hand(maximise):
    case = own_case(0, maximise, optimum=5.0)

    def run(*errors):
        trace = [[made, 5 - error if maximise else 5 + error] for made, error in errors]
        return History("f0", "a", 0, 1_000, trace, {})

    runs = [run((10, 50), (100, 1), (400, 0)), run((20, 2)), run()]
    times = {
        time.target: (time.reached, time.expected) for time in runtimes.running_times(runs, case)
    }
    assert times[10] == (2, (100 + 20 + 1_000) / 2)
    assert times[1] == (1, 100 + 1_000 + 1_000)
    assert times[1e-8] == (1, 400 + 1_000 + 1_000)
    assert runtimes.running_times(runs[1:], case)[-1].expected is None

    targets = runtimes.COCO_TARGETS
    assert (len(targets), targets[0], targets[-1]) == (51, 100, 1e-8)
    reached = runtimes.ecdf(runs, case, targets, np.array([9, 10, 100, 1_000]))
    assert reached * 3 * 51 == pytest.approx([0, 2, 11 + 9, 51 + 9])


def test_on_one_case_a_chance_of_winning_allows_for_the_luck_of_both_sides():
    rng = np.random.default_rng(0)
    covered = 0
    for _ in range(300):
        # The steady one's runs all beat much the same share of the other's, whatever that is.
        values = {"steady": rng.normal(0, 0.1, 10), "erratic": rng.normal(0, 1, 10)}
        results = results_of(values, [own_case(1)], lambda a, _, v=values: v[a.label], 10)
        first, second = (each.score for each in standings_of(score(results)).placings)
        assert (first.low, first.high) == pytest.approx((1 - second.high, 1 - second.low))
        covered += first.low <= 0.5 <= first.high
    assert covered >= 0.92 * 300
