"""Which algorithms each question compares."""

from dataclasses import replace

import pytest

from tests.support.made_up import algorithms_of, made_up
from twoheads_core.errors import InputError
from twoheads_dashboards.analysis.chosen_questions import choose_questions
from twoheads_dashboards.analysis.questions import find_control


def plans(specs, control=None):
    return {
        question.text: {plan.label: plan.rivals for plan in question.plans}
        for question in choose_questions(algorithms_of(specs), control)
    }


def test_each_question_about_strategies_plans_its_own_comparisons():
    specs = ["de(*)", "de(*,*)", "de(1,2,3)", "sansde(*)", "sansde(*,*)", "sansde(1,2,learning=0)"]
    found = {text.partition(":")[0]: plan for text, plan in plans(specs).items()}
    assert {title: plan.get("sansde(1,2)") for title, plan in found.items()} == {
        "As the paper compares": ("de(1)", "de(2)"),
        "Within sansde": ("sansde(1)", "sansde(2)"),
        "Within de": None,
        "The way F and cr are drawn": ("de(1,2)",),
        "Learning": ("sansde(1,2,learning=0)",),
        "More than two": None,
    }
    assert found["Within de"]["de(2,4)"] == ("de(2)", "de(4)")
    assert found["More than two"] == {"de(1,2,3)": ("de(1,2)", "de(1,3)", "de(2,3)")}


def test_parameters_that_only_tell_families_apart_make_no_settings():
    specs = ["de(*,*)", "de(1,2,3)", "sansde(*,*)", "sansde(1,2,3)"]
    (question,) = [
        each for each in choose_questions(algorithms_of(specs)) if "More than two" in each.text
    ]
    assert [plan.setting for plan in question.plans] == [(), ()]


def test_rivals_agree_on_all_that_both_have_and_the_rest_makes_settings():
    specs = ["sansde(1,3)", "de(1|3,cr=0.1|0.9)", "de(1,encoding=repair)", "de(3,evaluations=90)"]
    found = choose_questions(algorithms_of(specs))[0].plans
    assert [(plan.setting, plan.rivals) for plan in found] == [
        ((("cr", "0.1"),), ("de(1,cr=0.1)", "de(3,cr=0.1)")),
        ((("cr", "0.9"),), ("de(1,cr=0.9)", "de(3,cr=0.9)")),
    ]


def test_each_other_family_has_a_question_of_its_own():
    assert plans(["de(1)", "pso", "climb"]) == {
        "How does pso compare with the other algorithms?": {"pso": ("de(1)", "climb")},
        "How does climb compare with the other algorithms?": {"climb": ("de(1)", "pso")},
    }


@pytest.mark.parametrize("specs", [["ga", "hop"], ["hop", "ga"], ["hop", "walk"]])
def test_no_question_mirrors_another_and_the_plug_in_is_its_subject(specs):
    (rival,) = set(specs) - {"hop"}
    assert plans(specs) == {f"How does hop compare with {rival}?": {"hop": (rival,)}}


@pytest.mark.parametrize(
    ("specs", "control", "main"),
    [
        (["de(1|3)", "sansde(1,3)", "ga", "hop"], "ga", ["de", "sansde(1,3)", "hop"]),
        (["de(1|3)", "sansde(1,3)", "ga", "hop", "walk"], None, ["hop", "walk"]),
        (["de(1|3)", "sansde(1,3)", "ga"], None, ["ga"]),
        (["de(1|3,cr=0.1|0.9)", "sansde(1|3)", "sansde(1,3)"], None, ["sansde(a,b)"]),
        (["de(1,f=0.2|0.8,cr=0.1|0.9)"], None, ["de", "de"]),
    ],
)
def test_the_main_questions_follow_from_the_algorithms(specs, control, main):
    questions = choose_questions(algorithms_of(specs), control)
    assert [question.subject for question in questions if question.main] == main
    assert questions[0].main


def test_a_pair_meets_the_only_candidate_for_a_member_whatever_its_parameters():
    specs = ["de(1|3,f_drawn=run)", "sansde(1,3,parent=redrawn)"]
    (plan,) = choose_questions(algorithms_of(specs))[0].plans
    assert (plan.rivals, plan.complete) == (("de(1,f_drawn=run)", "de(3,f_drawn=run)"), True)
    assert plan.own_values == (("parent", "redrawn"),)
    assert plan.rivals_values == (("f_drawn", "run"), ("parent", "kept"))
    (plan,) = choose_questions(algorithms_of([*specs, "de(1,cr=0.1)"]))[0].plans
    assert (plan.rivals, plan.complete) == (("de(3,f_drawn=run)",), False)


def test_an_earlier_revision_is_a_rival_like_any_other():
    hop, ga = algorithms_of(["hop", "ga"])
    earlier = replace(hop, label="hop@1a2b3c", revision="1a2b3c4d")
    questions = choose_questions([ga, hop, earlier])
    assert [each.pairs for each in questions if each.main] == [
        [("hop", "ga"), ("hop", "hop@1a2b3c")]
    ]


def test_a_control_meets_every_other_algorithm():
    assert list(plans(["de(1|2|3)", "climb"], "de(2)").values()) == [
        {"de(1)": ("de(2)",), "de(3)": ("de(2)",)},
        {"climb": ("de(2)",)},
    ]


def test_a_sweep_changes_one_thing_at_a_time_and_no_algorithm_is_left_out():
    assert plans(["climb(a=10,b=x)", "climb(a=9,b=x)", "climb(a=9,b=y)", "climb(a=1,b=z)"]) == {
        "What does a (9, 10) do in climb?": {"climb(a=10,b=x)": ("climb(a=9,b=x)",)},
        "What does b (x, y) do in climb?": {"climb(a=9,b=y)": ("climb(a=9,b=x)",)},
        "How do the remaining algorithms compare, pair by pair?": {
            "climb(a=1,b=z)": ("climb(a=10,b=x)", "climb(a=9,b=x)", "climb(a=9,b=y)")
        },
    }


def test_a_given_control_overrules_the_campaigns_and_must_be_in_it():
    results = made_up(["de(1)", "sansde(1,3)"], lambda *_: 1, cases=1, control="de(1)")
    assert find_control(results, None) == "de(1)"
    assert find_control(results, "sansde(1, 3)") == "sansde(1,3)"
    with pytest.raises(InputError, match=r"did you mean 'de\(1\)'"):
        find_control(results, "de(2)")
