"""The verdict as a user reads it."""

import json
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest

from tests.support.made_up import cell_of, made_up, own_case, results_of, ridesharing_case
from twoheads_dashboards.analysis.campaign import analyse
from twoheads_dashboards.analysis.statistics.intervals import Estimate
from twoheads_dashboards.text.verdict.effects import lead_over
from twoheads_dashboards.text.verdict.record import verdict_of

PAPER = ["de(*)", "sansde(*,*)"]
ALL_KINDS = ["de(1|3,cr=0.1|0.5)", "sansde(1,3)", "climb(step=1)", "climb(step=2)", "walk", "ga"]


def verdict(results, control=None):
    return verdict_of(analyse(results, control))


def noisy(specs, cases, seeds=10, scale_of=lambda case: 1):
    def values(algorithm, case):
        rng = np.random.default_rng([case, *algorithm.label.encode()])
        return scale_of(case) * (rng.random(seeds) + len(algorithm.label) / 10).round(1) / 3

    return results_of(specs, cases, values, seeds)


@pytest.mark.parametrize("control", [None, "walk"])
@pytest.mark.parametrize("case_of", [ridesharing_case, own_case])
def test_the_order_of_cases_and_algorithms_plays_no_part(case_of, control):
    results = noisy(ALL_KINDS, [case_of(number) for number in range(8)])
    backwards = replace(results, cases=results.cases[::-1], algorithms=results.algorithms[::-1])
    assert json.dumps(verdict(backwards, control)) == json.dumps(verdict(results, control))


@pytest.mark.parametrize("optimum", [None, 0.0])
@pytest.mark.parametrize("factor", [1e6, 1e300])
def test_multiplying_one_objective_changes_nothing(optimum, factor):
    cases = [own_case(number, optimum=optimum) for number in range(8)]
    scaled = noisy(ALL_KINDS, cases, scale_of=lambda case: factor if case == 3 else 1)
    assert verdict(scaled) == verdict(noisy(ALL_KINDS, cases))


def test_each_plug_in_gets_its_own_answer():
    levels = {"good": 0.9, "de(1)": 0.5, "bad": 0.1}
    results = made_up(levels, lambda algorithm, _: levels[algorithm.label])
    bad, good = verdict(results)["questions"]
    assert good["answer"].startswith("Across 12 cases, good is better than bad and de(1).")
    assert bad["answer"].startswith("Across 12 cases, bad is worse than de(1) and good.")
    comparison = good["comparisons"][1]
    keys = ("first", "second", "wins", "ties", "losses", "p")
    assert [comparison[key] for key in keys] == ["good", "de(1)", 12, 0, 0, 3 * 2 / 2**12]
    with_control = verdict(results, "de(1)")["answer"]
    assert "good is better than the control, de(1). bad is worse than de(1)." in with_control


def test_many_algorithms_that_tie_with_the_control_are_counted():
    results = made_up(["good", *"abcde"], lambda algorithm, _: len(algorithm.label) / 4)
    assert "a. The other 4 are not shown to differ from a." in verdict(results, "a")["answer"]


def test_with_few_cases_a_control_is_answered_case_by_case():
    levels = {"good": 0.9, "de(1)": 0.5, "bad": 0.1}
    results = made_up(levels, lambda algorithm, _: levels[algorithm.label], 3, control="de(1)")
    assert verdict(results)["answer"].startswith(
        "There are too few cases, so no result across them could have been significant. "
        "With 2 comparisons, the test needs 7 cases, and there are 3. "
        "Case by case, good beats de(1) on 3 of 3 cases. de(1) beats bad on 3 of 3 cases."
    )


def test_on_one_case_the_runs_decide():
    results = results_of(
        ["a", "de(1)"], [own_case(0)], lambda a, _: np.arange(20) + 3 * len(a.label)
    )
    assert "only one case" in verdict(results)["answer"]
    (question,) = verdict(results)["questions"]
    assert question["answer"].startswith("On f0, a is better than de(1) (p = ")
    effect = question["comparisons"][0]["effect"]
    assert 0.5 < effect["low"] < effect["mean"] == pytest.approx(0.84)
    assert effect["mean"] < effect["high"] <= 1


@pytest.mark.parametrize(("made", "warned"), [(1_010, False), (1_011, True), (10_000, True)])
def test_budgets_that_differ_by_more_than_a_hundredth_are_given(made, warned):
    budgets = {"climb": made, "de(1)": 1_000, "greedy": 1, "exact": 0}
    found = verdict(
        made_up(budgets, lambda a, _: 1 / len(a.family), evaluations_of=lambda a: budgets[a.label])
    )
    figures = f"1,000 for de(1); {made:,} for climb."
    assert [warning.endswith(figures) for warning in found["warnings"]] == (
        [True] if warned else []
    )
    assert (f"climb made {made:,} evaluations" in found["questions"][0]["answer"]) == warned


def test_it_says_how_many_cases_tell_the_algorithms_apart():
    found = verdict(made_up(["a", "b"], lambda a, case: 0.5 if a.label == "a" and case < 4 else 1))
    assert found["warnings"] == [
        "Only 4 of 12 cases tell the algorithms apart. Their scores all tie on 8 cases."
    ]
    assert (
        "needs 6 cases on which the algorithms do not tie, and there are 4"
        in found["questions"][0]["answer"]
    )


def test_beaten_optima_invalid_evaluations_and_infeasible_runs_are_reported():
    case = own_case(0, maximise=True, optimum=10.0)
    results = results_of(["a", "b"], [case], lambda *_: 9.0, seeds=3)
    cell = cell_of(case, np.array([10, 12.5, np.nan]))
    results.cells["f0", "a"] = replace(cell, invalid_evaluations=np.array([0, 7, 1_000]))
    infeasible, invalid, beaten = verdict(results)["warnings"]
    assert infeasible.startswith("1 of 6 runs found no feasible solution (1 run of a on f0).")
    assert "ranks below every feasible run" in infeasible
    assert "in 2 of 6 runs (2 runs of a on f0). That happened at 1,007 evaluations" in invalid
    assert "beat the stated optimum of f0 (it is 10.0, but 1 run got as far as 12.5)" in beaten


def test_a_warning_about_many_cells_names_the_algorithm_with_the_most_runs_first():
    infeasible = {"a": 1, "z": 3}

    def values(algorithm, _):
        return np.where(np.arange(4) < infeasible[algorithm.label], np.nan, 1.0)

    results = results_of(infeasible, [own_case(number) for number in range(8)], values, seeds=4)
    assert verdict(results)["warnings"][0].startswith(
        "32 of 64 runs found no feasible solution (24 runs of z and 8 runs of a, on 8 cases)."
    )


def test_a_sweep_is_answered_by_one_test_for_each_parameter():
    def fraction(algorithm, _):
        swept = algorithm.parameters
        return swept["f"] / 2 + swept["cr"] / 10 + swept["vmax"] / 1_000

    found = verdict(made_up(["de(1,f=0.2|0.8,cr=0.1|0.9,vmax=2|4)"], fraction))
    assert [each["parameter"]["p"] for each in found["questions"]] == [3 * 2 / 2**12] * 3
    answer = found["answer"]
    assert re.findall(r"de's parameter (\w+) matters", answer) == ["cr", "f", "vmax"]


@pytest.mark.parametrize(
    ("cases", "seeds", "gap", "sentence"),
    [
        (12, 20, 0, "tie on every case"),
        (12, 1, 0.1, "With 1 seed, no result on a single case"),
        (1, 2, 0.1, "too few seeds and cases"),
        (8, 20, 0.1, "With 12 comparisons, the test needs 9 cases, and there are 8"),
        (12, 20, 0.1, "6 choices of sansde(a,b) are worse than at least one of de(a) and de(b)"),
    ],
)
def test_thin_data_gets_a_plain_sentence(cases, seeds, gap, sentence):
    results = made_up(PAPER, lambda a, _: 0.5 + (gap if a.family == "de" else 0), cases, seeds)
    assert sentence in verdict(results)["questions"][0]["answer"]


@pytest.mark.parametrize(
    ("effect", "words"),
    [
        ((0.031, 0.01, 0.052), "3.1 points ahead of ga (95% interval: 1.0 to 5.2)"),
        ((-0.031, -0.052, -0.01), "3.1 points behind ga (95% interval: 1.0 to 5.2)"),
        ((-0.015, -0.06, 0.024), "1.5 points behind ga (95% interval: 6.0 behind to 2.4 ahead)"),
        ((0.031, None, None), "3.1 points ahead of ga"),
    ],
)
def test_a_difference_is_given_as_ahead_or_behind(effect, words):
    assert lead_over("ga", Estimate(*effect)) == words


def test_settings_with_different_outcomes_get_a_sentence_each():
    levels = {"ga": 0.5, "pso": 0.4, "climb(step=1)": 0.9, "climb(step=2)": 0.1}
    answer = verdict(made_up(levels, lambda algorithm, _: levels[algorithm.label]))["answer"]
    assert answer.startswith(
        "Across 12 cases, climb is better than each of the other algorithms under 1 of the 2 "
        "settings. It is worse than at least one of them under 1 of the 2 settings."
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_any_part_of_any_campaign_gets_a_verdict(seed):
    rng = np.random.default_rng(seed)
    kinds = [ridesharing_case, own_case, lambda n: own_case(n, True, 1.0)][: 1 + seed % 3]
    cases = [rng.choice(kinds)(number) for number in range(1 + seed % 4)]
    results = noisy(ALL_KINDS, cases, seeds=4)
    for case in cases:
        for algorithm in results.algorithms:
            runs = 0 if rng.random() < seed / 11 else rng.integers(1, 5)
            cell = cell_of(case, rng.choice([np.nan, 0.5, 1], runs))
            results.cells[case.name, algorithm.label] = replace(cell, missing=int(4 - runs))
    found = verdict(results, "walk" if seed % 2 else None)
    assert json.loads(json.dumps(found, allow_nan=False)) == found
    assert not re.search(r"\b(nan|None)\b(?! of)", str(found))


def test_it_is_a_dict_that_shows_as_an_escaped_table():
    results = noisy(["a", "b"], [replace(own_case(0), name="<script>\x1b")])
    found = pickle.loads(pickle.dumps(verdict(results)))
    assert isinstance(found, dict)
    assert "<table>" in found._repr_html_()
    assert "&lt;script&gt;" in found._repr_html_()
    assert "<script>" not in found._repr_html_()
    assert "<script>\\x1b" in str(found)
