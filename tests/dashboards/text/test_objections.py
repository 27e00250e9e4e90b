"""What a referee would hold against a verdict, on results whose truth is known."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks import null_campaigns
from tests.support.made_up import cell_of, made_up, own_case, results_of, ridesharing_case
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.text.verdict.record import verdict_of

PAIR = ["de(1)", "de(3)", "sansde(1,3)"]


def verdict(results, **options):
    return verdict_of(analyse(results, **options))


def comparisons(found):
    return [each for question in found["questions"] for each in question["comparisons"]]


def instances(functions, each):
    return [
        replace(
            own_case(f"{function}.{instance}"), parameters={"f": function, "instance": instance}
        )
        for function in range(functions)
        for instance in range(each)
    ]


def a_wins(algorithm, _):
    return np.arange(20) + 100 * (algorithm.label != "a")


@pytest.mark.parametrize("case_of", [ridesharing_case, lambda number: own_case(number, True)])
def test_failing_whenever_it_does_badly_does_not_make_an_algorithm_better(case_of):
    cases = [case_of(number) for number in range(8)]
    results = results_of(["fragile", "solid"], cases, lambda _, n: 0.8 * 2**n)
    for number, case in enumerate(cases):
        survivors = cell_of(case, np.full(5, 0.9 * 2**number))
        results.cells[case.name, "fragile"] = replace(survivors, failed=15)
    found = verdict(results)
    assert found["answer"].startswith("Across 8 cases, fragile is worse than solid")
    assert "120 runs failed (120 of fragile)" in found["answer"]
    assert found["standings"][0]["algorithm"] == "solid"


def test_a_failed_run_ranks_below_an_infeasible_one():
    case = own_case(0)
    results = results_of(["a", "b"], [case], lambda *_: np.nan)
    results.cells["f0", "b"] = replace(cell_of(case, np.empty(0)), failed=20)
    (found,) = comparisons(verdict(results))
    assert (found["outcome"], found["a12"], found["evaluations"]) == ("better", 1, [1_000, 0])


def test_instances_count_once_in_a_test_across_cases():
    found = verdict(results_of(["a", "b"], instances(7, 5), a_wins))
    (pair,) = comparisons(found)
    assert (found["groups"], pair["p"], pair["wins"]) == (7, 2 / 2**7, 35)
    assert found["ranking"]["test"]["p"] == pair["p"]
    assert found["answer"].startswith("Across 7 groups of instances, a is better than b")
    assert found["answer"].endswith("each group counts once.")
    (pair,) = comparisons(verdict(results_of(["a", "b"], instances(2, 15), a_wins)))
    assert (pair["p"], pair["outcome"]) == (0.5, "not shown")


def test_the_instances_of_a_single_group_are_the_cases():
    found = verdict(results_of(["a", "b"], instances(1, 8), a_wins))
    assert (found["groups"], comparisons(found)[0]["p"]) == (1, 2 / 2**8)
    assert "Across 8 instances of own" in found["answer"]
    assert "is about that one problem only" in found["answer"]


def test_one_case_under_six_names_is_one_case():
    cases = [replace(own_case(number), digest="same") for number in range(6)]
    found = verdict(
        results_of(["a", "b"], cases, lambda a, _: ord(a.label) + np.array([0, 0.5]), 2)
    )
    assert (found["groups"], comparisons(found)[0]["p"]) == (1, pytest.approx(1 / 3))
    assert found["answer"].startswith("There are too few seeds and cases, so no result could")
    assert "f1 is the same as f0" in found["warnings"][0]


@pytest.mark.parametrize(
    ("gap", "cases", "margin", "outcome", "as_good"),
    [
        (0.1, 12, None, "better", "shown"),
        (0.0, 12, None, "not shown", "shown"),
        (-0.012, 12, None, "worse", "shown"),
        (-0.012, 12, 0.5, "worse", "refuted"),
        (-0.02, 12, None, "worse", "not shown"),
        (-0.64, 12, None, "worse", "refuted"),
        (-0.64, 4, None, "not shown", "not shown"),
        (0.0, 4, None, "not shown", "not shown"),
    ],
)
def test_as_good_asks_whether_a_loss_is_within_the_margin(gap, cases, margin, outcome, as_good):
    def fraction(algorithm, case):
        return 0.8 + (gap + 0.002 * (-1) ** case if algorithm.family == "sansde" else 0)

    results = made_up(PAIR, fraction, cases)
    found = verdict(results, margin=margin)
    assert {(each["outcome"], each["as_good"]) for each in comparisons(found)} == {
        (outcome, as_good)
    }
    assert found["questions"][0]["settings"][0]["as_good"] == as_good
    assert ("is shown to be as good" in found["answer"]) == (as_good == "shown" and gap <= 0)
    if margin:
        assert verdict(replace(results, campaign_keys={"margin": margin})) == found


def test_the_margin_has_a_default_for_each_score_and_is_checked():
    chances = results_of(["a", "b"], [own_case(0)], a_wins)
    assert (verdict(made_up(PAIR, lambda *_: 1))["margin"], verdict(chances)["margin"]) == (2, 12)
    for margin in (-1, 101, float("nan"), "2", True):
        with pytest.raises(InputError, match="points from 0 to 100"):
            verdict(chances, margin=margin)


def test_the_answer_says_how_a_pair_differs_from_its_members():
    specs = ["de(*,f_drawn=run)", "sansde(*,*,parent=redrawn)"]
    answer = verdict(made_up(specs, lambda a, _: len(a.family) / 10))["answer"]
    assert "all 6 choices of sansde(a,b) are better than each of de(a) and de(b)" in answer
    assert "has parent=redrawn, but its rivals have f_drawn=run and parent=kept" in answer


@pytest.mark.parametrize("control", [None, "de(1)", "hop(step=1)"])
def test_a_pair_has_one_outcome_and_one_p(control):
    specs = ["de(1|3,cr=0.1|0.5)", "sansde(1,3)", "hop(step=1)", "hop(step=2)", "walk", "ga"]
    rng = np.random.default_rng(0)
    results = made_up(specs, lambda a, _: rng.normal(len(a.label) / 50, 0.1, 20), cases=14)
    seen = {}
    found = comparisons(verdict(results, control=control))
    for each in found:
        winner = {"better": each["first"], "worse": each["second"]}.get(each["outcome"])
        pair = frozenset((each["first"], each["second"]))
        assert seen.setdefault(pair, (winner, each["p"])) == (winner, each["p"])
    assert len(seen) < len(found)


def test_a_sweep_of_one_pair_has_that_pairs_p():
    specs = ["hop(a=1,b=1)", "hop(a=2,b=1)", "hop(a=1,b=2)"]
    found = verdict(
        made_up(specs, lambda a, _: int(a.parameters["a"]) / 4 + int(a.parameters["b"]) / 9)
    )
    for question in found["questions"]:
        assert question["parameter"]["p"] == question["comparisons"][0]["p"] == 2 * 2 / 2**12


@pytest.mark.parametrize(
    ("steps", "sentence"),
    [
        (2, "Across 8 cases, climb is worse than ga under both settings."),
        (9, "Across 8 cases, climb is worse than ga, on average over 9 settings (p = 0.0078)."),
    ],
)
def test_settings_are_corrected_together_or_else_averaged(steps, sentence):
    specs = ["ga", *(f"climb(step={step})" for step in range(steps))]
    assert verdict(made_up(specs, lambda a, _: 1 / len(a.family), 8))["answer"].startswith(sentence)


def test_it_explains_a_highest_score_that_is_worse():
    results = made_up(["a", "b"], lambda a, n: 0.5 if a.label == "a" else 0.49 if n else 1, 20)
    answer = verdict(results)["answer"]
    assert re.match(r"Across 20 cases, a is better than b .* b has the highest score:", answer)
    assert "although it loses the direct comparison with a. A score is a mean" in answer


@pytest.mark.parametrize("running", [True, False])
def test_an_unfinished_verdict_is_provisional_and_counts_only_what_ran(running):
    results = replace(
        made_up(["a", "b", "c"], lambda a, _: ord(a.label) / 100, 24), running=running
    )
    assert not verdict(results)["provisional"]
    for case in results.cases[9:]:
        results.cells[case.name, "c"] = replace(cell_of(case, np.empty(0)), missing=20)
    found = verdict(results)
    assert found["provisional"] == ("provisional" in found["answer"]) == running
    assert found["answer"].startswith("Across 9 to 24 cases, ")


def test_a_budget_that_ends_within_the_first_population_is_a_warning():
    cases = [replace(own_case(0), variables=10)]
    specs = ["lshade", "ga", "de(1,population=200)", "hop"]
    found = verdict(results_of(specs, cases, a_wins, evaluations_of=lambda _: 150))
    warning = found["warnings"][0]
    assert "first population of de(1,population=200) and lshade, on f0" in warning


@pytest.mark.parametrize("extra", [{"stop_at_error": 0.0}, {"budget_seconds": 1.0}, {}])
def test_stopping_at_the_optimum_or_by_the_clock_is_no_unequal_budget(extra):
    results = results_of(
        ["a", "b"], [own_case(0)], a_wins, evaluations_of=lambda a: 100 * (ord(a.label) - 96)
    )
    parameters = {"evaluations": 1_000, "streams": "independent", **extra}
    algorithms = [replace(each, parameters=parameters) for each in results.algorithms]
    assert ("unequal" in str(verdict(replace(results, algorithms=algorithms))).lower()) == (
        not extra
    )


def test_shared_streams_get_one_line_that_names_the_runs_at_risk():
    results = results_of(["a", "b"], instances(1, 2), a_wins)
    assert verdict(results)["warnings"] == []
    cases = [replace(case, parameters={"instance": 19 + n}) for n, case in enumerate(results.cases)]
    released = [replace(algorithm, parameters={}) for algorithm in results.algorithms]
    (warning,) = verdict(replace(results, cases=cases, algorithms=released))["warnings"]
    assert "a parameter of their case (seed 19 on f0.0)" in warning
    assert warning.endswith('Put streams = "independent" in the campaign file.')
    assert "same random numbers on every case" in warning


def test_wins_on_single_problems_are_no_claim_where_problems_suit_algorithms_unevenly():
    results = made_up(["a", "b"], lambda a, case: 0.9 if "ab"[case] == a.label else 0.1, 2)
    found = verdict(results)
    assert "a beats b on 1 of 2 cases. b beats a on 1 of 2 cases." in found["answer"]
    even = null_campaigns.Design("even", ["a", "b"], "a")
    assert null_campaigns.claims(even, found)
    assert not null_campaigns.claims(replace(even, interaction=0.5), found)


@pytest.mark.parametrize("design", null_campaigns.DESIGNS, ids=lambda design: design.name)
def test_the_whole_answer_keeps_its_level_and_finds_a_clear_lead(design):
    campaigns = 24
    false_claims = sum(
        null_campaigns.claims(design, each)
        for _, each in null_campaigns.verdicts(design, campaigns, 0)
    )
    assert stats.binomtest(false_claims, campaigns, 0.05, "greater").pvalue > 0.01
    with_a_lead = null_campaigns.verdicts(design, 3, lead=3)
    assert all(null_campaigns.claims(design, each) for cases, each in with_a_lead if cases > 5)


def test_a_difference_that_no_setting_changes_is_given_once():
    specs = ["ga", "climb(step=0)", "climb(step=1)"]
    found = verdict(made_up(specs, lambda a, _: 1 / len(a.family), 8))
    assert "Under every setting, the difference is -30.0 points." in str(found["questions"])
