"""`twoheads compare`, on files and on tables in memory."""

import json

import numpy as np
import pandas as pd
import polars as pl
import pytest

import twoheads

SCORES = {"a": [0.5, 2.125, 7.0], "b": [1.25, 1.0, 8.0], "c": [3, 0, 9]}
NAMED = {"case": ["x", "y", "z"], **SCORES}


@pytest.mark.parametrize(
    "name", ["demsar_2006_table6", "demsar_2006_table6_ranks", "garcia_herrera_2008"]
)
def test_compare_matches_published_figures(data, lab, name):
    expected = json.loads((data / "statistics/expected.json").read_text())[name]
    found = lab.json(
        "compare",
        data / f"statistics/{name}.csv",
        *([] if expected["higher_is_better"] else ["--lower-is-better"]),
    )
    assert list(found["mean_ranks"].values()) == pytest.approx(expected["avg_ranks"], abs=1e-3)
    for ours, theirs, p in [
        ("friedman", "friedman_chi2", "friedman_p"),
        ("iman_davenport", "iman_davenport_F", "iman_davenport_p"),
    ]:
        assert found[ours]["statistic"] == pytest.approx(expected[theirs], abs=5e-3)
        assert p not in expected or found[ours]["p"] == pytest.approx(expected[p], rel=1e-3)
    if "nemenyi_cd_0.05" in expected:
        assert found["critical_difference"] == pytest.approx(expected["nemenyi_cd_0.05"], abs=5e-3)
    if ranks := expected.get("wilcoxon_C4.5+m_vs_C4.5"):
        assert (found["wilcoxon"][0]["r_minus"], found["wilcoxon"][0]["r_plus"]) == (
            ranks["R_plus"],
            ranks["R_minus"],
        )


@pytest.fixture
def compare(tmp_path):
    def compare(text, **options):
        (tmp_path / "t.csv").write_text(text)
        return twoheads.compare(tmp_path / "t.csv", **options)

    return compare


@pytest.mark.parametrize(
    ("table", "sentence"),
    [
        ("case,a,b\nx,1,1\ny,2,2", "tie on every case"),
        ("case,a,b\nx,1,2", "only one case"),
        ("case,a\nx,1\ny,2", "only one algorithm"),
        ("case,a,b\nx,1,2\ny,3,4", "no result could have been significant"),
        ("case,a,b\nx,1,2\ny,3,4", "too few cases"),
    ],
)
def test_compare_says_what_cannot_be_said(compare, table, sentence):
    found = compare(table)
    assert sentence in " ".join(found["verdict"])
    json.dumps(found, allow_nan=False)


def test_compare_reads_tables_as_people_save_them(compare):
    clean = compare("case,a,b,c\nx,0.5,1.25,3\ny,2.125,1,0")
    assert compare("Results;;;\n\n;a;b;c\nx; 0,5 ;1,25;3\n;;;\ny;2,125;1;0\n") == clean
    assert len(compare("case,a,b,c\nx,1,2,3\ny,2,1,0", control="b")["wilcoxon"]) == 2


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("case,a,b\nx,1,\ny,1,2\nz,2,1", "line 2, column b: is empty"),
        ("case,a,a\nx,1,2", "two columns are named 'a'"),
        ("case,a,b\nx,1,2\nx,1,2", "repeats the case of line 2"),
        ('case,a,b\nx,"1,234",2.5', "could be 1234 or 1.234"),
        ("x,1.5,2\ny,2,3", "where a header should"),
        ("", "is empty"),
    ],
)
def test_compare_refuses_bad_tables(compare, table, message):
    with pytest.raises(twoheads.InputError, match=message):
        compare(table)


def test_nine_wins_count_as_nine_over_twenty_powers_of_ten():
    new = [1e-9, 2e-7, 4e-5, 0.002, 0.1, 1.5, 12, 3, 2e11]
    old = [3e-9, 5e-7, 9e-5, 0.008, 0.8, 2.3, 14, 6.1, 7e11]
    (pair,) = twoheads.compare({"new": new, "old": old}, lower_is_better=True)["wilcoxon"]
    assert (pair["r_plus"], pair["r_minus"], pair["p"]) == (45, 0, 0.00390625)


def test_a_difference_shows_through_many_ties():
    table = np.full((30, 3), 100)
    table[22:] = [100, 97, 95]
    found = twoheads.compare(dict(zip("abc", table.T, strict=True)))
    assert found["friedman"]["p"] == pytest.approx(0.118, abs=1e-3)
    corrected = found["friedman_tie_corrected"]
    assert corrected == {"statistic": 16, "p": pytest.approx(0.000335, abs=1e-6)}
    assert found["verdict"][0].startswith("The algorithms differ")
    assert "Only 8 of 30 cases tell the algorithms apart" in found["verdict"][2]


def test_the_verdict_on_two_algorithms_is_that_of_the_paired_test():
    alpha = [0.91, 0.85, 0.77, 0.69, 0.95, 0.88, 0.80, 0.60]
    beta = [0.90, 0.83, 0.74, 0.65, 0.90, 0.82, 0.73, 0.72]
    found = twoheads.compare({"alpha": alpha, "beta": beta})
    assert found["iman_davenport"]["p"] < 0.05
    assert found["test"]["p"] == found["wilcoxon"][0]["p"] == pytest.approx(0.1953, abs=1e-4)
    assert found["verdict"][0].startswith("No difference is shown")


@pytest.mark.parametrize(
    "table",
    [
        SCORES,
        NAMED,
        {**SCORES, "where": ["x", "y", "z"]},
        {"function": [1, 2, 3], **SCORES},
        {"a": {"x": 0.5, "y": 2.125, "z": 7}, "b": {"z": 8, "y": 1, "x": 1.25}}
        | {"c": pd.Series([9, 3, 0], index=["z", "x", "y"])},
        pd.DataFrame(NAMED),
        pd.DataFrame(NAMED).set_index("case"),
        pd.DataFrame(NAMED).convert_dtypes(),
        pd.DataFrame(NAMED).to_dict("records"),
        pl.DataFrame(SCORES),
        pl.DataFrame(NAMED),
    ],
)
def test_a_table_in_memory_gives_what_its_file_does(compare, table):
    assert twoheads.compare(table) == compare("case,a,b,c\nx,0.5,1.25,3\ny,2.125,1,0\nz,7,8,9")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({}, "is empty"),
        (7, "not int"),
        ({"a": 1, "b": 2}, "column 'a' must be a list"),
        ({"a": [1, 2], "b": [1]}, "'a' has 2, 'b' has 1"),
        (pl.DataFrame({"case": ["x", "y"], "a": [1, None]}), "case 'y', column 'a': .* missing"),
        (pd.DataFrame({"a": [1, np.nan]}, index=["x", "y"]), "case 'y', column 'a': .* missing"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "two columns are named 'a'"),
        ({"a": [1, np.inf]}, "case 'row 2', column 'a': 'inf' may mark a failure"),
        ({"a": ["1.5", "?"], "b": [1, 2]}, "is not a number"),
        ({"case": ["x", "x"], "a": [1, 2], "b": [1, 2]}, "'x' repeats the case of row 1"),
    ],
)
def test_a_bad_table_in_memory_is_refused_with_the_cause(table, message):
    with pytest.raises(twoheads.InputError, match=message):
        twoheads.compare(table)


def runs_table(title, *truths, feasible=1):
    """On each case, a has the lower value and takes longer."""
    rows = [
        f"f{case},{name},{value + case},{9 - value},{truth},{feasible}"
        for case, truth in enumerate(truths)
        for name, value in (("a", 1.5), ("b", 2.5))
    ]
    return "\n".join([f"case,algorithm,value,seconds,{title},feasible", *rows])


@pytest.mark.parametrize(
    ("title", "truth", "is_minimised"),
    [("maximise", 0, True), ("Maximize", "True", False), ("minimize", "t", True)],
)
def test_values_are_not_ranked_against_the_direction_that_the_table_states(
    compare, title, truth, is_minimised
):
    table = runs_table(title, truth, truth, truth)
    advice = "add" if is_minimised else "leave out"
    with pytest.raises(twoheads.InputError, match=f"{advice} --lower-is-better"):
        compare(table, lower_is_better=not is_minimised)
    assert compare(table, lower_is_better=is_minimised)["mean_ranks"]["a"] == 2 - is_minimised
    assert compare(table, score="seconds", lower_is_better=True)["mean_ranks"]["b"] == 1


def test_cases_of_both_directions_are_refused_with_the_flags_for_each(compare):
    table = runs_table("maximise", 0, 0, 1, 1)
    with pytest.raises(twoheads.InputError, match="=1, or --where maximise=0 --lower-is-better"):
        compare(table)
    assert compare(table, where="maximise=0", lower_is_better=True)["cases"] == 2


@pytest.mark.parametrize("feasible", [0, 1])
def test_infeasible_runs_among_the_scores_are_pointed_out(compare, caplog, feasible):
    compare(runs_table("maximise", 1, 1, feasible=feasible))
    assert ("'feasible!=0'" in caplog.text) == (not feasible)
